// The functions that choose the part of an embedded field whose type names no class.
import type { Name } from "../ir/nodes.js";
import { COPY, EMBEDDED, MAKE, REAL, UNINIT } from "../model/names.js";
import type { Linker } from "./linker.js";

const globalsIn = (linker: Linker): string[] =>
  ["Object", "Array", "ArrayBuffer"].map((name) => linker.globalName(name));

/** Finds the built-in class that keeps what an object holds, where setting a prototype would not do. */
export function builtInHelper(linker: Linker): Name {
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
export function contentsHelper(linker: Linker): Name {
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
