// The module that programs import. Its plain version states what placing and embedding mean.
import { either } from "./dialects.js";
import type { Vocabulary } from "./vocabulary.js";

const FROM_PACKAGE =
  'import { array, Box, chain, defer, type Init, place, placing, Pool, slot, zeroed } from "placing";';

const plainPlacing = (embedded: readonly string[]): string => `
const EMBEDDED = ${JSON.stringify(embedded)};
export function clone(value) {
  if (typeof value !== "object") return value;
  const copy = Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value));
  for (const [key, field] of Object.entries(value)) copy[key] = EMBEDDED.includes(key) ? clone(field) : field;
  return copy;
}
function overwrite(target, value) {
  Object.setPrototypeOf(target, Object.getPrototypeOf(value));
  if (Array.isArray(value)) target.length = value.length;
  for (const key of Object.keys(target)) if (!Object.hasOwn(value, key)) delete target[key];
  for (const [key, field] of Object.entries(value)) {
    if (EMBEDDED.includes(key) && typeof target[key] === "object") overwrite(target[key], field);
    else target[key] = field;
  }
  return target;
}
export function place(target, value) {
  if (typeof value === "function") value = value();
  return value === null || value === undefined ? value : overwrite(target, clone(value));
}
export const array = (length, element) => Array.from({ length }, (_, index) => element(index));
export const chain = (value, after) => (after(value), value);
export const deferred = (self, key) => (...values) => () => self[key](...values);
export class Box {
  static new(value) { return Object.assign(new Box(), { _value: typeof value === "function" ? clone(value()) : value }); }
  get value() { return this._value; }
}
export class Pool {
  _slots = [];
  _free = [];
  _live = new Set();
  constructor(newSlot) { this._newSlot = newSlot; }
  get size() { return this._live.size; }
  fill(build) {
    const slot = this._free.pop() ?? this._slots[this._slots.push(this._newSlot()) - 1];
    try {
      const placed = place(slot, build());
      if (placed) this._live.add(slot);
      return placed;
    } finally {
      if (!this._live.has(slot)) this._free.push(slot);
    }
  }
  release(value) {
    if (value === null) throw new TypeError();
    if (!this._live.delete(value)) throw Object.assign(new Error(), { name: "PlacingError" });
    this._free.push(value);
  }
  forEach(visit) { for (const slot of this._slots) if (this._live.has(slot)) visit(slot); }
}`;

export const libraryOf = ({ library, embedded }: Vocabulary): string =>
  either(FROM_PACKAGE, plainPlacing(embedded)) + library;

export function importsOf({ library }: Vocabulary): string {
  const exported = (keywords: string): string =>
    Array.from(library.matchAll(new RegExp(`^export (?:${keywords}) (\\w+)`, "gm")), ([, name]) => name).join(", ");
  return [
    either(FROM_PACKAGE, 'import { array, Box, chain, clone, deferred, place, Pool } from "./library.js";'),
    `import { ${exported("class|abstract class|function|const")} } from "./library.js";`,
    `import type { ${exported("interface|type")} } from "./library.js";`,
  ].join("\n");
}
