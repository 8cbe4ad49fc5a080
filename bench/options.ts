import { Command, InvalidArgumentError, Option } from "commander";
import { variants, workloads, type Variant, type Workload } from "./catalogue.js";
import { identifyEngine, type Engine } from "./harness/engine.js";

/** How much larger the scenes of the page's last run are. */
export const LARGE_SCALE = 10;

export interface Options {
  readonly engines: readonly Engine[];
  readonly write: boolean;
  readonly largeRounds: number;
  readonly workloads: readonly Workload[];
  readonly variants: readonly Variant[];
  readonly rounds: number;
  readonly scale: number;
}

interface Flags {
  readonly engine?: Engine[];
  readonly write?: true;
  readonly largeRounds: number;
  readonly workload?: string[];
  readonly variant?: string[];
  readonly rounds: number;
  readonly scale: number;
}

export function parseOptions(): Options {
  const { workload, variant, engine, rounds, scale, write, largeRounds } = new Command("npm run bench --")
    .addOption(new Option("-w, --workload <names...>", "run only these").choices(workloads.map(({ name }) => name)))
    .addOption(new Option("-v, --variant <names...>", "run only these").choices(variants.map(({ name }) => name)))
    .option("-r, --rounds <count>", "processes for each variant", parsePositive, 5)
    .option("-s, --scale <factor>", "multiplies each workload's size", parsePositive, 1)
    .option("-e, --engine <paths...>", "run on these Node or Bun binaries, instead of this one", addEngine)
    .addOption(
      new Option(
        "--write",
        `add a run at ${LARGE_SCALE} times the size, and update docs/benchmarks.md and its chart`,
      ).conflicts(["workload", "variant", "scale"]),
    )
    .option("--large-rounds <count>", "processes for each variant in that run", parsePositive, 1)
    .parse()
    .opts<Flags>();
  return {
    engines: engine ?? [identifyEngine(process.execPath)],
    write: write ?? false,
    largeRounds: Math.ceil(largeRounds),
    workloads: workloads.filter(({ name }) => workload?.includes(name) ?? true),
    variants: variants.filter(({ name }) => variant?.includes(name) ?? true),
    rounds: Math.ceil(rounds),
    scale,
  };
}

function addEngine(path: string, earlier: readonly Engine[] = []): Engine[] {
  try {
    return [...earlier, identifyEngine(path)];
  } catch {
    throw new InvalidArgumentError("It must be the path of a Node or Bun binary.");
  }
}

function parsePositive(text: string): number {
  const value = Number(text);
  if (!Number.isFinite(value) || value <= 0) throw new InvalidArgumentError("It must be a number above 0.");
  return value;
}
