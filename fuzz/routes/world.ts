// The module that every program imports. It places each value over each other, and judges what the target then holds.
// It is compiled with the program and runs in its realm, so it imports nothing.

/** What the world needs to know of a type. */
export interface Kind<T> {
  /** What the value's own code says of it, which includes its `#private` fields. */
  probe(value: T): unknown;
  /** The embedded objects, which must keep their identity. */
  parts(value: T): unknown[];
  /** Makes an owner a slot again. */
  end(value: T): void;
  /** Whether a throw must leave the old value. */
  readonly isAtomic: boolean;
}

export interface Start<T> {
  readonly text: string;
  /** The ordinary call. */
  fresh(): T;
  /** The same value, as a target. */
  target(): T;
}

export interface Step<T> {
  readonly text: string;
  fresh(old: T): T;
  placed(old: T): T | Promise<T>;
}

/** What a program prints, as JSON. */
export interface Verdict {
  readonly runs: number;
  readonly problems: string[];
}

const INJECTED = new Error("injected");
const references: object[] = [];
const snapshots: { readonly value: object; readonly text: string }[] = [];
let stepsLeft = Infinity;

/** A number whose evaluation can be made to throw. */
export function n(value: number): number {
  if (stepsLeft-- === 0) throw INJECTED;
  return value;
}

export function yes(): boolean {
  return stepsLeft > -Infinity;
}

export function nothing<T>(): T | undefined {
  return undefined;
}

/** An object that must never be written. */
export function watched<T extends object>(value: T): T {
  snapshots.push({ value, text: contents(value, []) });
  return value;
}

/** One that values point at, and so mustn't be copied either. */
export function shared<T extends object>(value: T): T {
  references.push(watched(value));
  return value;
}

function show(value: unknown, parents: unknown[] = []): string {
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || value === null) return typeof value === "string" ? `"${value}"` : String(value);
  if (parents.includes(value)) return `parent ${parents.indexOf(value)}`;
  const index = references.indexOf(value);
  return index < 0 ? contents(value, parents) : `shared ${index}`;
}

function contents(value: object, parents: unknown[]): string {
  const fields = value as Record<PropertyKey, unknown>;
  // A key may stay if it is `undefined`.
  const keys = Reflect.ownKeys(value).filter(
    (key) => Object.prototype.propertyIsEnumerable.call(value, key) && fields[key] !== undefined,
  );
  const shown = keys.map((key) => `${String(key)}: ${show(fields[key], [...parents, value])}`).sort();
  // A target whose type is plain data keeps its class.
  const name = "isData" in value.constructor ? "Object" : value.constructor.name;
  return `${name}${Array.isArray(value) ? `(${value.length})` : ""} {${shown.join(", ")}}`;
}

class Wrong extends Error {}

function expectSame<T>(kind: Kind<T>, what: string, value: T, expected: T): void {
  const [actual, wanted] = [value, expected].map((each) => `${show(each)} says ${show(kind.probe(each))}`);
  if (actual !== wanted) throw new Wrong(`${what} ${actual}, and not ${wanted}`);
}

/** `old` is an ordinary value that equals the target. Gives the next such, or nothing if the step was made to throw. */
async function take<T>(kind: Kind<T>, step: Step<T>, target: T, old: T, failAt = Infinity): Promise<T | undefined> {
  const expected = step.fresh(old);
  const parts = kind.parts(target);
  kind.end(target);
  try {
    stepsLeft = failAt;
    if ((await step.placed(target)) !== target) throw new Wrong("the result is not the target");
  } catch (error) {
    if (error !== INJECTED) throw error;
    if (kind.isAtomic) expectSame(kind, "a throw leaves", target, old);
    return undefined;
  } finally {
    stepsLeft = Infinity;
  }
  if (kind.parts(target).some((part, index) => part !== parts[index])) throw new Wrong("an embedded part is replaced");
  const written = snapshots.find(({ value, text }) => contents(value, []) !== text);
  if (written) throw new Wrong(`another object is written: ${contents(written.value, [])}`);
  expectSame(kind, "it gives", target, expected);
  return expected;
}

export async function judge<T>(kind: Kind<T>, starts: Start<T>[], steps: Step<T>[]): Promise<void> {
  const problems: string[] = [];
  let runs = 0;
  for (const start of starts) {
    const begin = (): T => {
      snapshots.length = references.length;
      const target = start.target();
      expectSame(kind, "it starts as", target, start.fresh());
      return target;
    };
    const history: string[] = [];
    try {
      // Each step throws at each of its points in turn.
      for (const step of steps) {
        history[0] = step.text;
        for (let failAt = 0; !(await take(kind, step, begin(), start.fresh(), failAt)); failAt++) runs++;
      }
      // Then one target takes every pair of steps, since it may keep more of its past than its fields show.
      const target = begin();
      let old = start.fresh();
      for (const step of steps.flatMap((first) => steps.flatMap((second) => [first, second]))) {
        history.unshift(step.text);
        old = (await take(kind, step, target, old)) as T;
        runs++;
      }
    } catch (error) {
      const problem = error instanceof Wrong ? error.message : `it throws ${String(error)}`;
      problems.push(`${[...history.slice(0, 2), start.text].join(" after ")}: ${problem}`);
    }
  }
  console.log(JSON.stringify({ runs, problems } satisfies Verdict));
}
