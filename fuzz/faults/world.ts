// The module that every generated program imports. It injects the failures and judges what follows.
// It is compiled with the program and runs in its realm, so it imports nothing.

export interface Way {
  build(): unknown;
  end(value: never): unknown;
}

/** What a program prints, as JSON. */
export interface Verdict {
  readonly runs: number;
  readonly injected: number;
  readonly problem?: string;
}

let fails: (step: number) => boolean = () => false;
let steps = 0;
let acquired = 0;
let held: number[] = [];
let thrown: unknown[] = [];
let events: string[] = [];
let problems: string[] = [];

/** A point at which a failure can be injected. */
export function step(): number {
  if (!fails(steps++)) return steps;
  events.push("throw");
  thrown.push(new Error(`step ${steps - 1}`));
  throw thrown.at(-1);
}

/** Also stands for an owner that is complete, which its hook must release before any of its fields. */
export function hold(): number {
  events.push(`+${++acquired}`);
  held.push(acquired);
  return acquired;
}

export function release(id: number): void {
  events.push(`-${id}`);
  if (!held.includes(id)) problems.push(`${id} was disposed while it was not held`);
  else if (held.at(-1) !== id) problems.push(`${id} was disposed before ${held.at(-1)}`);
  held = held.filter((each) => each !== id);
  step();
}

/** Slow enough to be overtaken by whatever doesn't wait for it. */
export async function releaseLater(id: number): Promise<void> {
  for (let tick = 0; tick < 8; tick++) await Promise.resolve();
  release(id);
}

export function acquire(): Disposable {
  step();
  const id = hold();
  return { [Symbol.dispose]: () => release(id) };
}

export async function connect(): Promise<AsyncDisposable> {
  await Promise.resolve();
  step();
  const id = hold();
  return { [Symbol.asyncDispose]: () => releaseLater(id) };
}

export const borrow = (): Disposable => ({
  [Symbol.dispose]: () => void problems.push("a borrowed handle was disposed"),
});

export const dispose = (value: unknown): void => (value as Disposable)[Symbol.dispose]();
export const disposeLater = (value: unknown): PromiseLike<void> => (value as AsyncDisposable)[Symbol.asyncDispose]();

function unchained(error: unknown): unknown[] {
  const { name, suppressed, error: last } = error as SuppressedError;
  return name === "SuppressedError" ? [...unchained(suppressed), ...unchained(last)] : [error];
}

/** Builds a value and ends it, and gives the number of steps that this took. */
async function attempt(way: Way, plan: typeof fails): Promise<number> {
  [fails, steps, acquired, held, thrown, events, problems] = [plan, 0, 0, [], [], [], []];
  let caught: unknown[] = [];
  try {
    const value = await way.build();
    if (held.length !== acquired) problems.push("a part of a live value was disposed");
    await way.end(value as never);
  } catch (error) {
    caught = unchained(error);
  }
  if (held.length > 0) problems.push(`${held.join(", ")} leaked`);
  if (caught.length !== thrown.length || caught.some((error, index) => error !== thrown[index]))
    problems.push(`[${caught.join(", ")}] arrived, and not [${thrown.join(", ")}]`);
  if (problems.length > 0) throw new Error(`${problems.join("; ")}\nEvents: ${events.join(" ")}`);
  return steps;
}

/** Fails at each step: alone, with the next but one, and with all that follow. */
export async function torment(ways: Readonly<Record<string, Way>>): Promise<Verdict> {
  let [runs, injected] = [0, 0];
  for (const [name, way] of Object.entries(ways)) {
    try {
      const total = await attempt(way, () => false);
      for (let first = 0; first < total; first++) {
        const plans: (typeof fails)[] = [
          (at) => at === first,
          (at) => at === first || at === first + 2,
          (at) => at >= first,
        ];
        for (const plan of plans) {
          await attempt(way, plan);
          runs++;
          injected += thrown.length;
          if ((await attempt(way, () => false)) !== total) throw new Error("the next value took other steps");
        }
      }
    } catch (error) {
      return { runs, injected, problem: `${name}: ${(error as Error).message}` };
    }
  }
  return { runs, injected };
}
