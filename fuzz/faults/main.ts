// `npm run fuzz:faults`
import { Command } from "commander";
import { wholeNumber } from "../flags.js";
import { BREAKS, isCaught } from "./breaks.js";
import { inject, INTACT } from "./inject.js";

const BATCH_SIZE = 20;

const options = new Command("npm run fuzz:faults --")
  .option("--count <failures>", "how many runs with an injected failure to make", wholeNumber, 100_000)
  .option("--seed <seed>", "the seed of the first batch", wholeNumber, Math.floor(Math.random() * 1e9))
  .option("--shrink <seconds>", "the time to spend on making a failure small", wholeNumber, 30)
  .option("--breaks", "break the runtime and the compiler, and expect to catch each break")
  .parse()
  .opts<{ count: number; seed: number; shrink: number; breaks?: true }>();

async function checkBreaks(): Promise<void> {
  for (const [name, patch] of Object.entries(BREAKS)) {
    const caught = await isCaught(patch);
    console.log(`${caught ? "Caught" : "MISSED"}: ${name}`);
    if (!caught) process.exitCode = 1;
  }
}

async function injectAll(): Promise<void> {
  let [programs, runs, injected] = [0, 0, 0];
  console.log(`Seed ${options.seed}`);
  for (let { seed } = options; runs < options.count; seed++) {
    const batch = await inject(INTACT, seed, BATCH_SIZE, options.shrink * 1000);
    if (batch.failure) {
      console.log(`\nFailure. To repeat it: npm run fuzz:faults -- --seed ${seed} --count 1\n${batch.failure}`);
      process.exitCode = 1;
      return;
    }
    [programs, runs, injected] = [programs + batch.programs, runs + batch.runs, injected + batch.injected];
    console.log(
      `${runs} injected failures (${injected} errors) in ${programs} programs, ${Math.round(process.uptime())} s`,
    );
  }
  console.log("No leak, no double disposal and no lost error.");
}

await (options.breaks ? checkBreaks() : injectAll());
