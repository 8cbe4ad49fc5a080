// Measures workloads on one engine at one size.
import { join } from "node:path";
import { distDir, ensureBuilt } from "./builds.js";
import type { Variant, VariantName, Workload } from "./catalogue.js";
import { compare } from "./harness/compare.js";
import type { Engine } from "./harness/engine.js";
import { formatTable, type Figures } from "./harness/figures.js";
import { buildSampler } from "./harness/spawn.js";

export interface Plan {
  readonly engine: Engine;
  readonly workloads: readonly Workload[];
  readonly variants: readonly Variant[];
  readonly rounds: number;
  readonly scale: number;
}

export type Results = ReadonlyMap<VariantName, Figures>;

export interface Run {
  readonly title: string;
  readonly rounds: number;
  readonly results: ReadonlyMap<Workload, Results>;
}

/** Prints each workload's table as soon as it has it. */
export async function run({ engine, workloads, variants, rounds, scale }: Plan): Promise<Run> {
  const title = scale === 1 ? engine.name : `${engine.name}, ${scale} times the size`;
  console.log(`\n${title}. Processes for each median: ${rounds}.`);
  const takeSamples = buildSampler(distDir, engine.path);
  const results = new Map<Workload, Results>();
  for (const workload of workloads) {
    const size = Math.ceil(workload.size * scale);
    const contenders = variants
      .filter(({ name }) => workload.variants.includes(name))
      .map(({ name, build, file, agreement }) => ({
        name,
        agreement,
        modulePath: join(ensureBuilt(build), workload.name, file),
      }));
    if (contenders.length === 0) continue;
    const figures = await compare(takeSamples, contenders, { size, rounds });
    console.log(`\n${formatTable(`${workload.name} x ${size}`, figures)}`);
    results.set(workload, figures);
  }
  return { title, rounds, results };
}
