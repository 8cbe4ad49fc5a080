// The fuzzing loop, and the report of a failure.
import { compare, type Failure, sourcesOf } from "./compare.js";
import type { Compiler } from "./compiler.js";
import { sampleRecipes } from "./recipe.js";
import { type ThemeName, VOCABULARIES } from "./themes/index.js";

export interface Batch {
  /** Fuzzing from this seed starts with this batch. */
  readonly seed: number;
  readonly theme: ThemeName;
  readonly count: number;
  readonly inlined: number;
  readonly failure: Failure | undefined;
}

const BATCH_SIZE = 100;

/** The themes take turns, a batch each. */
export function* fuzz(
  compiler: Compiler,
  themes: readonly ThemeName[],
  firstSeed: number,
  total: number,
): Generator<Batch> {
  for (let done = 0, seed = firstSeed; done < total; done += BATCH_SIZE, seed++) {
    const count = Math.min(BATCH_SIZE, total - done);
    const theme = themes[seed % themes.length] as ThemeName;
    yield { seed, theme, count, ...compare(compiler, VOCABULARIES[theme], sampleRecipes(seed, count)) };
  }
}

export function describeFailure(compiler: Compiler, { vocabulary, recipe, kind, detail }: Failure): string {
  const { marked } = sourcesOf(vocabulary, [recipe]);
  const brief = (text: string): string => text.replace(/^import .*\n/gm, "");
  const sections = [`${kind}: ${detail}`, brief(marked.main)];
  try {
    sections.push(`// compiled to\n${brief(compiler.expander(marked)(kind.startsWith("optimised")).main)}`);
  } catch {
    // The detail already says why it doesn't compile.
  }
  return sections.join("\n\n");
}
