// `placing/checks`: what code that is built with `checks: true` imports.
// A field that must not be read is replaced by an accessor that throws.
import { drop, type Hooks } from "./drop.js";
import { fail } from "./error.js";
import { BUILDING, lifeOf, LIVE, lives, type State, VACANT } from "./life.js";
import { asyncDispose, dispose } from "./symbols.js";

const EXPLANATIONS = {
  empty: ["uninitialised", "before its init"],
  disposed: ["disposed", "after the value was disposed"],
  released: ["released", "after the value was released"],
} as const;

type Absence = keyof typeof EXPLANATIONS;

/** A type's name, and its embedded fields. */
type Description = [type: string, ...parts: string[]];

const watched = new WeakMap<object, Description>();
/** The keys that an object had at first. No init writes one that other code has added since. */
const firstKeys = new WeakMap<object, string[]>();
/** The value behind each accessor of ours. */
const hidden = new WeakMap<object, unknown>();

let isClearing = false;

/** While a pool drops a value's references, it may use every field, in disposed parts too. */
export function setClearing(isOn: boolean): void {
  isClearing = isOn;
}

/** Makes the fields of a watched object throw for this reason, or with none makes them readable. */
export function setAbsence(object: object, absence?: Absence): void {
  const [type, ...parts] = watched.get(object) ?? [];
  if (type === undefined) return;
  for (const key of Object.keys(object)) {
    const { get, value: plain } = Object.getOwnPropertyDescriptor(object, key) ?? {};
    if (get && !hidden.has(get)) continue;
    const value: unknown = get ? hidden.get(get) : plain;
    const isPart = parts.includes(key);
    if (isPart) setAbsence(value as object, absence);
    // An init fills a part through its parent's field.
    const isLeftAlone = absence === "empty" && (isPart || !firstKeys.get(object)?.includes(key));
    if (!absence || isLeftAlone) show(object, key, value);
    else hide(object, key, value, absence, type);
  }
}

function watch(object: object, description: Description): void {
  if (watched.has(object)) return;
  watched.set(object, description);
  // A copy doesn't write a method that is bound to its target either.
  const isBound = (key: string): boolean => {
    const { value } = Object.getOwnPropertyDescriptor(object, key) ?? {};
    return typeof value === "function" && key in (Object.getPrototypeOf(object) ?? {});
  };
  firstKeys.set(
    object,
    Object.keys(object).filter((key) => !isBound(key)),
  );
  if (!lives.has(object)) return;
  let { state } = lifeOf(object);
  Object.defineProperty(lifeOf(object), "state", {
    get: () => state,
    set(next: State) {
      state = next;
      if (next === BUILDING || next === VACANT) setAbsence(object, next === VACANT ? "disposed" : "empty");
      if (next === LIVE) setAbsence(object);
    },
  });
}

/** The fields of a new slot can't be read until they are written. */
export function watchSlot<T extends object>(slot: T, ...description: Description): T {
  watch(slot, description);
  setAbsence(slot, "empty");
  return slot;
}

/** An instance that `new` made is watched from the moment that its disposal starts. */
export function watchHooks(hooks: Hooks, ...description: Description): Hooks {
  return {
    [dispose](): void {
      watch(this, description);
      return drop(this, false, hooks) as void;
    },
    async [asyncDispose](): Promise<void> {
      watch(this, description);
      await drop(this, true, hooks);
    },
  };
}

function show(object: object, key: string, value: unknown): void {
  Reflect.defineProperty(object, key, { value, writable: true });
}

function hide(object: object, key: string, value: unknown, absence: Absence, type: string): void {
  const [code, when] = EXPLANATIONS[absence];
  const get = (): unknown =>
    isClearing ? hidden.get(get) : fail(code, `The field "${key}" of ${type} was used ${when}.`);
  hidden.set(get, value);
  Reflect.defineProperty(object, key, {
    get,
    set(given: unknown) {
      if (absence === "empty") show(object, key, given);
      else get();
    },
  });
}

/** Throws if a field of `source` points at it or at one of its parts. Each of `paths` leads to a part. */
export function checkCopy(source: object, target: object | undefined, type: string, ...paths: string[][]): void {
  if (source === target) return;
  const parts = new Map<object, readonly string[]>();
  for (const path of [[], ...paths]) {
    const part = path.reduce<unknown>((whole, key) => Reflect.get(whole as object, key), source);
    // An embedded field that has no type may hold a primitive.
    if (typeof part === "object" && part) parts.set(part, path);
  }
  for (const [part, path] of parts) {
    for (const key of Object.keys(part)) {
      // The copy itself is to run a getter, and only once.
      const value: unknown = Object.getOwnPropertyDescriptor(part, key)?.value;
      const field = [...path, key].join(".");
      const pointee = parts.get(value as object);
      if (pointee && pointee.join(".") !== field) {
        fail(
          "self-reference",
          `The field "${field}" of ${type} points into the value itself, so a copy would point at the original.`,
        );
      }
    }
  }
}
