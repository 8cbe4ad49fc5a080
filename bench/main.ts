import { cpus } from "node:os";
import { join } from "node:path";
import { distDir, ensureBuilt } from "./builds.js";
import { compare } from "./harness/compare.js";
import { formatTable } from "./harness/figures.js";
import { buildSampler } from "./harness/spawn.js";
import { parseOptions } from "./options.js";
import { formatTargets } from "./targets.js";

const { workloads, variants, rounds, scale } = parseOptions();
const takeSample = buildSampler(distDir);

console.log(
  `Node ${process.versions.node} on ${cpus()[0]?.model ?? process.arch}. Processes for each median: ${rounds}.`,
);
for (const workload of workloads) {
  const size = Math.ceil(workload.size * scale);
  const contenders = variants.map(({ name, build, file, agreement }) => ({
    name,
    agreement,
    modulePath: join(ensureBuilt(build), workload.name, file),
  }));
  const results = compare(takeSample, contenders, { size, rounds });
  console.log(`\n${formatTable(`${workload.name} x ${size}`, results)}\n`);
  for (const line of formatTargets(results)) console.log(line);
}
console.log("\nAll results agree.");
