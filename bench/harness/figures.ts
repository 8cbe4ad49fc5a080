import { markdownTable } from "markdown-table";
import { extent, median } from "simple-statistics";
import type { Sample } from "./sample.js";

/** The medians of several processes' samples. */
export interface Figures extends Omit<Sample, "state"> {
  readonly nanosecondRange: readonly [fastest: number, slowest: number];
}

export function summarise(samples: readonly Sample[]): Figures {
  const times = samples.map((sample) => sample.nanosecondsPerOp);
  return {
    nanosecondsPerOp: median(times),
    nanosecondRange: extent(times),
    bytesPerOp: median(samples.map((sample) => sample.bytesPerOp)),
    collectionsPerMillionOps: median(samples.map((sample) => sample.collectionsPerMillionOps)),
  };
}

/** Never rounds a small amount down to 0. */
export function formatAmount(amount: number): string {
  return amount.toLocaleString("en", { maximumSignificantDigits: 3 });
}

const columns: Record<string, (figures: Figures) => string> = {
  "ns/op": (figures) => figures.nanosecondsPerOp.toFixed(1),
  range: (figures) => figures.nanosecondRange.map((time) => time.toFixed(1)).join("-"),
  "bytes/op": (figures) => formatAmount(figures.bytesPerOp),
  "collections/1M ops": (figures) => formatAmount(figures.collectionsPerMillionOps),
};

export function formatTable(title: string, rows: ReadonlyMap<string, Figures>): string {
  const formats = Object.values(columns);
  const body = [...rows].map(([name, figures]) => [name, ...formats.map((format) => format(figures))]);
  return markdownTable([[title, ...Object.keys(columns)], ...body], { align: ["l", ...formats.map(() => "r")] });
}
