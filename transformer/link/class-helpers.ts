// The functions that give an object the class of its new value.
import type { Name } from "../ir/nodes.js";
import { accessText, isScopedKey } from "../model/keys.js";
import { CLASS, COPY, EMBEDDED, MAKE } from "../model/names.js";
import { quoted } from "../text/code.js";
import { overwriteHelper } from "./helpers.js";
import type { Linker } from "./linker.js";
import { builtInHelper, contentsHelper, partForHelper } from "./part-helpers.js";

/** Adds a field without going through an accessor of that name. */
function defineHelper(linker: Linker): Name {
  return linker.helper(
    "define",
    "placing$define",
    (name) => `function ${name}(target, key, value) {
  ${linker.globalName("Object")}.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
}`,
  );
}

/** A whole copy would dispose an owner's resources twice, and a whole overwrite would leak them. */
function refuseOwnerHelper(linker: Linker): Name {
  return linker.helper("refuseOwner", "placing$refuseOwner", (name) => {
    const [symbol, error] = ["Symbol", "TypeError"].map((each) => linker.globalName(each));
    return `function ${name}(value) {
  if (value[${symbol}.dispose] || value[${symbol}.asyncDispose]) throw new ${error}("A value with a dispose hook can't be copied or placed over.");
}`;
  });
}

/** A test for the body of a `for…in`, which gives no symbols. */
const isOtherKey = (keys: readonly string[]): string =>
  keys.flatMap((key) => (isScopedKey(key) ? [] : `key !== ${quoted(key)}`)).join(" && ") || "true";

/** Whether an object has no class, and no key but these. `getPrototypeOf` would cost more than the whole copy. */
export function isPlainHelper(linker: Linker, keys: readonly string[]): Name {
  return linker.helper(`isPlain ${JSON.stringify(keys)}`, "placing$isPlain", (name) => {
    const object = linker.globalName("Object");
    return `function ${name}(value) {
  if (value?.constructor !== ${object}) return false;
  for (const key in value) if (${isOtherKey(keys)}) return false;
  return true;
}`;
  });
}

/** Whether two objects are instances of classes with different keys, so that neither's code would work on the other. */
export function isUnlikeHelper(linker: Linker): Name {
  return linker.helper("isUnlike", "placing$isUnlike", (name) => {
    const [object, builtInOf] = [linker.globalName("Object"), builtInHelper(linker).resolve()];
    return `function ${name}(target, source) {
  const own = target.constructor, other = source.constructor;
  if (own === other || !own || !other || own === ${object} || other === ${object}) return false;
  if (${builtInOf}(target) || ${builtInOf}(source)) return false;
  for (const key in target) if (!(key in source)) return true;
  for (const key in source) if (!(key in target)) return true;
  return false;
}`;
  });
}

/** Gives what a spread of the value has besides these keys, or nothing if that is all. */
export function otherKeysHelper(linker: Linker, keys: readonly string[]): Name {
  return linker.helper(`otherKeys ${JSON.stringify(keys)}`, "placing$otherKeys", (name) => {
    const object = linker.globalName("Object");
    return `function ${name}(value) {
  let others;
  for (const key in value) {
    if (${isOtherKey(keys)} && ${object}.prototype.hasOwnProperty.call(value, key)) others = { ...others, [key]: value[key] };
  }
  return others;
}`;
  });
}

/** Finds what `this.tick = this.tick.bind(this)` leaves. */
function isBoundHelper(linker: Linker): Name {
  return linker.helper(
    "isBound",
    "placing$isBound",
    (name) => `function ${name}(object, key) {
  const value = object[key];
  return typeof value === "function" && ${linker.globalName("Object")}.getPrototypeOf(object)?.[key] && value.name === "bound " + key;
}`,
  );
}

/**
 * Moves a new object's class and keys to the target, which keeps the embedded parts that both classes have.
 * It reads no other key, since under `checks` a slot's would throw.
 * Keys are deleted last first, and only as far as their order differs, so that the object can keep a fast shape.
 */
export function adoptHelper(linker: Linker): Name {
  return linker.helper("adopt", "placing$adopt", (name) => {
    const [object, reflect] = ["Object", "Reflect"].map((each) => linker.globalName(each));
    return `function ${name}(target, model) {
  ${refuseOwnerHelper(linker).resolve()}(target);
  for (const key of target.${EMBEDDED}?.() ?? []) {
    if (model.${EMBEDDED}?.().includes(key) && model[key]?.constructor === target[key]?.constructor) model[key] = target[key];
  }
  const [old, keys] = [target, model].map(${object}.keys);
  while (old.some((key, index) => key !== keys[index])) delete target[old.pop()];
  ${object}.setPrototypeOf(target, ${object}.getPrototypeOf(model));
  for (const key of ${reflect}.ownKeys(model)) ${defineHelper(linker).resolve()}(target, key, ${object}.getOwnPropertyDescriptor(model, key).value);
}`;
  });
}

/**
 * Gives the target a new class and runs an init half on it. The old value is set aside, for the inputs that are the
 * target to read, and to be put back if nothing is built.
 */
