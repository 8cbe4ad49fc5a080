// Compiles and runs a batch of programs in three ways, and says where they differ.
import type { Compiler } from "./compiler.js";
import { type Dialect, inDialect } from "./dialects.js";
import { execute, type Sources } from "./execute.js";
import type { Form } from "./forms.js";
import { importsOf, libraryOf } from "./library.js";
import { mainName, writeProgram } from "./program.js";
import type { Recipe } from "./recipe.js";
import type { Vocabulary } from "./vocabulary.js";

export interface Setting {
  readonly vocabulary: Vocabulary;
  readonly form: Form;
}

export interface Failure {
  readonly setting: Setting;
  readonly recipe: Recipe;
  /** Shrinking keeps this the same, so that it doesn't wander off to another fault. */
  readonly kind: string;
  readonly detail: string;
}

export interface Comparison {
  readonly failure: Failure | undefined;
  /** How many programs came out differently with inlining on. */
  readonly inlined: number;
}

export function sourcesOf({ vocabulary }: Setting, recipes: readonly Recipe[]): Record<Dialect, Sources> {
  const main = [importsOf(vocabulary), ...recipes.map((recipe, id) => writeProgram(vocabulary, recipe, id))].join("\n");
  const sources = (dialect: Dialect): Sources => ({
    library: inDialect(libraryOf(vocabulary), dialect),
    main: inDialect(main, dialect),
  });
  return { marked: sources("marked"), plain: sources("plain") };
}

/** Gives the first failure. */
export function compare(compiler: Compiler, setting: Setting, recipes: readonly Recipe[]): Comparison {
  const { marked, plain } = sourcesOf(setting, recipes);
  const expected = execute(plain, recipes.length);
  const expand = compiler.expander(marked, setting.form);
  const outputs: string[][] = [];
  for (const inline of [true, false]) {
    const mode = inline ? "optimised" : "inline: false";
    let traces: string[][];
    try {
      const compiled = expand(inline);
      outputs.push(compiled.main.split(`function ${mainName(0).slice(0, -1)}`).slice(1));
      traces = execute(compiled, recipes.length);
    } catch (error) {
      return {
        failure: locate(compiler, setting, recipes, `${mode}: did not compile or finish`, String(error)),
        inlined: 0,
      };
    }
    for (const [id, recipe] of recipes.entries()) {
      const detail = difference(expected[id] ?? [], traces[id] ?? []);
      if (detail) return { failure: { setting, recipe, kind: `${mode}: behaved differently`, detail }, inlined: 0 };
    }
  }
  const [optimised = [], called = []] = outputs;
  return { failure: undefined, inlined: optimised.filter((text, id) => text !== called[id]).length };
}

/** Finds the program that stopped a whole batch. */
function locate(
  compiler: Compiler,
  setting: Setting,
  recipes: readonly Recipe[],
  kind: string,
  detail: string,
): Failure {
  const middle = recipes.length >> 1;
  const halves = middle > 0 ? [recipes.slice(0, middle), recipes.slice(middle)] : [];
  for (const half of halves) {
    const { failure } = compare(compiler, setting, half);
    if (failure) return failure;
  }
  return { setting, recipe: recipes[0] ?? [], kind, detail };
}

function difference(expected: readonly string[], actual: readonly string[]): string | undefined {
  const at = [...expected, undefined].findIndex((line, index) => line !== actual[index]);
  return at < 0 ? undefined : `event ${at}\n  expected: ${expected[at]}\n  actual:   ${actual[at]}`;
}
