// The fuzzing loop, and the report of a failure.
import { compare, type Failure, sourcesOf } from "./compare.js";
import type { Compiler } from "./compiler.js";
import type { Form } from "./forms.js";
import { sampleRecipes } from "./recipe.js";
import { type ThemeName, VOCABULARIES } from "./themes/index.js";

export interface Batch {
  /** Fuzzing from this seed starts with this batch. */
  readonly seed: number;
  readonly theme: ThemeName;
  readonly form: Form;
  readonly count: number;
  readonly inlined: number;
  readonly failure: Failure | undefined;
}

export interface Range {
  readonly themes: readonly ThemeName[];
  readonly forms: readonly Form[];
}

const BATCH_SIZE = 100;

/** Each pair of a theme and a form that go together gets a batch in turn. */
export function* fuzz(
  compiler: Compiler,
  { themes, forms }: Range,
  firstSeed: number,
  total: number,
): Generator<Batch> {
  const pairs = forms
    .flatMap((form) => themes.map((theme) => ({ theme, form })))
    .filter(({ theme, form }) => form !== "javascript" || !VOCABULARIES[theme].needsTypes);
  for (let done = 0, seed = firstSeed; done < total; done += BATCH_SIZE, seed++) {
    const count = Math.min(BATCH_SIZE, total - done);
    const pair = pairs[seed % pairs.length];
    if (!pair) throw new Error("These themes need types, which the JavaScript form lacks.");
    const { theme, form } = pair;
    yield {
      seed,
      theme,
      form,
      count,
      ...compare(compiler, { vocabulary: VOCABULARIES[theme], form }, sampleRecipes(seed, count)),
    };
  }
}

export function describeFailure(compiler: Compiler, { setting, recipe, kind, detail }: Failure): string {
  const { marked } = sourcesOf(setting, [recipe]);
  const brief = (text: string): string => text.replace(/^import .*\n/gm, "");
  const sections = [`${kind}: ${detail}`, brief(marked.main)];
  try {
    sections.push(
      `// compiled to\n${brief(compiler.expander(marked, setting.form)(kind.startsWith("optimised")).main)}`,
    );
  } catch {
    // The detail already says why it doesn't compile.
  }
  return sections.join("\n\n");
}
