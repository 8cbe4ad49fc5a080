// The fuzzing loop, and the report of a failure.
import { compare, type Failure, sourcesOf } from "./compare.js";
import type { Compiler } from "./compiler.js";
import { IMPORTS } from "./library.js";
import { sampleRecipes } from "./recipe.js";

export interface Batch {
  /** Fuzzing from this seed starts with this batch. */
  readonly seed: number;
  readonly count: number;
  readonly inlined: number;
  readonly failure: Failure | undefined;
}

const BATCH_SIZE = 100;

export function* fuzz(compiler: Compiler, firstSeed: number, total: number): Generator<Batch> {
  for (let done = 0, seed = firstSeed; done < total; done += BATCH_SIZE, seed++) {
    const count = Math.min(BATCH_SIZE, total - done);
    yield { seed, count, ...compare(compiler, sampleRecipes(seed, count)) };
  }
}

export function describeFailure(compiler: Compiler, { recipe, kind, detail }: Failure): string {
  const { marked } = sourcesOf([recipe]);
  const brief = (text: string): string =>
    text
      .split("\n")
      .slice(IMPORTS.split("\n").length - 1)
      .join("\n");
  const sections = [`${kind}: ${detail}`, brief(marked.main)];
  try {
    sections.push(`// compiled to\n${brief(compiler.expander(marked)(kind.startsWith("optimised")).main)}`);
  } catch {
    // The detail already says why it doesn't compile.
  }
  return sections.join("\n\n");
}
