// Runs the programs of one module, in a realm where an endless loop can be stopped.
import path from "node:path";
import vm from "node:vm";
import { buildSync, transformSync } from "esbuild";
import { mainName } from "./program.js";
import { createWorld } from "./world.js";

export interface Sources {
  readonly library: string;
  readonly main: string;
}

type Exports = Record<string, (p: number, q: number) => unknown>;

const TIME_LIMIT_MS = 20_000;

const world = createWorld();
const realm = vm.createContext({ step: undefined }, { microtaskMode: "afterEvaluate" });
const timed = vm.createContext({ step: undefined });
const step = new vm.Script("step()");

function load(source: string, imports: (specifier: string) => unknown): Exports {
  const { code } = transformSync(source, { loader: "ts", format: "cjs", target: "es2022" });
  const module = { exports: {} };
  const names = ["module", "require", ...Object.keys(world.globals)];
  const evaluate = vm.compileFunction(`"use strict";${code}`, names, { parsingContext: realm });
  evaluate(module, imports, ...Object.values(world.globals));
  return module.exports;
}

// A promise job goes to the queue of its handler's realm, and only this realm's queue is drained in time.
const inRealm = vm.runInContext("(fn) => (...values) => fn(...values)", realm) as (fn: unknown) => unknown;
world.globals.log = inRealm(world.globals.log);

const { outputFiles } = buildSync({
  stdin: {
    contents: 'export * from "./index.js"; export * from "./internal.js";',
    resolveDir: path.join(import.meta.dirname, "../runtime"),
  },
  bundle: true,
  write: false,
  format: "esm",
});
const runtime = load(outputFiles[0]?.text ?? "", () => undefined);

/** What each program did, one event a line. */
export function execute({ library, main }: Sources, count: number): string[][] {
  const shared = load(library, () => runtime);
  const exports = load(main, (specifier) => (specifier.startsWith(".") ? shared : runtime));
  const runAll = (): string[][] =>
    Array.from({ length: count }, (_, id) => {
      let trace: string[] = [];
      realm.step = (): void => void (trace = world.start(exports[mainName(id)] as Exports[string]));
      step.runInContext(realm);
      // A callback may start an async function, which must end before the next program.
      realm.step = (): void => world.finish();
      step.runInContext(realm);
      return trace;
    });
  // One limit for the batch, as each one starts a thread.
  timed.step = runAll;
  return step.runInContext(timed, { timeout: TIME_LIMIT_MS }) as string[][];
}
