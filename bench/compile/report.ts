// The figures as Markdown. A target that is missed says so, and fails nothing.
import { markdownTable } from "markdown-table";
import type { Build, Cost } from "./builds.js";
import type { Kind } from "./project.js";
import type { ViteTimes } from "./vite.js";
import type { WatchTimes } from "./watch.js";

export interface Row {
  readonly size: number;
  readonly kind: Kind;
  readonly costs: Readonly<Record<Exclude<Build, "tsc">, Cost>> & { readonly tsc?: Cost };
  /** The median over the rounds of the time with the plugin, divided by that without. */
  readonly timeRatio: number;
}

const against = (ratio: number, target: number): string =>
  `${ratio.toFixed(2)} (${ratio <= target ? "meets" : "**misses**"} ${target})`;
const seconds = (value: number): string => `${value.toFixed(2)} s`;
const shown = (cost: Cost | undefined): string =>
  cost ? `${seconds(cost.seconds)}, ${cost.megabytes.toFixed(0)} MB` : "-";

export function buildTable(rows: readonly Row[]): string {
  return markdownTable([
    ["Files", "Project", "`tsc`", "`tspc`, no plugin", "`tspc`, plugin", "Time ratio", "Memory ratio"],
    ...rows.map(({ size, kind, costs, timeRatio }) => [
      String(size),
      kind,
      ...[costs.tsc, costs.without, costs.with].map(shown),
      against(timeRatio, kind === "a tenth marked" ? 1.25 : 1.05),
      against(costs.with.megabytes / costs.without.megabytes, 1.3),
    ]),
  ]);
}

/** Growth is linear or better if a file of the large project costs no more than one of the small. */
export function growth(rows: readonly Row[]): string {
  const marked = rows.filter(({ kind }) => kind === "a tenth marked");
  const [small, large] = [marked[0], marked.at(-1)];
  if (!small || !large || small === large) return "";
  const added = ({ size, costs }: Row): number => ((costs.with.seconds - costs.without.seconds) * 1000) / size;
  const each = (row: Row): string => `${added(row).toFixed(1)} ms a file at ${row.size} files`;
  const verdict = added(large) <= added(small) ? "meets" : "**misses**";
  return `The plugin adds ${each(small)} and ${each(large)}, which ${verdict} the target of linear growth.`;
}

export function watchTable(size: number, without: WatchTimes, withPlugin: WatchTimes): string {
  return markdownTable([
    [`\`tspc --watch\`, ${size} files, after an edit to`, "No plugin", "Plugin"],
    ...[...without].map(([title, time]) => [title, seconds(time), seconds(withPlugin.get(title) ?? NaN)]),
  ]);
}

export function viteTable(size: number, times: ViteTimes): string {
  const update = (title: string, time: number): string[] => [title, seconds(time), against(time / times.with, 0.1)];
  return markdownTable([
    [`Vite, ${size} files`, "Time", "Share of the cold build"],
    ["Cold build, no plugin", seconds(times.without), "-"],
    ["Cold build, plugin", seconds(times.with), "-"],
    update("Added to a hot update of a file that uses marked code", times.user),
    update("Added to a hot update of the class that they all inline", times.callee),
  ]);
}
