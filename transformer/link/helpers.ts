// Small functions that are written into the modules that need them, so that plain data needs no runtime.
import type { Expr, Name } from "../ir/nodes.js";
import { COPY, COPY_TO, EMBEDDED, PARTS } from "../model/names.js";
import { quoted } from "../text/code.js";
import type { Linker } from "./linker.js";

/**
 * Copies a value whose keys are only known at run time, and those of `named` that it has by its class.
 * A closure over a parameter would make the copy of a list allocate.
 */
export function overwriteHelper(linker: Linker): Name {
  return linker.helper("overwrite", "placing$overwrite", (name) => {
    const [object, array] = ["Object", "Array"].map((each) => linker.globalName(each));
    const cut = cutHelper(linker).resolve();
    return `function ${name}(target, source, named) {
  if (${object}.is(target, source)) return;
  if (source.${COPY_TO}) {
    source.${COPY_TO}(target);
  } else if (${array}.isArray(source)) {
    for (let index = 0; index < source.length; index++) target[index] = source[index];
    if (target.length !== source.length) ${cut}(target, source.length);
  } else {
    if (target.${COPY}) {
      target.${COPY}(source);
      // A subclass that only inherits the method may have more fields.
      const kind = ${object}.getPrototypeOf(target);
      if (!target.${EMBEDDED} || kind !== ${object}.getPrototypeOf(source) || ${object}.prototype.hasOwnProperty.call(kind, "${COPY}")) return;
    }
    if (${object}(source) !== source) throw new ${linker.globalName("TypeError")}("Only an object can be placed.");
    const embedded = target.${EMBEDDED}?.();
    const keysOf = (value) => {
      const keys = ${object}.keys(value);
      for (const key of ${object}.getOwnPropertySymbols(value)) if (${object}.prototype.propertyIsEnumerable.call(value, key)) keys.push(key);
      return embedded ? keys.filter((key) => !embedded.includes(key)) : keys;
    };
    const inherited = [];
    if (named && ${object}.getPrototypeOf(target) !== ${object}.getPrototypeOf(source)) {
      for (const key of named) if (key in source && !${object}.prototype.propertyIsEnumerable.call(source, key)) inherited.push([key, source[key]]);
    }
    const keys = keysOf(source);
    let index = 0;
    for (const key of keysOf(target)) if (key !== keys[index++] && !${object}.prototype.propertyIsEnumerable.call(source, key)) delete target[key];
    for (const key of keys) {
      if (key !== "__proto__") target[key] = source[key];
      else ${object}.defineProperty(target, key, { value: source[key], writable: true, enumerable: true, configurable: true });
    }
    for (const [key, value] of inherited) if (!${object}.is(target[key], value)) target[key] = value;
  }
}`;
  });
}

/** A store that has seen lists of objects too would make V8 box the elements of every list of numbers that it is given. */
export function copyNumbersHelper(linker: Linker): Name {
  return linker.helper(
    "copyNumbers",
    "placing$copyNumbers",
    (name) => `function ${name}(target, source) {
  if (!${linker.globalName("Array")}.isArray(source) || source.${COPY_TO}) return ${overwriteHelper(linker).resolve()}(target, source);
  if (target === source) return;
  for (let index = 0; index < source.length; index++) target[index] = source[index];
  if (target.length !== source.length) ${cutHelper(linker).resolve()}(target, source.length);
}`,
  );
}

/** Setting a list's length may free its storage, which would then be allocated again. */
export function cutHelper(linker: Linker): Name {
  // Under `checks`, reading an element that was never filled throws.
  const popping = linker.project.options.checks
    ? ""
    : `\n  if (list.pop === ${linker.globalName("Array")}.prototype.pop && list.length - length < 256) while (list.length > length) list.pop();`;
  return linker.helper(
    "cut",
    "placing$cut",
    (name) => `function ${name}(list, length) {${popping}
  if (list.length !== length) list.length = length;
}`,
  );
}

/** Whether disposing a list would run any hook. */
export function disposesHelper(linker: Linker): Name {
  return linker.helper("disposes", "placing$disposes", (name) => {
    const [symbol, array] = ["Symbol", "Array"].map((each) => linker.globalName(each));
    return `function ${name}(value) {
  return value?.[${symbol}.dispose] || value?.[${symbol}.asyncDispose] || (${array}.isArray(value) && value.some(${name}));
}`;
  });
}

/** Blanks the elements of a list that another still holds. */
export function spareKeptHelper(linker: Linker): Name {
  return linker.helper(
    "spareKept",
    "placing$spareKept",
    (name) => `function ${name}(list, kept) {
  for (let index = 0; index < list.length; index++) if (kept?.includes?.(list[index])) list[index] = void 0;
}`,
  );
}

/** Makes an object with the class and the own properties of another. */
export function twinHelper(linker: Linker): Expr {
  return linker.helper("twin", "placing$twin", (name) => {
    const object = linker.globalName("Object");
    return `function ${name}(value) {
  return ${object}.create(${object}.getPrototypeOf(value), ${object}.getOwnPropertyDescriptors(value));
}`;
  });
}

