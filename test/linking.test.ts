// Inlining moves names between modules. A program must load and print as it does under a stock compiler.
import { describe, expect, test } from "vitest";
import { compile, formatDiagnostic } from "./support/compile.js";
import type { Files } from "./support/memory-host.js";
import { modes } from "./support/modes.js";
import { createProject } from "./support/packed.js";
import { run } from "./support/run.js";

const vec = (step = "0") => `/** @placing */ export class Vec { constructor(public x: number) {}
  /** @placing */ add(o: Vec): Vec { return new Vec(this.x + o.x + ${step}); } }`;
const maker = `import { Vec } from "./vec.js"; export function make(x: number) { return new Vec(x); }`;
const escaping = `function show(a: ReturnType<typeof make>) { const c = a.add(a).add(a); if (c.x > 0) console.log(Object.values(c)); }
  show(make(1));`;
const noisy = `export const enum Axis { X } export interface Options {} export const STEP = 9; console.log("loaded");`;
const stepping = `import { Vec } from "./vec.js";
  function step(a: Vec) { return a.add(new Vec(STEP)).x; } console.log(step(new Vec(1)));`;
const lateReader = {
  "sum.ts": `import type { Vec } from "./vec.js"; export function sum(a: Vec) { return a.add(a).add(a).x; }`,
  "main.ts": `import { sum } from "./sum.js"; import "./set-up.js"; import { Vec } from "./vec.js";
    console.log(sum(new Vec(1)));`,
};

const programs: Record<string, Files> = {
  "an import for types only, in a cycle": {
    "vec.ts": `import { Player } from "./player.js"; export const first = () => new Player();\n${vec()}`,
    "entity.ts": `import { Vec } from "./vec.js";
      export class Entity { last?: Vec; move(a: Vec) { const c = a.add(a); if (c.x < 0) this.last = c; return c.x; } }`,
    "player.ts": `import { Entity } from "./entity.js"; export class Player extends Entity {}`,
    "main.ts": `import { Entity } from "./entity.js"; import { Vec } from "./vec.js";
      console.log(new Entity().move(new Vec(1)));`,
  },
  "an import for types only, of a module with effects": {
    "vec.ts": `${vec()} console.log("vec");`,
    "move.ts": `import { Vec } from "./vec.js"; console.log("move"); export let last: Vec;
      export function move(a: Vec) { const c = a.add(a).add(a); last = c; return c.x; }`,
    "main.ts": `import { move } from "./move.js"; import { Vec } from "./vec.js"; console.log(move(new Vec(1)));`,
  },
  "an import that only a const enum still uses": {
    "noisy.ts": noisy,
    "main.ts": `import { Axis, STEP } from "./noisy.js"; ${stepping} console.log(Axis.X);`,
  },
  "an import that only an exported type still uses": {
    "noisy.ts": noisy,
    "main.ts": `import { Options, STEP } from "./noisy.js"; ${stepping} export type { Options };`,
  },
  "a class behind `export type *`": {
    "barrel.ts": `export type * from "./vec.js"; export { make } from "./make.js";`,
    "main.ts": `import { make } from "./barrel.js"; ${escaping}`,
  },
  "a class that is imported as a type and exported": {
    "barrel.ts": `import type { Vec } from "./vec.js"; export { Vec }; export { make } from "./make.js";`,
    "main.ts": `import { make, Vec } from "./barrel.js"; let unused: Vec; ${escaping}`,
  },
  "a type import that names a .ts file": {
    "types.ts": "export type N = number;",
    "main.ts": `import type { N } from "./types.ts"; import { make } from "./make.js"; ${escaping}`,
  },
  "a module that reads another's variable as it loads": {
    "settings.ts": "export let quality = 1; export function setQuality(to: number) { quality = to; }",
    "set-up.ts": `import { setQuality } from "./settings.js"; setQuality(5);`,
    "vec.ts": `import { quality } from "./settings.js"; export const STEP = quality;\n${vec("STEP")}`,
    ...lateReader,
  },
  "a module that reads a global as it loads": {
    "set-up.ts": "export {}; declare global { var width: number } globalThis.width = 800;",
    "vec.ts": `export const STEP = width;\n${vec("STEP")}`,
    ...lateReader,
  },
  "a global that nothing declares, beside an inlined local of its name": {
    "main.js": `import { Vec } from "./vec.js"; globalThis["wid" + "th"] = 100;
      function wrap(p) { return p.x % width; }
      function area(p) { const width = p.x * 2; return width * p.x; }
      function both() { const p = new Vec(70).add(new Vec(60)); return [area(p), wrap(p)]; }
      console.log(both());`,
  },
  "a global and a function's name that JavaScript assigns": {
    "main.js": `import { Vec } from "./vec.js"; globalThis.score = 0;
      function mode() { return "first"; }
      function hit(p) { score += p.x; mode = () => "second"; return 1; }
      function show(fn, before, _) { console.log(fn(), before); }
      function play() { show(mode, score, hit(new Vec(1).add(new Vec(1)))); }
      play();`,
  },
  "a namespace's variable that an argument assigns, and its function that uses `this`": {
    "hooks.ts": `export namespace Hooks { export let hit = (x: number) => "old " + x; }
      export const STEP = 3; export function own(this: { STEP: number }) { return this.STEP; }`,
    "use.ts": `import * as hooks from "./hooks.js"; import type { Vec } from "./vec.js";
      export function use(p: Vec) { return p.x + hooks.own(); }`,
    "main.ts": `import { Hooks } from "./hooks.js"; import { use } from "./use.js"; import { Vec } from "./vec.js";
      function swap() { Hooks.hit = (x) => "new " + x; return new Vec(2); }
      function play(a: Vec) { console.log(Hooks.hit(a.add(swap()).x), use(a.add(a))); }
      play(new Vec(1));`,
  },
  "a function that has a `call` of its own": {
    "main.ts": `import { Vec } from "./vec.js";
      const remote = { send: Object.assign((x: number) => "sent " + x, { call: () => "called" }) };
      const next = () => (console.log("next"), new Vec(2));
      function play(a: Vec) { console.log(remote.send(a.add(a).x), remote.send(a.add(next()).x)); }
      play(new Vec(1));`,
  },
};

