import type { VariantName } from "./catalogue.js";
import { formatAmount, type Figures } from "./harness/figures.js";

type Results = ReadonlyMap<VariantName, Figures>;

interface Target {
  readonly description: string;
  readonly atMost: number;
  /** Gives nothing where a variant that it needs did not run. */
  measure(results: Results): number | undefined;
}

const targets: readonly Target[] = [
  { description: "marked, bytes/op", atMost: 0, measure: (results) => results.get("marked")?.bytesPerOp },
  timeRatio("marked", ["by-hand"], 1.15),
  timeRatio("marked", ["three", "gl-matrix"], 1),
  timeRatio("ordinary-calls", ["unmarked"], 1),
];

function timeRatio(subject: VariantName, rivals: readonly VariantName[], atMost: number): Target {
  return {
    description: `${subject} / ${rivals.length > 1 ? "faster of " : ""}${rivals.join(" and ")}, time`,
    atMost,
    measure(results) {
      const time = (name: VariantName): number => results.get(name)?.nanosecondsPerOp ?? NaN;
      const ratio = time(subject) / Math.min(...rivals.map(time));
      return Number.isNaN(ratio) ? undefined : ratio;
    },
  };
}

export function formatTargets(results: Results): string[] {
  return targets.flatMap(({ description, atMost, measure }) => {
    const value = measure(results);
    if (value === undefined) return [];
    return `- ${value <= atMost ? "met" : "MISSED"}: ${description} is ${formatAmount(value)} (at most ${atMost})`;
  });
}
