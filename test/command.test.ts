import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { type CompilerName, compilers, contentsOf, installedWith, placing } from "./support/command.js";
import { checkout, createProject, defaultCompilerOptions, type ProjectOptions } from "./support/packed.js";

const vec = `import { placing } from "placing";
@placing
export class Vec {
  constructor(readonly x: number, readonly y: number) {}
  @placing scale(k: number): Vec {
    if (k < 0) throw new Error("negative");
    return new Vec(this.x * k, this.y * k);
  }
}
`;
const main = `import { place, slot } from "placing";
import { Vec } from "./vec.js";
export const kept: Vec[] = [];
export function step(v: Vec, k: number): number {
  place(v, v.scale(k));
  kept.push(v.scale(3));
  return v.scale(2).x;
}
console.log(step(place(slot(Vec), new Vec(1, 2)), 5));
`;
const sources = { "src/vec.ts": vec, "src/main.ts": main };
const quiet = { code: 0, stdout: "", stderr: "" };

async function project(compiler: CompilerName, files: Record<string, string>, options: ProjectOptions = {}) {
  const made = await createProject(files, { ...options, root: await installedWith(compiler) });
  return { ...made, placing: (...args: string[]) => placing(made.folder, args) };
}

describe.each(compilers)("with TypeScript %s", (compiler) => {
  test("build writes code that runs, with types, and maps that lead to the callee's line", async () => {
    const compilerOptions = { declaration: true, declarationMap: true, sourceMap: true, noEmitOnError: true };
    const app = await project(
      compiler,
      { ...sources, "src/main.ts": `${main}step(kept[0]!, -1);` },
      { compilerOptions },
    );
    expect(await app.placing("build")).toEqual(quiet);
    const { output } = await app.node("--enable-source-maps", "out/main.js");
    expect(output).toMatch(/^10\n/);
    expect(output).toMatch(/Error: negative\n.*src.vec\.ts:6:\d+\)\n.*src.main\.ts:10:/);
    expect(app.read("out/main.js")).not.toContain("place(");
    expect(app.read("out/vec.d.ts")).toMatch(/scaleInit[^]*\n\/\/# placing=2 .*\n\/\/# sourceMappingURL=/);
    expect(Object.values(contentsOf(path.join(app.folder, "out"))).join()).not.toContain(app.folder);
  });

  test("errors are at the user's lines, and a failed build writes nothing", async () => {
    const broken = `${vec}// 😀 é\nexport const né: string = Vec.newUninit();\n/** @placing */\nexport function one() { return 1; }\n`;
    const app = await project(compiler, { ...sources, "src/vec.ts": broken, "out/main.js": "old" });
    const before = contentsOf(app.folder);
    const { code, stdout } = await app.placing("build");
    expect(code).toBe(1);
    expect(stdout.trimEnd().split("\n")).toEqual([
      expect.stringMatching(/^src\/vec\.ts\(11,14\): error TS2322: /),
      expect.stringMatching(/^src\/vec\.ts\(13,17\): error TS770001: \[placing\/not-a-constructor\]/),
    ]);
    expect(contentsOf(app.folder)).toEqual(before);
  });

  test("referenced projects are built first, and check writes none of them", async () => {
    const config = (extra: object, references: string[] = []) =>
      JSON.stringify({
        compilerOptions: { ...defaultCompilerOptions, lib: ["es2023", "dom"], ...extra },
        include: ["src"],
        references: references.map((name) => ({ path: name })),
      });
    const app = await project(compiler, {
      "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "app" }] }),
      "lib/tsconfig.json": config({ composite: true }),
      "lib/src/vec.ts": vec,
      "app/tsconfig.json": config({ composite: true }, ["../lib"]),
      "app/src/main.ts": main.replace("./vec.js", "../../lib/out/vec.js"),
    });
    const before = contentsOf(app.folder);
    expect(await app.placing("check")).toEqual(quiet);
    expect((await app.placing("explain", "app/src/main.ts")).stdout).toContain("5:12 v.scale placed: inlined");
    expect(contentsOf(app.folder)).toEqual(before);
    expect(await app.placing("build")).toEqual(quiet);
    expect(await app.node("app/out/main.js")).toEqual({ ok: true, output: "10\n" });
    expect(app.read("app/out/main.js")).toContain("* k");
  });
});

