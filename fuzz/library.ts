// The module that programs import. Its plain version states what placing and embedding mean.
import { either } from "./dialects.js";
import type { Vocabulary } from "./vocabulary.js";

const FROM_PACKAGE =
  'import { array, Box, chain, defer, type Init, place, placing, Pool, Rc, slot, zeroed } from "placing";';

const plainPlacing = (embedded: readonly string[]): string => `
const EMBEDDED = ${JSON.stringify(embedded)};
export function clone(value) {
  const copy = Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value));
  for (const [key, field] of Object.entries(value)) copy[key] = EMBEDDED.includes(key) ? clone(field) : field;
  return copy;
}
function overwrite(target, value) {
  Object.setPrototypeOf(target, Object.getPrototypeOf(value));
  if (Array.isArray(value)) target.length = value.length;
  for (const key of Object.keys(target)) if (!Object.hasOwn(value, key)) delete target[key];
  for (const [key, field] of Object.entries(value)) {
    if (EMBEDDED.includes(key) && target[key]) overwrite(target[key], field);
    else target[key] = field;
  }
  return target;
}
export function place(target, value) {
  if (typeof value === "function") value = value();
  return value === null || value === undefined ? value : overwrite(target, clone(value));
}`;

export const libraryOf = ({ library, embedded }: Vocabulary): string =>
  either(FROM_PACKAGE, plainPlacing(embedded)) + library;

export function importsOf({ library }: Vocabulary): string {
  const exported = (keywords: string): string =>
    Array.from(library.matchAll(new RegExp(`^export (?:${keywords}) (\\w+)`, "gm")), ([, name]) => name).join(", ");
  return [
    either(FROM_PACKAGE, 'import { clone, place } from "./library.js";'),
    `import { ${exported("class|abstract class|function|const")} } from "./library.js";`,
    `import type { ${exported("interface|type")} } from "./library.js";`,
  ].join("\n");
}
