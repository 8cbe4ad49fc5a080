// What the plugin adds to a build. docs/compile-time.md has the method.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { format, resolveConfig } from "prettier";
import { median } from "simple-statistics";
import { describeMachine } from "../report/machine.js";
import { type Build, builds, type Cost, measure } from "./builds.js";
import { type Kind, kinds, writeProject } from "./project.js";
import { buildTable, growth, type Row, viteTable, watchTable } from "./report.js";
import { measureVite } from "./vite.js";
import { measureWatch } from "./watch.js";

const { values } = parseArgs({
  options: {
    sizes: { type: "string", default: "100,1000" },
    rounds: { type: "string", default: "3" },
    write: { type: "boolean", default: false },
  },
});
const sizes = values.sizes.split(",").map(Number);
const rounds = Number(values.rounds);
if (![...sizes, rounds].every((count) => Number.isInteger(count) && count > 0))
  throw new Error("--sizes and --rounds take whole numbers above 0, as in --sizes 100,1000 --rounds 3.");

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "placing-compile-")));
const folderOf = (size: number, kind: Kind): string => path.join(root, `${size}-${kinds.indexOf(kind)}`);

/** The builds take turns, so that a change in the machine's speed falls on all of them. */
function measureSize(size: number): Row[] {
  const samples = new Map<string, Cost[]>();
  for (const kind of kinds) writeProject(folderOf(size, kind), size, kind);
  // The two unmarked projects differ by two lines, so one baseline serves both.
  const baselineOf = (kind: Kind): Kind => (kind === "a tenth marked" ? kind : "nothing marked");
  const take = (kind: Kind, build: Build): void => {
    const cost = measure(folderOf(size, kind), builds[build]);
    samples.set(kind + build, [...(samples.get(kind + build) ?? []), cost]);
  };
  take("a tenth marked", "tsc");
  for (let round = 0; round < rounds; round++) {
    console.error(`${size} files, round ${round + 1} of ${rounds}`);
    for (const kind of kinds) {
      if (baselineOf(kind) === kind) take(kind, "without");
      take(kind, "with");
    }
  }
  const middle = (kind: Kind, build: Build): Cost => {
    const of = (figure: keyof Cost): number => median((samples.get(kind + build) ?? []).map((cost) => cost[figure]));
    return { seconds: of("seconds"), megabytes: of("megabytes") };
  };
  const timeRatio = (kind: Kind): number => {
    const baseline = samples.get(`${baselineOf(kind)}without`) ?? [];
    const withPlugin = samples.get(`${kind}with`) ?? [];
    return median(withPlugin.map(({ seconds }, round) => seconds / (baseline[round]?.seconds ?? NaN)));
  };
  return kinds.map((kind) => ({
    size,
    kind,
    timeRatio: timeRatio(kind),
    costs: {
      tsc: samples.has(`${kind}tsc`) ? middle(kind, "tsc") : undefined,
      without: middle(baselineOf(kind), "without"),
      with: middle(kind, "with"),
    },
  }));
}

async function writePage(figures: string): Promise<void> {
  const filepath = path.join(import.meta.dirname, "../../docs/compile-time.md");
  const between = /(?<=<!-- figures:start -->)[^]*(?=<!-- figures:end -->)/;
  const text = fs.readFileSync(filepath, "utf8");
  if (!between.test(text)) throw new Error(`${filepath} has lost the markers round its figures.`);
  const page = text.replace(between, () => `\n\n${figures}\n\n`);
  fs.writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
}

try {
  // The first run of tspc patches the compiler and caches the result.
  measure(root, [...builds.with.slice(0, 1), "--version"]);
  const rows = sizes.flatMap(measureSize);
  const largest = Math.max(...sizes);
  const marked = folderOf(largest, "a tenth marked");
  const figures = [
    `Measured on ${describeMachine()}, Node ${process.versions.node}. Runs for each median: ${rounds}.`,
    buildTable(rows),
    growth(rows),
    watchTable(largest, await measureWatch(marked, builds.without), await measureWatch(marked, builds.with)),
    viteTable(largest, measureVite(marked)),
  ].join("\n\n");
  console.log(figures);
  if (values.write) await writePage(figures);
} finally {
  fs.rmSync(root, { recursive: true, force: true });
}
