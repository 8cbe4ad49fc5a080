import { geometricMean } from "simple-statistics";
import { workloads, type VariantName, type Workload } from "./catalogue.js";
import { formatAmount, formatRows, timeRatioOf } from "./harness/figures.js";
import type { Results, Run } from "./run.js";

interface Target {
  readonly description: string;
  atMost(workload: Workload): number;
  /** Gives nothing where a variant that it needs did not run. */
  measure(results: Results): number | undefined;
}

const againstLibraries = timeRatio("marked", ["three", "gl-matrix"], () => 1);

/** Each workload is held to these. */
const targets: readonly Target[] = [
  { description: "bytes/op of marked", atMost: () => 0, measure: (results) => results.get("marked")?.bytesPerOp },
  timeRatio("marked", ["by-hand"], ({ againstHand }) => againstHand),
  againstLibraries,
  timeRatio("ordinary-calls", ["unmarked"], () => 1),
];

/** The least speed-up over the faster library, as a geometric mean over the whole-function workloads. */
const LEAST_LEAD = 1.5;

function timeRatio(subject: VariantName, rivals: readonly VariantName[], atMost: Target["atMost"]): Target {
  return {
    description: `time of ${subject} / ${rivals.length > 1 ? "faster of " : ""}${rivals.join(" and ")}`,
    atMost,
    measure(results) {
      const own = results.get(subject);
      const others = rivals.flatMap((name) => results.get(name) ?? []);
      return own && others.length === rivals.length
        ? Math.max(...others.map((rival) => timeRatioOf(own, rival)))
        : undefined;
    },
  };
}

export function formatTargets({ results }: Run): string {
  const rows = targets.flatMap(({ description, atMost, measure }) => {
    const measured = [...results].map(([workload, figures]) => ({ value: measure(figures), limit: atMost(workload) }));
    if (measured.every(({ value }) => value === undefined)) return [];
    const cells = measured.map(({ value, limit }) => (value === undefined ? "-" : judged(value, value <= limit)));
    return [[description, [...new Set(measured.map(({ limit }) => limit))].join(", "), ...cells]];
  });
  const table = formatRows(["Target", "at most", ...[...results.keys()].map(({ name }) => name)], rows);
  return [table, ...formatLead(results)].join("\n\n");
}

function formatLead(results: Run["results"]): string[] {
  const counted = workloads.filter(({ isWholeFunction }) => isWholeFunction);
  const ratios = counted.flatMap((workload) => againstLibraries.measure(results.get(workload) ?? new Map()) ?? []);
  if (ratios.length < counted.length) return [];
  const lead = 1 / geometricMean(ratios);
  const names = new Intl.ListFormat("en-GB").format(counted.map(({ name }) => name));
  return [
    `Speed-up over the faster library, geometric mean of ${names} (at least ${LEAST_LEAD}): ${judged(lead, lead >= LEAST_LEAD)}.`,
  ];
}

function judged(value: number, isMet: boolean): string {
  return isMet ? formatAmount(value) : `**${formatAmount(value)} missed**`;
}
