import { expect, test } from "vitest";
import { BREAKS, isCaught } from "../fuzz/faults/breaks.js";
import { inject, INTACT } from "../fuzz/faults/inject.js";

const SEED = 1;
const PROGRAMS = 50;

test("generated owners dispose each resource once, in reverse order, wherever they fail", async () => {
  const { failure, runs } = await inject(INTACT, SEED, PROGRAMS, 20_000);
  if (failure) expect.fail(failure);
  expect(runs).toBeGreaterThan(PROGRAMS * 100);
});

test.each(Object.entries(BREAKS).slice(0, 1))("it notices when %s", async (_, patch) => {
  expect(await isCaught(patch)).toBe(true);
});
