// After any series of edits, tspc's output must be that of a clean build, byte for byte.
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import {
  createProject,
  defaultCompilerOptions,
  installInto,
  plugin,
  tarball,
  temporaryFolder,
} from "./support/packed.js";

type Project = Awaited<ReturnType<typeof createProject>>;
type Files = Record<string, string>;

const switches = ["callee", "field", "constant", "mark", "owned", "option", "fault", "file", "moved"] as const;
/** The edits that are in force. */
type State = ReadonlySet<(typeof switches)[number]>;

const librarySources = (on: State): Files => ({
  "shape.ts": `export interface Point { x: number; y: number${on.has("field") ? "; label?: string" : ""} }\n`,
  "units.ts": `export const SCALE = ${on.has("constant") ? 3 : 2};\n`,
  "vec.ts": `${on.has("moved") ? "\n" : ""}import type { Point } from "./shape.js";
/** @placing */
export function vec(x: number, y: number): Point {
  return { x: x * ${on.has("callee") ? 8 : 7}, y };
}
`,
  "pair.ts": `/** ${on.has("mark") ? "@placing" : "Plain."} */
export function pair(a: number): { a: number } {
  return { a };
}
`,
  "holder.ts": `export class Handle { [Symbol.dispose](): void {} }
/** @placing */
export class Holder {
  /** ${on.has("owned") ? "@owned" : "Lent."} */
  handle = new Handle();
}
`,
  "index.ts": ["units", "vec", "pair", "holder"].map((name) => `export * from "./${name}.js";\n`).join(""),
});

const userSources = (on: State, library: string): Files => ({
  "step.ts": `import { place } from "placing";
import type { Point } from "${library}/shape.js";
import { SCALE, vec } from "${library}/index.js";
export function step(target: Point, by: number): void {
  place(target, vec(by * SCALE, 2));
}
`,
  "copy.ts": `import { place } from "placing";
export function copy(to: import("${library}/shape.js").Point, from: typeof to): void {
  place(to, from);
}
`,
  "sum.ts": `import { pair } from "${library}/index.js";\nexport const sum = (n: number): number => pair(n).a + 1;\n`,
  "hold.ts": `import { place, slot } from "placing";
import { Holder } from "${library}/holder.js";
export const hold = (): Holder => place(slot(Holder), new Holder());
`,
  "fault.ts": `/** @placing */\nexport function one() {\n  return ${on.has("fault") ? "1" : "{ one: 1 }"};\n}\n`,
  ...(on.has("file") && {
    "extra.ts": `import { vec } from "${library}/vec.js";\nexport const extra = (n: number): number => vec(n, n).x;\n`,
  }),
});

