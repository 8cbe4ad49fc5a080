import { Command, InvalidArgumentError, Option } from "commander";
import { variants, workloads, type Variant, type Workload } from "./catalogue.js";

export interface Options {
  readonly workloads: readonly Workload[];
  readonly variants: readonly Variant[];
  readonly rounds: number;
  readonly scale: number;
}

interface Flags {
  readonly workload?: string[];
  readonly variant?: string[];
  readonly rounds: number;
  readonly scale: number;
}

export function parseOptions(): Options {
  const { workload, variant, rounds, scale } = new Command("npm run bench --")
    .addOption(new Option("-w, --workload <names...>", "run only these").choices(workloads.map(({ name }) => name)))
    .addOption(new Option("-v, --variant <names...>", "run only these").choices(variants.map(({ name }) => name)))
    .option("-r, --rounds <count>", "processes for each variant", parsePositive, 5)
    .option("-s, --scale <factor>", "multiplies each workload's size", parsePositive, 1)
    .parse()
    .opts<Flags>();
  return {
    workloads: workloads.filter(({ name }) => workload?.includes(name) ?? true),
    variants: variants.filter(({ name }) => variant?.includes(name) ?? true),
    rounds: Math.ceil(rounds),
    scale,
  };
}

function parsePositive(text: string): number {
  const value = Number(text);
  if (!Number.isFinite(value) || value <= 0) throw new InvalidArgumentError("It must be a number above 0.");
  return value;
}
