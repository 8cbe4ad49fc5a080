// The property: a generated program compiles, and survives every injected failure.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { compile, formatDiagnostic } from "../../test/support/compile.js";
import type { Files } from "../../test/support/memory-host.js";
import { type ModuleFormat, modes } from "../../test/support/modes.js";
import { run } from "../../test/support/run.js";
import { programOf } from "./program.js";
import { tree } from "./tree.js";
import type { Verdict } from "./world.js";

/** What is under test. A break replaces a part of it. */
export interface Subject {
  readonly compile: typeof compile;
  readonly link: (emitted: Files, format: ModuleFormat) => Files;
}

export interface Tally {
  programs: number;
  /** The runs in which something was thrown. */
  runs: number;
  /** The errors that were thrown. */
  injected: number;
  failure?: string;
}

export const INTACT: Subject = { compile, link: (emitted) => emitted };

const WORLD = readFileSync(new URL("world.ts", import.meta.url), "utf8");
const modeName = fc.constantFrom(...(Object.keys(modes) as (keyof typeof modes)[]));

async function judge(subject: Subject, source: string, name: keyof typeof modes): Promise<Verdict> {
  const mode = modes[name];
  const compilation = subject.compile(
    { "world.ts": WORLD, "main.ts": source },
    { mode, compilerOptions: { declaration: false } },
  );
  const diagnostics = compilation.diagnostics(["main.ts"]);
  if (diagnostics.length > 0) return { runs: 0, injected: 0, problem: diagnostics.map(formatDiagnostic).join("\n") };
  const { output, error } = await run(subject.link(compilation.emit(), mode.format), {
    format: mode.format,
    timeoutMs: 60_000,
  });
  if (!output[0]) return { runs: 0, injected: 0, problem: error ?? "The program never finished." };
  // An unhandled rejection is a failure too, but the program's own account says more.
  return { problem: error, ...(JSON.parse(output[0]) as Verdict) };
}

/** Tries `programs` programs. A failure is shrunk for up to `shrinkMs`. */
export async function inject(subject: Subject, seed: number, programs: number, shrinkMs: number): Promise<Tally> {
  const tally: Tally = { programs: 0, runs: 0, injected: 0 };
  let deadline = Infinity;
  const property = fc.asyncProperty(tree, modeName, async (owner, name) => {
    if (performance.now() > deadline) return true;
    const source = programOf(owner);
    const { runs, injected, problem } = await judge(subject, source, name);
    if (problem) {
      deadline = Math.min(deadline, performance.now() + shrinkMs);
      tally.failure = `${problem}\n\n// In the mode "${name}":\n${source}`;
    } else if (!tally.failure) {
      tally.programs++;
      tally.runs += runs;
      tally.injected += injected;
    }
    return !problem;
  });
  const { failed, errorInstance } = await fc.check(property, { seed, numRuns: programs, unbiased: true });
  if (failed && !tally.failure) throw errorInstance;
  return tally;
}