describe("the command", () => {
  test("has help, a version, and the usual exit codes", async () => {
    const app = await project("none", sources);
    const { version } = JSON.parse(fs.readFileSync(path.join(checkout, "package.json"), "utf8"));
    expect(await app.placing("--version")).toEqual({ ...quiet, stdout: `${version}\n` });
    expect(await app.placing("--help")).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/init[^]*build[^]*check[^]*expand[^]*explain/),
    });
    for (const args of [[], ["biuld"], ["build", "--fast"], ["expand"]])
      expect(await app.placing(...args)).toMatchObject({ code: 2, stdout: "" });
  });

  test.each([
    ["a missing tsconfig", {}, ["build", "-p", "none.json"], /none\.json does not exist/],
    ["a broken tsconfig", { "tsconfig.json": '{\n"compilerOptions": {' }, ["check"], /tsconfig\.json:2: '}' expected/],
    ["a missing base", { "tsconfig.json": '{ "extends": "./gone.json" }' }, ["build"], /gone\.json/],
    [
      "an old TypeScript",
      { "node_modules/typescript/package.json": '{ "version": "4.9.5" }' },
      ["build"],
      /TypeScript 4\.9\.5 is not supported/,
    ],
    ["a missing file", {}, ["expand", "src/gone.ts"], /src\/gone\.ts does not exist/],
    [
      "nesting that can't be parsed",
      { "src/deep.ts": `export const a = ${"(".repeat(20_000)}1${")".repeat(20_000)};` },
      ["check"],
      /deep\.ts is nested too deeply/,
    ],
    [
      "nesting that can't be bound",
      { "src/deep.ts": `declare const a: any;\nexport const b = a${".b()".repeat(5000)};` },
      ["check"],
      /^src\/deep\.ts:2: \[placing\/too-large\].*[^\]]$/,
    ],
  ])("names %s in one line", async (_name, files, args, cause) => {
    const app = await project("none", { ...sources, ...files });
    const { code, stderr } = await app.placing(...args);
    expect({ code, lines: stderr.trimEnd().split("\n") }).toEqual({ code: 1, lines: [expect.stringMatching(cause)] });
  });

  test("a build that can't write all of its output takes back the rest", async () => {
    const app = await project("none", { ...sources, "out/vec.js": "old", "out/main.js/in-the-way": "" });
    const before = contentsOf(app.folder);
    expect(await app.placing("build")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("out/main.js can't be written"),
    });
    expect(contentsOf(app.folder)).toEqual(before);
  });

  test("an incremental build after it doesn't trust its old record", async () => {
    const app = await project("5.9", sources, { compilerOptions: { incremental: true } });
    const file = path.join(app.folder, "src/vec.ts");
    await app.tspc();
    fs.writeFileSync(file, vec.replace("this.x * k", "42"));
    expect(await app.placing("build")).toEqual(quiet);
    fs.writeFileSync(file, vec);
    await app.tspc();
    expect(await app.node("out/main.js")).toEqual({ ok: true, output: "10\n" });
  });

  test("expand prints the result, and a difference that is coloured on request", async () => {
    const app = await project("7", sources);
    expect((await app.placing("expand", "src\\vec.ts")).stdout).toMatch(
      /scale\(k: number\): Vec[^]*scaleInit\(slot, k/,
    );
    const diff = ["expand", "--diff", "src/main.ts"];
    expect((await app.placing(...diff)).stdout).toMatch(/^-    place\(v, v\.scale\(k\)\);$[^]*^\+.*v\.x \* k/m);
    expect((await placing(app.folder, diff, { FORCE_COLOR: "1" })).stdout).toContain("\x1b[32m+");
    expect((await placing(app.folder, diff, { FORCE_COLOR: "1", NO_COLOR: "1" })).stdout).not.toContain("\x1b");
  });

  test("explain gives each marked call's fate", async () => {
    const app = await project("7", sources);
    expect((await app.placing("explain", "src/main.ts")).stdout).toContain(
      'src/main.ts:6:13 v.scale allocated: passed to "kept.push"\n',
    );
    expect(JSON.parse((await app.placing("explain", "--json", "src/main.ts")).stdout)).toMatchObject([
      { file: "src/main.ts", line: 5, column: 12, callee: "v.scale", outcome: "placed" },
      { line: 6, outcome: "allocated", reason: 'passed to "kept.push"' },
      { line: 7, outcome: "frame" },
      { line: 9, callee: "Vec", outcome: "placed" },
    ]);
  });
});
