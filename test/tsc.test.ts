// The plugin under the real tspc, installed from the tarball.
import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import { originalPositionFor, sourceContentFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test, vi } from "vitest";
import { createProject, defaultCompilerOptions, plugin, type Toolchain, toolchains } from "./support/packed.js";
import { positionOf } from "./support/positions.js";

const vec = `/** @placing */
export function vec(x: number, y: number) {
  return { x: x * 7, y };
}
export const last = "last";
`;
const main = `import { place, slot } from "placing";
import { vec } from "./lib/vec.js";
export function step(target: { x: number; y: number }, by: number): void {
  place(target, vec(by, 2));
}
const target = place(slot(vec), vec(0, 0));
step(target, 3);
console.log("x", target.x);
`;
const sources = { "src/lib/vec.ts": vec, "src/main.ts": main };
const notAConstructor = "/** @placing */\nexport function one() {\n  return 1;\n}\n";
const mistyped = `${vec}export const wrong: number = "text";\n`;
const mistypedReport = "src/vec.ts(6,14): error TS2322: Type 'string' is not assignable to type 'number'.\n";
const clean = { ok: true, output: "" };
const ourError = { ok: false, output: expect.stringMatching(/^src\/one\.ts\([1-3],\d+\): error TS\d+: \[placing\//) };

describe.each(Object.keys(toolchains) as Toolchain[])("TypeScript %s", (toolchain) => {
  const projectOf = (files: Record<string, string>, compilerOptions = {}) =>
    createProject(files, { toolchain, compilerOptions });

  async function built(files: Record<string, string>, compilerOptions = {}) {
    const project = await projectOf(files, compilerOptions);
    expect(await project.tspc()).toEqual(clean);
    return project;
  }

  describe("output", () => {
    test("runs, and its pairs reach the .d.ts files", async () => {
      const project = await built(sources, { declaration: true });
      expect(await project.node("out/main.js")).toEqual({ ok: true, output: "x 21\n" });
      expect(project.read("out/lib/vec.d.ts")).toMatch(/export declare function vecUninit\(/);
      expect(project.read("out/lib/vec.d.ts")).toMatch(/export declare function vecInit\(/);
    });

    test("is only declarations under emitDeclarationOnly", async () => {
      const project = await built(sources, { declaration: true, emitDeclarationOnly: true });
      expect(project.read("out/lib/vec.d.ts")).toContain("vecInit");
      expect(project.has("out/lib/vec.js")).toBe(false);
    });

    test("still elides type imports, and has const enums and decorator metadata", async () => {
      const files = {
        "src/shapes.ts": "export interface Shape {}\n",
        "src/sizes.ts": "export const enum Size { Large = 40 + 2 }\n",
        "src/service.ts": "export class Service {}\n",
        "src/user.ts": `import { Shape } from "./shapes.js";
import { Size } from "./sizes.js";
import { Service } from "./service.js";
${vec}
const inject = (..._: unknown[]) => {};
@inject export class User { constructor(service: Service, shape: Shape, size = Size.Large) {} }
/** @placing */ export class Stats { @inject health!: number; }
`,
      };
      const project = await built(files, { experimentalDecorators: true, emitDecoratorMetadata: true });
      const code = project.read("out/user.js");
      expect(code).toContain("vecInit");
      expect(code.match(/^import .*/gm)).toEqual(['import { Service } from "./service.js";']);
      expect(code).toContain("size = 42");
      expect(code).toContain('"design:paramtypes", [Service, Object, Object]');
      expect(code).toContain('"design:type", Number');
    });

    test("passes through other plugins' source transformers", async () => {
      const shout = `exports.default = (program, config, { ts }) => (context) => (file) => {
        const visit = (node) => ts.isStringLiteral(node) && node.text === "last"
          ? ts.factory.createStringLiteral("LAST") : ts.visitEachChild(node, visit, context);
        return visit(file);
      };`;
      const files = { ...sources, "src/plain.ts": 'export const plain = "last";', "shout.cjs": shout };
      const project = await built(files, { plugins: [plugin, { transform: "./shout.cjs" }] });
      expect(project.read("out/lib/vec.js")).toContain("vecInit");
      expect(project.read("out/lib/vec.js")).toContain('"LAST"');
      expect(project.read("out/plain.js")).toContain('"LAST"');
    });

    test("never overwrites a JavaScript input", async () => {
      const source = vec.replaceAll(": number", "");
      const project = await projectOf({ "src/vec.js": source }, { allowJs: true, outDir: undefined });
      expect((await project.tspc()).output).toContain("would overwrite input file");
      expect(project.read("src/vec.js")).toBe(source);
    });

    test("is made without loading ts-morph", async () => {
      const spy = `exports.default = (program) => {
        const loaded = Object.keys(require.cache).join();
        console.log(loaded.includes("transformer.js"), loaded.includes("ts-morph"));
        return program;
      };`;
      const plugins = [plugin, { transform: "./spy.cjs", transformProgram: true }];
      const project = await projectOf({ ...sources, "spy.cjs": spy }, { plugins });
      expect(await project.tspc()).toEqual({ ok: true, output: "true false\n" });
    });
  });

  describe("diagnostics", () => {
    test.each(["--noEmit", "--noEmit --incremental", "--noCheck --incremental"])(
      "of ours fail the build under %s",
      async (flags) => {
        const project = await projectOf({ "src/one.ts": notAConstructor });
        expect(await project.tspc(...flags.split(" "))).toEqual(ourError);
      },
    );

    test("of ours stop all output under noEmitOnError", async () => {
      const project = await projectOf({ ...sources, "src/one.ts": notAConstructor }, { noEmitOnError: true });
      expect(await project.tspc()).toEqual(ourError);
      expect(project.has("out")).toBe(false);
    });

    test("of TypeScript's are at the user's lines, also when an incremental build replays them", async () => {
      const project = await projectOf({ "src/vec.ts": mistyped }, { incremental: true });
      expect(await project.tspc()).toEqual({ ok: false, output: mistypedReport });
      expect(await project.tspc()).toEqual({ ok: false, output: mistypedReport });
    });

    test("have their related information at the user's lines", async () => {
      const project = await projectOf({
        "src/vec.ts": `${vec}export function needs(one: number) {}\n`,
        "src/main.ts": 'import { needs } from "./vec.js";\nneeds();\n',
      });
      const { output } = await project.tspc("--noEmit", "--pretty");
      expect(stripVTControlCharacters(output)).toMatch(/src\/vec\.ts:6:23\s+6 export function needs/);
    });

    test("are not repeated for the generated pair", async () => {
      const project = await projectOf({ "src/vec.ts": vec.replace("y: number", "y: Missing") });
      const output = "src/vec.ts(2,35): error TS2304: Cannot find name 'Missing'.\n";
      expect(await project.tspc("--noEmit")).toEqual({ ok: false, output });
    });

    test("for a syntax error are TypeScript's own", async () => {
      const project = await projectOf({ "src/vec.ts": vec.replace("x * 7", "x *") });
      const output = "src/vec.ts(3,18): error TS1109: Expression expected.\n";
      expect(await project.tspc()).toEqual({ ok: false, output });
    });

    test("name an unknown plugin option, and none of ts-patch's", async () => {
      const entry = { ...plugin, name: "placing", import: "default", inline: false, inlin: true };
      const project = await projectOf(sources, { plugins: [entry] });
      const output = expect.stringMatching(/^error TS\d+: \[placing\/[^\n]*inlin\b[^\n]*\n$/);
      expect(await project.tspc()).toEqual({ ok: false, output });
    });

    test("say so when transformProgram is missing", async () => {
      const project = await projectOf(sources, { plugins: [{ transform: plugin.transform }] });
      const output = expect.stringContaining('Add "transformProgram": true');
      expect(await project.tspc()).toEqual({ ok: false, output });
    });
  });

  describe("source maps", () => {
    test.each([
      { options: { sourceMap: true }, prefix: "../src/" },
      { options: { sourceMap: true, inlineSources: true, sourceRoot: "/served" }, prefix: "/served/" },
      { options: { inlineSourceMap: true, inlineSources: true }, prefix: "../src/" },
    ])("point at the user's lines, inlined ones too, with $options", async ({ options, prefix }) => {
      const project = await built(sources, options);
      const code = project.read("out/main.js");
      const map = new TraceMap(
        options.inlineSourceMap
          ? Buffer.from(code.split("base64,")[1]!, "base64").toString()
          : project.read("out/main.js.map"),
      );
      const origin = (part: string) => originalPositionFor(map, positionOf(code, part));
      expect(origin('"x"')).toMatchObject({ source: `${prefix}main.ts`, ...positionOf(main, '"x"') });
      expect(origin("7")).toMatchObject({ source: `${prefix}lib/vec.ts`, line: 3 });
      expect(sourceContentFor(map, `${prefix}main.ts`)).toBe(options.inlineSources ? main : null);
      expect(sourceContentFor(map, `${prefix}lib/vec.ts`)).toBe(options.inlineSources ? vec : null);
    });

    test("of declarations point at the user's lines", async () => {
      const project = await built(sources, { declaration: true, declarationMap: true });
      const map = new TraceMap(project.read("out/lib/vec.d.ts.map"));
      expect(originalPositionFor(map, positionOf(project.read("out/lib/vec.d.ts"), "last"))).toMatchObject({
        source: "../../src/lib/vec.ts",
        ...positionOf(vec, "last"),
      });
    });

    test("of an outFile point at the user's lines", async () => {
      const files = { "src/a.ts": "const first = 1;\n", "src/vec.ts": vec.replaceAll("export ", "") };
      const ignoreDeprecations = toolchain === "6" ? "6.0" : undefined;
      const options = { module: "amd", outFile: "out/all.js", sourceMap: true, ignoreDeprecations };
      const project = await built(files, options);
      const code = project.read("out/all.js");
      const map = new TraceMap(project.read("out/all.js.map"));
      expect(code).toContain("vecInit");
      expect(originalPositionFor(map, positionOf(code, '"last"'))).toMatchObject({ source: "../src/vec.ts", line: 5 });
    });
  });

  describe("after an edit to only an inlined callee", () => {
    const edit = { "src/lib/vec.ts": vec.replace("x * 7", "x * 8") };

    test.each(["--incremental", "-b"])("%s emits its caller again", async (flag) => {
      const project = await projectOf(sources, { composite: true });
      // The second build has the signatures that let TypeScript skip a caller.
      for (const files of [sources, { "src/lib/vec.ts": `${vec}\n` }, edit]) {
        project.write(files);
        expect(await project.tspc(flag)).toEqual(clean);
      }
      expect((await project.node("out/main.js")).output).toBe("x 24\n");
    });

    test("--watch emits its caller again", async () => {
      const project = await projectOf(sources, { declaration: true });
      const watcher = project.spawnTspc("--watch", "--preserveWatchOutput");
      const closed = once(watcher, "close");
      let log = "";
      watcher.stdout.on("data", (chunk) => (log += chunk));
      const builds = (count: number) =>
        vi.waitFor(() => expect(log.split("Found 0 errors"), log).toHaveLength(count + 1), 60_000);
      try {
        await builds(1);
        project.write(edit);
        await builds(2);
        expect((await project.node("out/main.js")).output).toBe("x 24\n");
      } finally {
        watcher.kill();
        await closed;
      }
    });
  });

  test("a referenced project's pairs are there for its users", async () => {
    const config = (compilerOptions: object, references: object[] = []) =>
      JSON.stringify({
        compilerOptions: { ...defaultCompilerOptions, ...compilerOptions },
        include: ["src"],
        references,
      });
    const project = await projectOf({
      "tsconfig.json": config({}, [{ path: "lib" }]),
      "lib/tsconfig.json": config({ composite: true }),
      "lib/src/vec.ts": vec,
      "src/main.ts": `import { vecInit, vecUninit } from "../lib/out/vec.js";
/** @placing */
export function point(x: number) { return { x }; }
console.log(pointInit(pointUninit(), vecInit(vecUninit(), 1, 2).x).x);
`,
    });
    expect(await project.tspc("-b")).toEqual(clean);
    expect(await project.node("out/main.js")).toEqual({ ok: true, output: "7\n" });
  });

  test("inlined code keeps its own imports of declared modules", async () => {
    const asset = (name: string) => ({
      [`node_modules/${name}.asset/package.json`]: "{}",
      [`node_modules/${name}.asset/index.js`]: `exports.url = "${name}";`,
    });
    const project = await built({
      ...asset("one"),
      ...asset("two"),
      "node_modules/tool/package.json": "{}",
      "node_modules/tool/index.js": "module.exports = Object.create({ by: 10, scale(n) { return n * this.by; } });",
      "node_modules/tool/index.d.ts": "export function scale(n: number): number;",
      "src/declared.d.ts": `declare module "node:os" { export const EOL: string; }
declare module "*.asset" { export const url: string; }
`,
      "src/makers.ts": `import { EOL } from "node:os";
import { url } from "one.asset";
/** @placing */
export const line = () => ({ end: EOL });
/** @placing */
export const sprite = () => ({ url });
`,
      "src/main.ts": `import tool from "tool";
import { url } from "two.asset";
import { line, sprite } from "./makers.js";
const scaled = ({ end }: { end: string }) => tool.scale(end.length);
const run = () => [line().end.at(-1) === "\\n", sprite().url, url, scaled(line()) >= 10].join();
console.log(run());
`,
    });
    expect(await project.node("out/main.js")).toEqual({ ok: true, output: "true,one,two,true\n" });
  });

  // Oxc can't parse this, so it is no fixture.
  test("a cast that groups a sum still does once it is inlined", async () => {
    const project = await built({
      "src/main.ts": `/** @placing */
const scaled = (x: number, y: number) => ({ size: x + y as number * 2 });
const inlined = () => scaled(3, 9).size;
console.log(inlined());
export {};
`,
    });
    expect(await project.node("out/main.js")).toEqual({ ok: true, output: "24\n" });
  });

  test("JavaScript builds a marked class that it requires", async () => {
    const files = {
      "src/point.cjs":
        "/** @placing */\nclass Point {\n  constructor(x) { this.x = x; }\n}\nmodule.exports = { Point };\n",
      "src/whole.cjs": `const shapes = require("./point.cjs");
/** @placing */
function at(x) { return new shapes.Point(x); }
console.log(atInit(atUninit(), 2));
`,
      "src/main.cjs": `const { Point: Dot } = require("./point.cjs");
require("./whole.cjs");
/** @placing */
function at(x) { return new Dot(x); }
console.log(atInit(atUninit(), 1));
`,
    };
    const project = await built(files, { allowJs: true });
    expect(await project.node("out/main.cjs")).toEqual({ ok: true, output: "Point { x: 2 }\nPoint { x: 1 }\n" });
  });
});
