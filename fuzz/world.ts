// The globals that programs call. The compiler sees only their declarations, so they are unknown code to it.

export const DECLARATIONS = `
declare function log(...values: unknown[]): void;
declare function note<T>(value: T): T;
declare function check(value: number): number;
declare function keep<T>(value: T): T;
declare function recall<T>(fallback: T): T;
declare function poke(): number;
declare function again(value: number): number;
declare function invoke<T>(callback: () => T): T;
declare function later(callback: () => unknown): void;
`;

type Main = (p: number, q: number) => unknown;
type Fields = Record<string, unknown>;

const INPUTS = [
  [1, 2],
  [3, -0],
  [-2.5, 7],
] as const;

const isObject = (value: unknown): value is object => Object(value) === value;

/** An optional field's key may outlast its value, and the plain version spells `#name` as `_name`. */
const visibleKeys = (value: Fields): string[] =>
  Object.keys(value)
    .filter((key) => !key.startsWith("_") && !(key.startsWith("maybe") && value[key] === undefined))
    .toSorted();

/** Objects with the same layout have the same type. */
const layout = (value: Fields): string =>
  value.constructor.name + visibleKeys(value).map((key) => key + (value[key] as object | undefined)?.constructor.name);

export interface World {
  readonly globals: Fields;
  /** Runs a program on each input. The trace grows until its promises have settled. */
  start(main: Main): string[];
  /** Runs the callbacks that were put off, and records the last state of all that was kept. */
  finish(): void;
}

export function createWorld(): World {
  let trace: string[] = [];
  let kept: Fields[] = [];
  let postponed: (() => unknown)[] = [];
  let ids = new Map<object, number>();
  let reenter: Main | undefined;

  /** Objects are numbered as they are first seen, so sharing shows. */
  function show(value: unknown, depth = 0): string {
    if (!isObject(value)) return Object.is(value, -0) ? "-0" : String(value);
    // The plain version of an `Init` is a function.
    if (typeof value === "function" || "placing$fill" in value) return "function";
    if ("stack" in value && "name" in value) return value.name === "RangeError" ? String(value) : String(value.name);
    if (!ids.has(value)) ids.set(value, ids.size);
    const keys = depth > 3 ? [] : visibleKeys(value as Fields);
    const fields = keys.map((key) => `${key}: ${show((value as Fields)[key], depth + 1)}`);
    return `${value.constructor.name.replace(/^_/, "")}#${ids.get(value)} {${fields.join(", ")}}`;
  }
  const log = (...values: unknown[]): void => void trace.push(values.map((value) => show(value)).join(" "));
  function attempt(action: () => unknown): void {
    try {
      log("returned", action());
    } catch (error) {
      log("threw", error);
    }
  }

  const globals = {
    log,
    note: (value: unknown): unknown => (log("note", value), value),
    check(value: number): number {
      if (value > 8 || value === -1) throw Object.assign(new RangeError(show(value)), { stack: "" });
      return value;
    },
    keep: (value: Fields): Fields => (kept.push(value), value),
    recall: (fallback: Fields): Fields => kept.findLast((each) => layout(each) === layout(fallback)) ?? fallback,
    poke(): number {
      for (const each of kept) if (typeof each.x === "number") each.x += 0.25;
      return kept.length;
    },
    again(value: number): number {
      const main = reenter;
      reenter = undefined;
      if (main) attempt(() => main(0.5, 1));
      return value;
    },
    invoke: (callback: () => unknown): unknown => callback(),
    later: (callback: () => unknown): void => void postponed.push(callback),
  };

  return {
    globals,
    start(main) {
      [trace, kept, postponed, ids] = [[], [], [], new Map()];
      for (const [p, q] of INPUTS) {
        reenter = main;
        attempt(() => main(p, q));
      }
      reenter = undefined;
      return trace;
    },
    finish() {
      for (const callback of postponed.splice(0)) attempt(callback);
      log("kept", ...kept);
    },
  };
}
