// `npm run fuzz:breaks`: shows that the fuzzer can fail.
import { BREAKS } from "./breaks.js";
import { loadCompiler, type Patch } from "./compiler.js";
import { fuzz } from "./fuzz.js";

const SEED = 1;
const MOST_PROGRAMS = 3000;

/** A crash doesn't count: the broken compiler must be caught giving a wrong value. */
async function programsToCatch(patch: Patch): Promise<number | undefined> {
  let programs = 0;
  for (const { count, failure } of fuzz(
    await loadCompiler(patch),
    { themes: ["base"], forms: ["source"] },
    SEED,
    MOST_PROGRAMS,
  )) {
    programs += count;
    if (failure?.kind.endsWith("behaved differently")) return programs;
  }
  return undefined;
}

for (const [name, patch] of Object.entries(BREAKS)) {
  const programs = await programsToCatch(patch);
  console.log(`${programs === undefined ? "MISSED" : `Caught within ${programs} programs`}: ${name}`);
  if (programs === undefined) process.exitCode = 1;
}