/** Gives the target a loose key just if the source has it. A value in the frame has none, and is no source. */
export function looseKeyHelper(linker: Linker): Expr {
  return linker.helper(
    "looseKey",
    "placing$copyKey",
    (name) => `function ${name}(target, key, source) {
  const { hasOwnProperty } = ${linker.globalName("Object")}.prototype;
  if (source && hasOwnProperty.call(source, key)) target[key] = source[key];
  else if (hasOwnProperty.call(target, key)) delete target[key];
}`,
  );
}

/**
 * The same for every key that is not one of `fields`. A `for…in` finds them without allocating.
 * One that hides a method is left alone, since it is that method bound to its own object.
 */
export function unnamedKeysHelper(linker: Linker, fields: readonly string[]): Expr {
  const object = linker.globalName("Object");
  const isOtherIn = (value: string): string =>
    [
      ...fields.map((key) => `key !== ${quoted(key)}`),
      `hasOwnProperty.call(${value}, key)`,
      `(typeof ${value}[key] !== "function" || !(key in ${object}.getPrototypeOf(target)))`,
    ].join(" && ");
  return linker.helper(
    `unnamedKeys ${JSON.stringify(fields)}`,
    "placing$copyOtherKeys",
    (name) => `function ${name}(target, source) {
  const { hasOwnProperty } = ${object}.prototype;
  for (const key in target) {
    if (source && hasOwnProperty.call(source, key)) continue;
    if (${isOtherIn("target")}) delete target[key];
  }
  for (const key in source) {
    if (!(${isOtherIn("source")})) continue;
    if (key !== "__proto__") target[key] = source[key];
    else ${object}.defineProperty(target, key, ${object}.getOwnPropertyDescriptor(source, key));
  }
}`,
  );
}

/**
 * Gives the elements that `array` has made for a list, to be filled again. Only those are ever written through, since
 * any other may be someone else's. `kind` tells one element type from another, and `copy` copies one.
 * Where `kind` is a class, an element that has been given another is given up, since the code knows only that one.
 * A copy first gives up those of the target's elements that the source holds, since it must not overwrite them.
 */
export function partsHelper(linker: Linker): Expr {
  return linker.helper(
    "parts",
    PARTS,
    (name) => `function ${name}(list, kind, copy) {
  const kept = list.${PARTS};
  if (kept?.kind === kind) {
    if (typeof kind === "function") {
      for (let index = 0; index < kept.length; index++) if (!(kept[index] instanceof kind)) kept[index] = void 0;
    }
    return kept;
  }
  const parts = ${linker.globalName("Object")}.assign([], { kind });
  const copyTo = (target) => {
    if (list.${PARTS} === parts) ${name}(list, kind);
    const own = ${name}(target, kind, copy);
    list.forEach((item, index) => {
      const borrowed = item === parts[index] ? -1 : own.indexOf(item);
      if (borrowed >= 0) own[borrowed] = void 0;
    });
    list.forEach((item, index) => {
      const isPart = copy && item && (item === parts[index] || parts.includes(item));
      target[index] = isPart ? (own[index] = copy(item, own[index])) : item;
    });
    if (target.length !== list.length) target.length = list.length;
  };
  ${linker.globalName("Object")}.defineProperties(list, {
    ${PARTS}: { value: parts, configurable: true },
    ${COPY_TO}: { value: copyTo, configurable: true },
  });
  return parts;
}`,
  );
}

/** Lets an indexed loop run over something that is typed as an array, but has an iterator of its own. */
export function indexedHelper(linker: Linker): Expr {
  return linker.helper(
    "indexed",
    "placing$indexed",
    (name) => `function ${name}(items) {
  const iterator = items[${linker.globalName("Symbol")}.iterator]();
  let count = 0;
  return {
    get length() {
      const step = iterator.next();
      if (!step.done) this[count++] = step.value;
      return count;
    },
  };
}`,
  );
}

/**
 * A stack of spare objects of one layout. Each is lent to one call at a time, so re-entry gets another,
 * and one that a throw leaves behind is only garbage.
 */
export function spareHelpers(
  linker: Linker,
  key: object,
  hint: string,
  make: () => string,
): { borrow: Expr; giveBack: Expr } {
  const list = linker.helper(key, `spare${hint}s`, (name) => `var ${name};`);
  const count = linker.helper(list, `spare${hint}Count`, (name) => `var ${name};`);
  const borrow = linker.helper(count, `borrow${hint}`, (name) => {
    const [spares, size] = [list.resolve(), count.resolve()];
    return `function ${name}() {
  if (${size} > 0) return ${spares}[--${size}];
  if (!${spares}) [${spares}, ${size}] = [[], 0];
  return ${make()};
}`;
  });
  const giveBack = linker.helper(borrow, `return${hint}`, (name) => {
    const [spares, size] = [list.resolve(), count.resolve()];
    // It is nearly always there already, and a store would cost a write barrier.
    return `function ${name}(spare) {
  if (${spares}[${size}] !== spare) ${spares}[${size}] = spare;
  ${size}++;
}`;
  });
  return { borrow, giveBack };
}
