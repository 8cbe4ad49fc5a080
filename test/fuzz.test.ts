import { expect, test } from "vitest";
import { loadCompiler } from "../fuzz/compiler.js";
import { describeFailure, fuzz } from "../fuzz/fuzz.js";
import { shrink } from "../fuzz/shrink.js";

const SEED = 1;
const PROGRAMS = 500;

test("generated programs behave as their plain versions do, with inlining and without", async () => {
  const compiler = await loadCompiler();
  let inlined = 0;
  for (const { failure, ...batch } of fuzz(compiler, { themes: ["base"], forms: ["source"] }, SEED, PROGRAMS)) {
    if (failure) expect.fail(describeFailure(compiler, shrink(compiler, failure, 20_000)));
    inlined += batch.inlined;
  }
  expect(inlined / PROGRAMS).toBeGreaterThan(0.9);
});
