import { LARGE_SCALE, parseOptions } from "./options.js";
import { describeMachine } from "./report/machine.js";
import { writePage } from "./report/page.js";
import { run, type Plan, type Run } from "./run.js";
import { formatTargets } from "./targets.js";

const { engines, write, largeRounds, ...shared } = parseOptions();
const plans = engines.map((engine): Plan => ({ ...shared, engine }));
if (write) plans.push({ ...plans[0]!, scale: LARGE_SCALE, rounds: largeRounds });

console.log(describeMachine());
const runs: Run[] = [];
for (const plan of plans) {
  const finished = await run(plan);
  console.log(`\n${formatTargets(finished)}`);
  runs.push(finished);
}
console.log("\nAll results agree.");
if (write) await writePage(runs, new URL("../docs/benchmarks.md", import.meta.url));
