// The property: by every route, a target ends as the ordinary call's value.
import { readFileSync } from "node:fs";
import { compile, formatDiagnostic, type Reported } from "../../test/support/compile.js";
import type { Files } from "../../test/support/memory-host.js";
import { modes } from "../../test/support/modes.js";
import { run } from "../../test/support/run.js";
import { FAMILIES, type Family } from "./families.js";
import { HOLDERS } from "./holders.js";
import { libraryOf, modelOf, programOf } from "./program.js";
import { ROUTES } from "./routes.js";
import { isPastLimit, type Trip } from "./trips.js";
import type { Verdict } from "./world.js";

export interface Failure {
  readonly route: string;
  readonly problems: readonly string[];
  /** The program and its library, before and after. */
  readonly listing: string;
}

const WORLD = readFileSync(new URL("world.ts", import.meta.url), "utf8");
const DIVIDER = "\n// ----\n";

/** Types that the plugin may decline to lay out. Any other diagnostic is a failure. */
const REFUSALS = [
  "placing/bad-embedding",
  "placing/copied-owner",
  "placing/mixed-classes",
  "placing/no-layout",
  "placing/unmarked-class",
];

export interface Journal {
  /** The placements that were checked. */
  runs: number;
  /** The routes that got a diagnostic in place of code. */
  readonly refused: string[];
  readonly failures: Failure[];
}

export async function travel(trip: Trip, routes = Object.keys(ROUTES)): Promise<Journal> {
  const journal: Journal = { runs: 0, refused: [], failures: [] };
  const compiles = (route: string, diagnostics: readonly Reported[], listing: string): boolean => {
    if (diagnostics.some(({ code }) => REFUSALS.includes(code))) journal.refused.push(route);
    else if (diagnostics.length > 0)
      journal.failures.push({ route, problems: diagnostics.map(formatDiagnostic), listing });
    return diagnostics.length === 0;
  };

  const within = (holders: readonly string[]): Family =>
    holders.reduce((inner, name, id) => HOLDERS[name]!(inner, id), FAMILIES[trip.family]!);
  const [family, published] = [within(trip.holders), within(trip.holders.slice(0, trip.published))];
  const mode = modes[trip.mode];
  const library = { "world.ts": WORLD, "library.ts": libraryOf(published) };
  const built = compile(library, { mode });
  if (!compiles("library", built.diagnostics(["library.ts"]), library["library.ts"])) return journal;
  const emitted = built.emit();
  const model = modelOf(family, published);

  const open = routes.filter((route) => !isPastLimit(trip, family, route));
  const programs = Object.fromEntries(open.map((route) => [`${route}.ts`, programOf(family, ROUTES[route]!)]));
  const compilation = compile(
    { ...(trip.form === "source" ? library : declarationsOf(emitted, trip.form)), "model.ts": model, ...programs },
    { mode, compilerOptions: { declaration: false } },
  );
  if (!compiles("model", compilation.diagnostics(["model.ts"]), model)) return journal;
  const shared = { ...emitted, ...compilation.emit(["model.ts"]) };
  for (const route of open) {
    const sources = [library["library.ts"], model, programs[`${route}.ts`]];
    if (!compiles(route, compilation.diagnostics([`${route}.ts`]), sources.join(DIVIDER))) continue;
    const files = { ...shared, ...compilation.emit([`${route}.ts`]) };
    const { output, error } = await run(files, { entry: `${route}.js`, format: mode.format });
    const unfinished: Verdict = { runs: 0, problems: [error ?? "The program never finished."] };
    const { runs, problems } = output[0] ? (JSON.parse(output[0]) as Verdict) : unfinished;
    journal.runs += runs;
    const listing = [...sources, ...["library", "model", route].map((name) => files[`${name}.js`])].join(DIVIDER);
    if (problems.length > 0) journal.failures.push({ route, problems, listing });
  }
  return journal;
}

function declarationsOf(emitted: Files, form: Trip["form"]): Files {
  const text = emitted["library.d.ts"]!;
  return {
    "world.d.ts": emitted["world.d.ts"]!,
    "library.d.ts": form === "published" ? text : text.replace(/^\/\/# placing=.*$/m, ""),
  };
}
