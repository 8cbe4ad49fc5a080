// Copies a member of a union of plain shapes by the keys that the union names, with no list of keys.
import type { Name } from "../ir/nodes.js";
import { accessText } from "../model/keys.js";
import { quoted } from "../text/code.js";
import { overwriteHelper } from "./helpers.js";
import type { Linker } from "./linker.js";

/** Gives a bit for each of these keys that an object has, or -1 if it has a class or any other key. */
export function keyBitsHelper(linker: Linker, keys: readonly string[]): Name {
  const bit = keys.map((key, index) => `key === ${quoted(key)} ? ${2 ** index} : `).join("");
  return linker.helper(
    `keyBits ${JSON.stringify(keys)}`,
    "placing$keyBits",
    (name) => `function ${name}(value) {
  if (value?.constructor !== ${linker.globalName("Object")}) return -1;
  let bits = 0;
  for (const key in value) bits |= ${bit}-1;
  return bits;
}`,
  );
}

/** While the member stays the same, fields are copied by name, since V8 boxes a fraction that is read by a computed key. */
export function copyVariantHelper(linker: Linker, keys: readonly string[]): Name {
  return linker.helper(`copyVariant ${JSON.stringify(keys)}`, "placing$copyVariant", (name) => {
    const [keyBits, overwrite] = [keyBitsHelper(linker, keys), overwriteHelper(linker)].map((each) => each.resolve());
    const stores = keys.map(
      (key, index) => `    if (keys & ${2 ** index}) target${accessText(key)} = source${accessText(key)};\n`,
    );
    return `function ${name}(target, source) {
  const keys = ${keyBits}(source), old = ${keyBits}(target);
  if (keys < 0 || old < 0) {
    ${overwrite}(target, source, [${keys.map(quoted).join(", ")}]);
  } else if (keys !== old) {
    for (const key in target) if (!(key in source)) delete target[key];
    for (const key in source) target[key] = source[key];
  } else if (target !== source) {
${stores.join("")}  }
}`;
  });
}
