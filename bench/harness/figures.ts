import { markdownTable } from "markdown-table";
import { extent, median } from "simple-statistics";
import type { Sample } from "./sample.js";

/** The medians of several processes' samples. */
export interface Figures extends Omit<Sample, "state"> {
  /** The time of each round, in order. */
  readonly roundTimes: readonly number[];
}

export function summarise(samples: readonly Omit<Sample, "state">[]): Figures {
  const times = samples.map((sample) => sample.nanosecondsPerOp);
  const medianOf = (key: "bytesPerOp" | "collectionsPerMillionOps"): number | undefined => {
    const amounts = samples.flatMap((sample) => sample[key] ?? []);
    return amounts.length > 0 ? median(amounts) : undefined;
  };
  return {
    nanosecondsPerOp: median(times),
    roundTimes: times,
    p99FrameMilliseconds: median(samples.map((sample) => sample.p99FrameMilliseconds)),
    bytesPerOp: medianOf("bytesPerOp"),
    collectionsPerMillionOps: medianOf("collectionsPerMillionOps"),
  };
}

/** The processes of one round share their spells of noise, so their ratio is steadier than that of the medians. */
export function timeRatioOf(subject: Figures, rival: Figures): number {
  return median(subject.roundTimes.map((time, round) => time / rival.roundTimes[round]!));
}

/** Never rounds a small amount down to 0. */
export function formatAmount(amount: number | undefined): string {
  return amount?.toLocaleString("en", { maximumSignificantDigits: 3 }) ?? "not measured";
}

export const columns = {
  "ns/op": (figures) => figures.nanosecondsPerOp.toFixed(1),
  range: (figures) =>
    extent([...figures.roundTimes])
      .map((time) => time.toFixed(1))
      .join("-"),
  "p99 frame, ms": (figures) => formatAmount(figures.p99FrameMilliseconds),
  "bytes/op": (figures) => formatAmount(figures.bytesPerOp),
  "collections/1M ops": (figures) => formatAmount(figures.collectionsPerMillionOps),
} satisfies Record<string, (figures: Figures) => string>;

/** A Markdown table with a name and then numbers in each row. */
export function formatRows(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return markdownTable([header, ...rows], { align: header.map((_, i) => (i === 0 ? "l" : "r")) });
}

export function formatTable(title: string, rows: ReadonlyMap<string, Figures>): string {
  const formats = Object.values(columns);
  const body = [...rows].map(([name, figures]) => [name, ...formats.map((format) => format(figures))]);
  return formatRows([title, ...Object.keys(columns)], body);
}