export function rebuildHelper(linker: Linker): Name {
  return linker.helper("rebuild", "placing$rebuild", (name) => {
    const object = linker.globalName("Object");
    const [adopt, overwrite, partFor] = [adoptHelper, overwriteHelper, partForHelper].map((helper) =>
      helper(linker).resolve(),
    );
    return `function ${name}(target, model, half, self, args) {
  const fields = ${object}.getOwnPropertyDescriptors(target);
  const old = ${object}.create(${object}.getPrototypeOf(target), fields);
  const asItWas = (input) => (input === target ? old : input);
  if (self === target || args.includes(target)) {
    for (const key of target.${EMBEDDED}?.() ?? []) ${overwrite}((old[key] = ${partFor}(void 0, target[key])), target[key]);
  }
  ${adopt}(target, model);
  let placed;
  try {
    placed = half.call(asItWas(self), target, ...args.map(asItWas));
  } finally {
    if (!placed) {
      for (const key of ${object}.keys(target).reverse()) delete target[key];
      ${object}.setPrototypeOf(${object}.defineProperties(target, fields), ${object}.getPrototypeOf(old));
    }
  }
  for (const key of ${object}.keys(target)) if (target[key] === old) target[key] = target;
  return placed;
}`;
  });
}

/** Takes the place of that where the value can be copied. The target is untouched until the model is complete. */
export function buildApartHelper(linker: Linker): Name {
  return linker.helper(
    "buildApart",
    "placing$buildApart",
    (name) => `function ${name}(target, model, half, self, args) {
  const moveIn = (built) => built && (${becomeHelper(linker, []).resolve()}(target, built), target);
  const built = half.call(self, model, ...args);
  return built && built !== model ? built.then(moveIn) : moveIn(built);
}`,
  );
}

/** Gives a slot of the class that an `Init` builds, unless the target has that class. */
export function modelForHelper(linker: Linker): Name {
  return linker.helper(
    "modelFor",
    "placing$modelFor",
    (name) => `function ${name}(target, init) {
  const built = (init.${CLASS} ??= init.${MAKE}().constructor);
  if (built && target.constructor !== built) return init.${MAKE}();
}`,
  );
}

/**
 * Gives the target the class and the keys of the source. A `for…in` finds them without allocating, and `numbers` are
 * copied by name, since V8 boxes a fraction that is read by a computed key.
 * A method that is bound to the target stays.
 * A change of class is rehearsed on a new object, so that one with `#private` fields throws before it changes anything.
 */
export function becomeHelper(linker: Linker, numbers: readonly string[]): Name {
  const [overwrite, partFor] = [overwriteHelper(linker), partForHelper(linker)];
  const byName = numbers
    .map((key) => `if (key === ${quoted(key)}) target${accessText(key)} = source${accessText(key)};\n    else `)
    .join("");
  return linker.helper(`become ${JSON.stringify(numbers)}`, "placing$become", (name) => {
    const object = linker.globalName("Object");
    const [builtInOf, isBound, refuseOwner] = [builtInHelper, isBoundHelper, refuseOwnerHelper].map((helper) =>
      helper(linker).resolve(),
    );
    return `function ${name}(target, source) {
  if (${object}.is(target, source)) return;
  ${refuseOwner}(source);
  const kind = ${object}.getPrototypeOf(source);
  const builtIn = ${builtInOf}(source);
  if (builtIn !== ${builtInOf}(target)) throw new ${linker.globalName("TypeError")}("A list or other built-in object can only be placed over its like.");
  if (builtIn) ${contentsHelper(linker).resolve()}(${object}.setPrototypeOf(target, kind), source, builtIn);
  if (${object}.getPrototypeOf(target) !== kind) {
    const copy = ${object}.setPrototypeOf({ ...source }, kind);
    for (const key of source.${EMBEDDED}?.() ?? []) copy[key] = ${partFor.resolve()}(void 0, source[key]);
    copy.${COPY}?.(source);
    ${adoptHelper(linker).resolve()}(target, copy);
    return target.${COPY}?.(source);
  }
  if (builtIn || source.${COPY}) return ${overwrite.resolve()}(target, source);
  const { hasOwnProperty } = ${object}.prototype;
  for (const key in target) if (!hasOwnProperty.call(source, key)) delete target[key];
  for (const key in source) {
    if (!hasOwnProperty.call(source, key)) continue;
    if (!hasOwnProperty.call(target, key)) ${defineHelper(linker).resolve()}(target, key, source[key]);
    else ${byName}if (!(${isBound}(source, key) && ${isBound}(target, key))) target[key] = source[key];
  }
}`;
  });
}

/**
 * A getter may read what no copy reaches, such as an unmarked class's `#private` field. The target then gets its value,
 * by the setter or as a field. A getter that makes a new object each time is taken to derive it.
 */
export function getterHelper(linker: Linker): Name {
  return linker.helper("getter", "placing$copyGetter", (name) => {
    const [object, reflect] = ["Object", "Reflect"].map((each) => linker.globalName(each));
    return `function ${name}(target, source, key) {
  if (target === source || ${object}.prototype.propertyIsEnumerable.call(source, key)) return;
  const value = source[key];
  try {
    if (${object}.is(target[key], value) || !${object}.is(source[key], value) || ${reflect}.set(target, key, value)) return;
  } catch {
    // The target lacks the private field.
  }
  ${defineHelper(linker).resolve()}(target, key, value);
}`;
  });
}
