import { expect, test } from "vitest";
import { loadCompiler } from "../fuzz/compiler.js";
import { FORMS } from "../fuzz/forms.js";
import { describeFailure, fuzz, type Range } from "../fuzz/fuzz.js";
import { shrink } from "../fuzz/shrink.js";
import { THEME_NAMES } from "../fuzz/themes/index.js";

const SEED = 1;

// The last number is the share that must be inlined. Declarations alone offer no source for that.
const slices: [string, Range, number, number][] = [
  ["the base theme", { themes: ["base"], forms: ["source"] }, 500, 0.9],
  ["each theme", { themes: THEME_NAMES, forms: ["source"] }, 100 * THEME_NAMES.length, 0.9],
  ["each form", { themes: ["unions"], forms: FORMS }, 100 * FORMS.length, 0.7],
];

test.each(slices)(
  "programs of %s behave as their plain versions do, inlined or not",
  async (_, range, programs, share) => {
    const compiler = await loadCompiler();
    let inlined = 0;
    for (const { failure, ...batch } of fuzz(compiler, range, SEED, programs)) {
      if (failure) expect.fail(describeFailure(compiler, shrink(compiler, failure, 20_000)));
      inlined += batch.inlined;
    }
    expect(inlined / programs).toBeGreaterThan(share);
  },
);
