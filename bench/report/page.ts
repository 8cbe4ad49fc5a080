// Replaces the figures on the results page, and the chart beside it. The page's prose is left as it is.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { variants } from "../catalogue.js";
import { columns, formatRows, type Figures } from "../harness/figures.js";
import type { Run } from "../run.js";
import { formatTargets } from "../targets.js";
import { drawChart } from "./chart.js";
import { describeMachine } from "./machine.js";

const START = "<!-- figures:start -->";
const END = "<!-- figures:end -->";

export async function writePage(runs: readonly Run[], page: URL): Promise<void> {
  const filepath = fileURLToPath(page);
  const text = readFileSync(filepath, "utf8");
  const [start, end] = [text.indexOf(START), text.indexOf(END)];
  if (start < 0 || end < start) throw new Error(`${filepath} needs ${START} and then ${END} round its figures.`);
  const parts = [
    text.slice(0, start) + START,
    `Measured on ${describeMachine()}.`,
    ...runs.flatMap(section),
    text.slice(end),
  ];
  writeFileSync(filepath, await format(parts.join("\n\n"), { ...(await resolveConfig(filepath)), filepath }));
  writeFileSync(filepath.replace(/\.md$/, ".svg"), drawChart(runs));
}

function section(run: Run): string[] {
  const all = [...run.results.values()].flatMap((results) => [...results.values()]);
  const withRange = (figures: Figures): string => `${columns["ns/op"](figures)} (${columns.range(figures)})`;
  const heapTables = all.some(({ bytesPerOp }) => bytesPerOp !== undefined)
    ? (["bytes/op", "collections/1M ops"] as const).map((title) => table(run, title, columns[title]))
    : ["Bytes and collections are not measured on this engine."];
  return [
    `### ${run.title}`,
    `Processes for each median: ${run.rounds}.`,
    formatTargets(run),
    run.rounds > 1 ? table(run, "ns/op (range)", withRange) : table(run, "ns/op", columns["ns/op"]),
    table(run, "p99 frame, ms", columns["p99 frame, ms"]),
    ...heapTables,
  ];
}

function table({ results }: Run, title: string, cell: (figures: Figures) => string): string {
  const rows = variants.map(({ name }) => {
    const figures = [...results.values()].map((byVariant) => byVariant.get(name));
    return [name, ...figures.map((found) => (found ? cell(found) : "-"))];
  });
  return formatRows([title, ...[...results.keys()].map(({ name }) => name)], rows);
}