describe.each(["standard", "legacy"] as const)("%s", (name) => {
  const mode = modes[name];
  test.each(Object.entries(programs))("%s", async (_, own) => {
    const files = { "vec.ts": vec(), "make.ts": maker, ...own };
    const compiled = compile(files, { mode });
    expect(compiled.diagnostics().map(formatDiagnostic)).toEqual([]);
    const expected = await run(compile(files, { mode, plugin: false }).emit(), mode);
    expect(expected).toEqual({ output: expect.arrayContaining([expect.any(String)]) });
    expect(await run(compiled.emit(), mode)).toEqual(expected);
  });
});

test.each([
  ["import type", "export const UP = Object.freeze(new Vec(1)), axes = [{ UP }, new Float64Array(4)];"],
  ["import type", "let first = 1; export const UP = { x: first };"],
  ["import", "export const UP = new Vec(Math.sqrt(2)); Object.freeze(UP);"],
])("inlined code may load a module that the caller has by `%s`: %s", (keywords, declarations) => {
  const files = {
    "vec.ts": `${vec("UP.x")} ${declarations}`,
    "sum.ts": `${keywords} { Vec${keywords === "import" ? ", UP" : ""} } from "./vec.js";
      /** @noalloc */ export function sum(a: Vec) { return a.add(a).x; }`,
  };
  expect(compile(files).diagnostics().map(formatDiagnostic)).toEqual([]);
});

test("imports of JSON, and `import = require`, keep loading", { timeout: 120_000 }, async () => {
  const files = {
    "src/level.json": "{}",
    "src/vec.mts": vec(),
    "src/make.mts": maker.replace("vec.js", "vec.mjs"),
    "src/noisy.cts": `console.log("loaded"); export function first(p: { x: number }) { return p.x; }`,
    "src/main.mts": `import level from "./level.json" with { type: "json" };
      import noisy = require("./noisy.cjs");
      import { make } from "./make.mjs";
      function ignoring(p: { x: number }, _: unknown) { return p.x; }
      function both(a: ReturnType<typeof make>) { return ignoring(a.add(a), level) + noisy.first(a.add(a)); }
      console.log(both(make(1))); ${escaping}`,
  };
  const project = await createProject(files, { compilerOptions: { resolveJsonModule: true } });
  expect(await project.tspc()).toEqual({ ok: true, output: "" });
  expect((await project.node("--no-warnings", "out/main.mjs")).output).toBe("loaded\n4\n[ 3 ]\n");
});
