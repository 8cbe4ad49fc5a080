// Draws each variant's speed as a multiple of by-hand's: a column for each run, a row for each workload, one scale.
import { workloads as allWorkloads, type VariantName, type Workload } from "../catalogue.js";
import { timeRatioOf } from "../harness/figures.js";
import type { Results, Run } from "../run.js";

/** From the Okabe-Ito palette, which colour-blind readers can tell apart. */
const COLOURS = new Map<VariantName, string>([
  ["unmarked", "#d55e00"],
  ["plain-new", "#d55e00"],
  ["reusify", "#0072b2"],
  ["three", "#56b4e9"],
  ["gl-matrix", "#0072b2"],
  ["marked", "#009e73"],
  ["by-hand", "#888888"],
  ["flat", "#cccccc"],
]);

const MARGIN = 16;
const LEFT = 160;
const TOP = 68;
const BAR = 13;
const LONGEST_BAR = 160;
const COLUMN = LONGEST_BAR + 44;
const ROW = Math.max(...allWorkloads.map((workload) => drawn(workload).length)) * BAR + 16;

function drawn({ variants }: Workload): [VariantName, string][] {
  return [...COLOURS].filter(([name]) => variants.includes(name));
}

export function drawChart(runs: readonly Run[]): string {
  const workloads = [...(runs[0]?.results.keys() ?? [])];
  const speeds = runs.flatMap(({ results }) => [...results.values()].flatMap((each) => [...speedsOf(each).values()]));
  const unit = LONGEST_BAR / Math.max(...speeds);
  const width = LEFT + runs.length * COLUMN;
  const height = TOP + workloads.length * ROW;
  const heading = "Speed as a multiple of the code written out by hand (longer is faster)";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="11">`,
    `<title>${heading}</title>`,
    // Without a background of its own, the text is lost on a dark page.
    `<rect width="${width}" height="${height}" fill="white"/>`,
    text(MARGIN, 26, heading, `font-size="14" font-weight="bold"`),
    ...workloads.flatMap((workload, row) => rowLabels(workload, TOP + row * ROW)),
    ...runs.flatMap(({ title, results }, column) => [
      text(LEFT + column * COLUMN, TOP - 12, title, `font-weight="bold"`),
      ...[...results].flatMap(([workload, each], row) =>
        bars(workload, each, LEFT + column * COLUMN, TOP + row * ROW, unit),
      ),
    ]),
    "</svg>\n",
  ].join("\n");
}

function speedsOf(results: Results): Map<VariantName, number> {
  const byHand = results.get("by-hand");
  return new Map([...results].map(([name, figures]) => [name, byHand ? timeRatioOf(byHand, figures) : NaN]));
}

function rowLabels(workload: Workload, top: number): string[] {
  return [
    text(MARGIN, baseline(top, 0), workload.name, `font-weight="bold"`),
    ...drawn(workload).map(([name], i) => text(LEFT - 6, baseline(top, i), name, `text-anchor="end"`)),
  ];
}

function bars(workload: Workload, results: Results, left: number, top: number, unit: number): string[] {
  const speeds = speedsOf(results);
  return drawn(workload).flatMap(([name, colour], i) => {
    const speed = speeds.get(name);
    if (speed === undefined) return [];
    const length = Math.ceil(speed * unit);
    return [
      `<rect x="${left}" y="${top + i * BAR}" width="${length}" height="${BAR - 2}" fill="${colour}"/>`,
      text(
        left + length + 4,
        baseline(top, i),
        speed.toFixed(2),
        `font-weight="${name === "marked" ? "bold" : "normal"}"`,
      ),
    ];
  });
}

function baseline(top: number, line: number): number {
  return top + (line + 1) * BAR - 4;
}

function text(x: number, y: number, content: string, attributes: string): string {
  return `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;
}
