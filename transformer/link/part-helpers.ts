// The functions that give an object its value's class, where their type names none.
import type { Name } from "../ir/nodes.js";
import { accessText } from "../model/keys.js";
import { COPY, EMBEDDED, MAKE, REAL, UNINIT } from "../model/names.js";
import { quoted } from "../text/code.js";
import { overwriteHelper } from "./helpers.js";
import type { Linker } from "./linker.js";

const globalsIn = (linker: Linker): string[] =>
  ["Object", "Array", "ArrayBuffer"].map((name) => linker.globalName(name));

/** Finds the built-in class that keeps what an object holds, where setting a prototype would not do. */
function builtInHelper(linker: Linker): Name {
  return linker.helper("builtIn", "placing$builtInOf", (name) => {
    const [, array, buffer] = globalsIn(linker);
    const byClass = ["Map", "Set", "Date", "RegExp"]
      .map((each) => linker.globalName(each))
      .map((each) => `\n  if (value instanceof ${each}) return ${each};`);
    return `function ${name}(value) {
  if (${array}.isArray(value)) return ${array};
  if (${buffer}.isView(value)) return ${buffer};${byClass.join("")}
}`;
  });
}

/** Copies what two objects of one built-in class hold outside their keys. */
function contentsHelper(linker: Linker): Name {
  return linker.helper("contents", "placing$copyContents", (name) => {
    const [map, set, date, pattern] = ["Map", "Set", "Date", "RegExp"].map((each) => linker.globalName(each));
    // A subclass may have overridden the methods, and has no fields of its own yet.
    return `function ${name}(target, source, builtIn) {
  if (target === source) return target;
  const methods = builtIn.prototype;
  if (builtIn === ${date}) methods.setTime.call(target, methods.getTime.call(source));
  if (builtIn === ${pattern}) methods.compile.call(target, source).lastIndex = source.lastIndex;
  if (builtIn === ${map} || builtIn === ${set}) {
    methods.clear.call(target);
    for (const [key, value] of methods.entries.call(source)) (methods.set ?? methods.add).call(target, key, value);
  }
  return target;
}`;
  });
}

/** Gives an object with a prototype, by default the plain one. The old part keeps its identity unless it is a built-in. */
export function objectPartHelper(linker: Linker): Name {
  return linker.helper("objectPart", "placing$objectPart", (name) => {
    const [object] = globalsIn(linker);
    return `function ${name}(old, kind = ${object}.prototype) {
  if (typeof old !== "object" || old === null || ${builtInHelper(linker).resolve()}(old)) return ${object}.create(kind);
  return ${object}.getPrototypeOf(old) === kind ? old : ${object}.setPrototypeOf(old, kind);
}`;
  });
}

/**
 * A primitive or a function is its own part, so copying it does nothing.
 * Only a class's generated members can give an instance its `#private` fields.
 */
export function partForHelper(linker: Linker): Name {
  const objectPart = objectPartHelper(linker);
  return linker.helper("partFor", "placing$partFor", (name) => {
    const [object, array, buffer] = globalsIn(linker);
    return `function ${name}(old, source) {
  if (typeof source !== "object" || source === null) return source;
  const kind = ${object}.getPrototypeOf(source);
  const isAlike = typeof old === "object" && old !== null && ${object}.getPrototypeOf(old) === kind;
  const owner = kind?.constructor;
  if (${buffer}.isView(source) && owner.from) return isAlike && old.length === source.length ? old : owner.from(source);
  const builtIn = ${builtInHelper(linker).resolve()}(source);
  if (builtIn && builtIn !== ${buffer}) {
    return ${contentsHelper(linker).resolve()}(isAlike ? old : ${object}.setPrototypeOf(new builtIn(), kind), source, builtIn);
  }
  if (isAlike) return old;
  if (!source.${COPY} || !owner?.${MAKE}) return ${objectPart.resolve()}(old, kind);
  const slot = owner.${REAL}${UNINIT}?.() ?? owner.new${UNINIT}?.();
  if (slot?.${COPY} === source.${COPY}) return ${object}.setPrototypeOf(slot, kind);
  const part = ${object}.setPrototypeOf(owner.${MAKE}(...${array}(owner.${MAKE}.length - 1).fill(0)), kind);
  for (const key of source.${EMBEDDED}?.() ?? []) part[key] = ${name}(void 0, source[key]);
  return part;
}`;
  });
}

/** Moves a new object's class and keys to the target. It reads no key, since under `checks` a slot's would throw. */
export function adoptHelper(linker: Linker): Name {
  return linker.helper("adopt", "placing$adopt", (name) => {
    const [object, reflect] = ["Object", "Reflect"].map((each) => linker.globalName(each));
    return `function ${name}(target, model) {
  ${object}.setPrototypeOf(target, ${object}.getPrototypeOf(model));
  for (const key of ${object}.keys(target)) delete target[key];
  for (const key of ${reflect}.ownKeys(model)) {
    const { value } = ${object}.getOwnPropertyDescriptor(model, key);
    ${object}.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
  }
}`;
  });
}

/**
 * Gives the target the class and the keys of the source. A `for…in` finds them without allocating, and `numbers` are
 * copied by name, since V8 boxes a fraction that is read by a computed key.
 * A change of class is rehearsed on a new object, so that one with `#private` fields throws before it changes anything.
 */
export function becomeHelper(linker: Linker, numbers: readonly string[]): Name {
  const [overwrite, partFor] = [overwriteHelper(linker), partForHelper(linker)];
  const byName = numbers
    .map((key) => `if (key === ${quoted(key)}) target${accessText(key)} = source${accessText(key)};\n    else `)
    .join("");
  return linker.helper(`become ${JSON.stringify(numbers)}`, "placing$become", (name) => {
    const [object] = globalsIn(linker);
    const builtInOf = builtInHelper(linker).resolve();
    return `function ${name}(target, source) {
  if (${object}.is(target, source)) return;
  const kind = ${object}.getPrototypeOf(source);
  const builtIn = ${builtInOf}(source);
  if (builtIn !== ${builtInOf}(target)) throw new ${linker.globalName("TypeError")}("A list or other built-in object can only be placed over its like.");
  if (builtIn) ${contentsHelper(linker).resolve()}(${object}.setPrototypeOf(target, kind), source, builtIn);
  if (${object}.getPrototypeOf(target) !== kind) {
    const copy = ${object}.setPrototypeOf({ ...source }, kind);
    for (const key of source.${EMBEDDED}?.() ?? []) copy[key] = ${partFor.resolve()}(void 0, source[key]);
    copy.${COPY}?.(source);
    return ${adoptHelper(linker).resolve()}(target, copy);
  }
  if (builtIn || source.${COPY}) return ${overwrite.resolve()}(target, source);
  const { hasOwnProperty } = ${object}.prototype;
  for (const key in target) if (!hasOwnProperty.call(source, key)) delete target[key];
  for (const key in source) {
    if (!hasOwnProperty.call(source, key)) continue;
    ${byName}if (key !== "__proto__") target[key] = source[key];
  }
}`;
  });
}
