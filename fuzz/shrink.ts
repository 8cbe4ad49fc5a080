// Cuts a failing recipe down. Candidates are tried a batch at a time, as one compilation costs as much as ten programs.
import { compare, type Failure } from "./compare.js";
import type { Compiler } from "./compiler.js";
import type { Recipe, Row } from "./recipe.js";

const BATCH = 12;

export function shrink(compiler: Compiler, found: Failure, timeLimitMs: number): Failure {
  const deadline = Date.now() + timeLimitMs;
  let best = found;
  for (const simplify of [withoutParts, withShorterRows, withoutParts, withZeros, withoutParts]) {
    for (let start = 0; Date.now() < deadline;) {
      const batch = simplify(best.recipe).slice(start, start + BATCH);
      if (batch.length === 0) break;
      const { failure } = compare(compiler, found.setting, batch);
      if (failure?.kind === found.kind) [best, start] = [failure, start + batch.indexOf(failure.recipe)];
      else start += BATCH;
    }
  }
  return best;
}

function withoutParts(recipe: Recipe): Recipe[] {
  const functions = recipe.slice(1).map((_, index) => recipe.toSpliced(index + 1, 1));
  const rows = recipe.flatMap((all, fn) =>
    all.slice(1).map((_, index) => recipe.with(fn, all.toSpliced(index + 1, 1))),
  );
  return [...functions, ...rows];
}

function eachRow(recipe: Recipe, simplify: (row: Row) => Row[]): Recipe[] {
  return recipe.flatMap((all, fn) =>
    all.flatMap((row, index) => simplify(row).map((simpler) => recipe.with(fn, all.with(index, simpler)))),
  );
}

const withShorterRows = (recipe: Recipe): Recipe[] =>
  eachRow(recipe, (row) => [0, 3, 6, 10].filter((length) => length < row.length).map((length) => row.slice(0, length)));

const withZeros = (recipe: Recipe): Recipe[] =>
  eachRow(recipe, (row) => row.flatMap((choice, index) => (choice === 0 ? [] : [row.with(index, 0)])));
