import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { publint } from "publint";
import { describe, expect, test } from "vitest";
import {
  checkout,
  createProject,
  installed,
  installInto,
  mustRun,
  run,
  tarball,
  temporaryFolder,
  toolchains,
} from "./support/packed.js";

const placesPlainData = `
import { place, placing, slot } from "placing";
@placing class Point {
  constructor(readonly x: number, readonly y: number) {}
}
console.log(place(slot(Point), new Point(1, 2)).y);
`;

async function bundle(code: string, folder: string) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: code, resolveDir: folder },
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    write: false,
    metafile: true,
    logLevel: "error",
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  return { text: outputFiles[0]!.text, fromRuntime: inputs.filter((name) => name.includes("node_modules/placing/")) };
}

describe("the tarball", () => {
  test("is clean under publint", async () => {
    const bytes = new Uint8Array(fs.readFileSync(await tarball()));
    const { messages } = await publint({ pack: { tarball: bytes.buffer }, level: "warning" });
    expect(messages).toEqual([]);
  });

  test("has the right types under every module resolution", async () => {
    const attw = path.join(checkout, "node_modules/@arethetypeswrong/cli/dist/index.js");
    const outcome = await run(process.execPath, [attw, await tarball(), "--no-definitely-typed"], checkout);
    expect(outcome).toMatchObject({ ok: true, output: expect.stringContaining("No problems found") });
  });

  test("holds the build, the licence and no sources", async () => {
    const names = fs.readdirSync(path.join(await installed(), "node_modules/placing"));
    expect(names.filter((name) => name !== "README.md").sort()).toEqual(["LICENSE", "dist", "editor", "package.json"]);
  });
});

describe.each([
  { type: "module", load: (entry: string) => `await import("${entry}")` },
  { type: "commonjs", load: (entry: string) => `require("${entry}")` },
] as const)("in a package of type $type", ({ type, load }) => {
  test("every entry loads", async () => {
    const script = `console.log(
      typeof (${load("placing")}).place,
      typeof (${load("placing/transformer")}).default,
      (${load("placing/core")}).expandSource("let a = 1;").code,
    );`;
    const project = await createProject({ "main.js": script }, { type });
    expect(await project.node("main.js")).toEqual({ ok: true, output: "function function let a = 1;\n" });
  });

  test("a string's import of placing finds the packed types", async () => {
    const script = `console.log((${load("placing/core")}).expandSource(${JSON.stringify(placesPlainData)}).code);`;
    const project = await createProject({ "main.js": script }, { type });
    expect(await project.node("main.js")).toEqual({ ok: true, output: expect.stringContaining("newUninit") });
  });

  test("the runtime's types check without esnext.disposable", async () => {
    const main = `import { Box } from "placing";\nconst box: Box<number> = Box.new(1);\nbox[Symbol.dispose]();\n`;
    const compilerOptions = { lib: ["es2020"], skipLibCheck: false, plugins: [] };
    const project = await createProject({ "src/main.ts": main }, { type, compilerOptions });
    expect(await project.tspc("--noEmit")).toEqual({ ok: true, output: "" });
  });

  test("code built without the plugin throws the set-up hint", async () => {
    const project = await createProject({ "src/main.ts": placesPlainData }, { type, compilerOptions: { plugins: [] } });
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    const { ok, output } = await project.node("out/main.js");
    expect(ok).toBe(false);
    expect(output).toMatch(/PlacingError: .*"transform": "placing\/transformer", "transformProgram": true/);
  });
});

describe("the runtime", () => {
  test("is under 2 kB, minified and gzipped, with all that generated code imports", async () => {
    const { text } = await bundle('export * from "placing"; export * from "placing/internal";', await installed());
    expect(gzipSync(text).length).toBeLessThan(2000);
  });

  test("keeps its private fields native", async () => {
    const { text } = await bundle('export { Box } from "placing";', await installed());
    expect(text).toMatch(/this\.#\w/);
  });

  test("tree-shakes by export", async () => {
    const root = await installed();
    expect((await bundle('export { Box } from "placing";', root)).text).not.toContain("transformProgram");
    const parts = { Box: "placing$open", Rc: "clone(", Pool: "placing$take" };
    for (const name of Object.keys(parts)) {
      const { text } = await bundle(`export { ${name} } from "placing";`, root);
      expect(Object.entries(parts).filter(([, sign]) => text.includes(sign))).toEqual([[name, expect.anything()]]);
    }
    expect((await bundle('export { place } from "placing";', root)).text).not.toContain("dispose");
    expect((await bundle('export { PlacingError } from "placing";', root)).fromRuntime).toContainEqual(
      expect.stringContaining("error.js"),
    );
    expect((await bundle('import { Box, place } from "placing";', root)).text).toBe("");
  });

  test("is absent from a bundle that only places plain data", async () => {
    const project = await createProject({ "src/main.ts": placesPlainData });
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    const { text, fromRuntime } = await bundle('import "./out/main.js";', project.folder);
    expect(fromRuntime).toEqual([]);
    project.write({ "bundle.js": text });
    expect(await project.node("bundle.js")).toEqual({ ok: true, output: "2\n" });
  });
});

test("the package installs and works from a git URL", async () => {
  // A repository of the working tree, so that this covers uncommitted changes as the other tests do.
  const repository = temporaryFolder();
  const git = (...args: string[]) => mustRun("git", ["--git-dir", path.join(repository, ".git"), ...args], checkout);
  await mustRun("git", ["init", "--quiet"], repository);
  await git("--work-tree", checkout, "add", ".");
  await git("-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "--no-gpg-sign", "-m", "Snapshot");

  const root = temporaryFolder();
  await installInto(root, [`git+${pathToFileURL(repository).href}`, ...toolchains["5.9"]]);
  const project = await createProject({ "src/main.ts": placesPlainData }, { root });
  expect(await project.tspc()).toEqual({ ok: true, output: "" });
  expect(await project.node("out/main.js")).toEqual({ ok: true, output: "2\n" });
});