const under = (folder: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

function config(on: State, options: object, references: object[] = []): string {
  const plugins = [on.has("option") ? { ...plugin, inline: false } : plugin];
  const lib = ["es2022", "esnext.disposable"];
  const compilerOptions = { ...defaultCompilerOptions, lib, plugins, ...options };
  return JSON.stringify({ compilerOptions, include: ["src"], references });
}

const maps = { declaration: true, declarationMap: true, sourceMap: true, inlineSources: true };
const oneProject = (on: State, options: object = maps): Files => ({
  "tsconfig.json": config(on, options),
  ...under("src/lib", librarySources(on)),
  ...under("src", userSources(on, "./lib")),
});
const twoProjects = (on: State): Files => ({
  "tsconfig.json": config(on, { ...maps, composite: true }, [{ path: "lib" }]),
  "lib/tsconfig.json": config(on, { ...maps, composite: true }),
  ...under("lib/src", librarySources(on)),
  ...under("src", userSources(on, "../lib/out")),
});

/** The switches go on one at a time, so that no edit hides another, and then off in threes. The seed gives the order. */
function series(seed: number): State[] {
  const random = (): number => (seed = (seed * 48271) % 0x7fffffff);
  const shuffled = () =>
    switches
      .map((name) => ({ name, rank: random() }))
      .toSorted((a, b) => a.rank - b.rank)
      .map(({ name }) => name);
  const on = new Set<(typeof switches)[number]>();
  const states: State[] = [new Set()];
  for (const [index, name] of [...shuffled(), ...shuffled()].entries()) {
    if (!on.delete(name)) on.add(name);
    if (index < switches.length || (index + 1) % 3 === 0) states.push(new Set(on));
  }
  return states;
}

/** Touches only what differs, as an editor would. */
function edit(project: Project, files: Files): void {
  if (!("src/extra.ts" in files)) {
    // tsc never removes the output of a deleted file, with the plugin or without.
    for (const name of ["src/extra.ts", ...["js", "js.map", "d.ts", "d.ts.map"].map((end) => `out/extra.${end}`)])
      fs.rmSync(path.join(project.folder, name), { force: true });
  }
  const changed = Object.entries(files).filter(([name, text]) => !project.has(name) || project.read(name) !== text);
  project.write(Object.fromEntries(changed));
}

function outputOf(project: Project): Files {
  const names = fs.readdirSync(project.folder, { recursive: true, encoding: "utf8" });
  const outputs = names.filter((name) => /(^|[\\/])out[\\/].*\.(js|ts|map)$/.test(name));
  return Object.fromEntries(outputs.map((name) => [name, project.read(name)]));
}

/** It is made in another folder, so output that held a path would differ. */
async function cleanBuild(files: Files, ...flags: string[]) {
  const project = await createProject(files);
  const { output: printed } = await project.tspc(...flags);
  return { printed, output: outputOf(project) };
}

const SEED = 20_011;

describe.concurrent("a rebuild equals a clean build", { timeout: 600_000 }, () => {
  test("under --incremental and --watch", async () => {
    const [first = new Set(), ...rest] = series(SEED);
    const incremental = await createProject(oneProject(first));
    const watched = await createProject(oneProject(first));
    const watcher = watched.spawnTspc("--watch", "--preserveWatchOutput");
    const closed = once(watcher, "close");
    let log = "";
    for (const stream of [watcher.stdout, watcher.stderr]) stream.on("data", (chunk) => (log += chunk));
    try {
      await vi.waitFor(() => expect(log).toContain("Found 0 errors"), 120_000);
      expect(await incremental.tspc("--incremental")).toEqual({ ok: true, output: "" });
      for (const state of rest) {
        const files = oneProject(state);
        const label = [...state].join();
        for (const project of [incremental, watched]) edit(project, files);
        const [clean, { output: printed }] = await Promise.all([cleanBuild(files), incremental.tspc("--incremental")]);
        expect(clean.printed.includes("[placing/not-a-constructor]"), clean.printed).toBe(state.has("fault"));
        expect({ printed, output: outputOf(incremental) }, label).toEqual(clean);
        await vi.waitFor(() => {
          const report = log.slice(log.lastIndexOf("Starting"));
          expect(report, label).toContain(state.has("fault") ? clean.printed : "Found 0 errors");
          expect(outputOf(watched), label).toEqual(clean.output);
        }, 60_000);
      }
    } finally {
      watcher.kill();
      await closed;
    }
  });

  test("under -b, with a project reference", async () => {
    const project = await createProject({});
    for (const state of series(SEED + 1)) {
      const files = twoProjects(state);
      edit(project, files);
      const [clean, { output: printed }] = await Promise.all([cleanBuild(files, "-b"), project.tspc("-b")]);
      expect(clean.printed.includes("error"), clean.printed).toBe(state.has("fault"));
      expect({ printed, output: outputOf(project) }, [...state].join()).toEqual(clean);
    }
  });

  test("under -b, with a project that is only referred to through another", async () => {
    const config = (...references: string[]) =>
      JSON.stringify({
        compilerOptions: { ...defaultCompilerOptions, composite: true, plugins: [plugin] },
        references: references.map((name) => ({ path: `../${name}` })),
      });
    const files = (factor: number, field: string) => ({
      "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "app" }] }),
      "math/tsconfig.json": config(),
      "math/src/index.ts": 'export * from "./vec.js"; export type * from "./size.js";',
      "math/src/vec.ts": `/** @placing */ export function grown(x: number) { return { x: x * ${factor} }; }`,
      "math/src/size.ts": `export interface Size { width: number; ${field} }`,
      "engine/tsconfig.json": config("math"),
      "engine/src/index.ts": 'export * from "../../math/out/index.js";',
      "app/tsconfig.json": config("engine"),
      "app/src/index.ts": `import { place } from "placing"; import { grown, type Size } from "../../engine/out/index.js";
        export const size = () => grown(1).x;
        export const copy = (to: Size, from: Size): Size => place(to, from);`,
    });
    const project = await createProject(files(2, ""));
    expect(await project.tspc("-b")).toEqual({ ok: true, output: "" });
    for (const next of [files(3, ""), files(3, "depth: number")]) {
      edit(project, next);
      const [clean, { output: printed }] = await Promise.all([cleanBuild(next, "-b"), project.tspc("-b")]);
      expect({ printed, output: outputOf(project) }).toEqual(clean);
    }
    expect(project.read("app/out/index.js")).toMatch(/\* 3[^]*depth/);
  });

  test("under --incremental, after a callee's file is renamed", async () => {
    const files = (name: string) => ({
      [`src/${name}.ts`]: "/** @placing */ export function grown(x: number) { return { x: x * 2 }; }",
      "src/inner.ts": `export * from "./${name}.js";`,
      "src/outer.ts": 'export * from "./inner.js";',
      "src/main.ts": 'import { grown } from "./outer.js"; export const size = (n: number) => grown(n).x;',
    });
    const project = await createProject(files("old"));
    await project.tspc("--incremental", "--sourceMap");
    fs.rmSync(path.join(project.folder, "src/old.ts"));
    edit(project, files("renamed"));
    await project.tspc("--incremental", "--sourceMap");
    expect(JSON.parse(project.read("out/main.js.map")).sources).toContain("../src/renamed.ts");
  });
});

describe.concurrent("one build", { timeout: 300_000 }, () => {
  const main = `import { step } from "./step.js";
import { sum } from "./sum.js";
import { hold } from "./hold.js";
const point = { x: 0, y: 0 };
step(point, 3);
hold();
console.log(point.x, sum(1), "last");
`;
  const all: State = new Set(["mark", "owned"]);

  test.each([
    { isolatedModules: true, inlineSourceMap: true, inlineSources: true, incremental: true },
    { verbatimModuleSyntax: true, ...maps, mapRoot: "maps" },
  ])("runs, and names no folder of this machine, with %o", async (options) => {
    const project = await createProject({ ...oneProject(all, options), "src/main.ts": main });
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    expect(await project.node("out/main.js")).toEqual({ ok: true, output: "42 2 last\n" });
    const decoded = Object.values(outputOf(project)).map((text) =>
      text.replace(/base64,(.*)/, (_, data: string) => Buffer.from(data, "base64").toString()),
    );
    expect(decoded.join()).toContain("lib/vec.ts");
    expect(decoded.join()).not.toContain(path.basename(project.folder));
  });

  test("writes nothing under --noEmit", async () => {
    const project = await createProject(oneProject(all));
    expect(await project.tspc("--noEmit")).toEqual({ ok: true, output: "" });
    expect(project.has("out")).toBe(false);
  });

  const other = { transform: "./swap.cjs", transformProgram: true };
  test.each([
    ["before", [other, plugin]],
    ["after", [plugin, other]],
  ])("works with a source transformer, and a program transformer %s it", async (_, entries) => {
    const swap = `exports.default = (program, host, config, { ts }) => {
      const options = program.getCompilerOptions();
      const getSourceFile = (name, target) => {
        const file = program.getSourceFile(name);
        return file?.text.includes("step(point, 3)")
          ? ts.createSourceFile(name, file.text.replace("point, 3", "point, 4"), target) : file;
      };
      const own = { ...(host ?? ts.createCompilerHost(options)), getSourceFile };
      return ts.createProgram(program.getRootFileNames(), options, own);
    };`;
    const shout = `exports.default = (program, config, { ts }) => (context) => (file) => {
      const visit = (node) => ts.isStringLiteral(node) && node.text === "last"
        ? ts.factory.createStringLiteral("LAST") : ts.visitEachChild(node, visit, context);
      return visit(file);
    };`;
    const plugins = [...entries, { transform: "./shout.cjs" }];
    const files = { ...oneProject(all, { plugins }), "src/main.ts": main, "swap.cjs": swap, "shout.cjs": shout };
    const project = await createProject(files);
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    expect(await project.node("out/main.js")).toEqual({ ok: true, output: "56 2 LAST\n" });
  });

  test("with TypeScript 5.8 stops with one line that says why", async () => {
    const root = temporaryFolder();
    await installInto(root, [await tarball(), "typescript@5.8", "ts-patch@3"]);
    const project = await createProject(oneProject(all), { root });
    const output = expect.stringMatching(/^error TS\d+: \[placing\] .*5\.9.*5\.8\.\d+.*\n$/);
    expect(await project.tspc()).toEqual({ ok: false, output });
    expect(project.has("out")).toBe(false);
  });
});
