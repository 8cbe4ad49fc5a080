import fs from "node:fs";
import path from "node:path";
import { parse } from "jsonc-parser";
import { describe, expect, test } from "vitest";
import { contentsOf, installedWith, placing } from "./support/command.js";
import { checkout, mustRun, plugin, tarball, temporaryFolder, writeFiles } from "./support/packed.js";

const editor = { name: "placing/editor" };

describe("in an empty folder, the README's example runs after install and init", () => {
  const example = /^```ts\r?\n(.*?)^```/ms.exec(fs.readFileSync(path.join(checkout, "README.md"), "utf8"))![1]!;
  const expected = [...example.matchAll(/\/\/ => (.*)$/gm)].map((match) => `${match[1]}\n`).join("");

  async function start(tool: string) {
    const folder = temporaryFolder();
    await mustRun(
      "npm",
      ["install", "--prefix", ".", "--prefer-offline", "--no-audit", "--no-fund", await tarball(), tool],
      folder,
    );
    await mustRun("npx", ["placing", "init"], folder);
    writeFiles(folder, { "src/main.ts": example });
    return folder;
  }

  test("with TypeScript 7", async () => {
    const folder = await start("typescript@7");
    await mustRun("npm", ["run", "build"], folder);
    expect(await mustRun(process.execPath, ["dist/main.js"], folder)).toBe(expected);
  });

  test("with Vite, in a worker", async () => {
    const folder = await start("vite@8");
    writeFiles(folder, { "src/work.ts": example, "src/main.ts": 'new Worker(new URL("./work.ts", import.meta.url));' });
    await mustRun("npx", ["vite", "build"], folder);
    const bundle = fs.readdirSync(path.join(folder, "dist/assets")).find((name) => name.startsWith("work"));
    expect(await mustRun(process.execPath, [`dist/assets/${bundle}`], folder)).toBe(expected);
  });

  test("with Vite", async () => {
    const folder = await start("vite@8");
    await mustRun("npx", ["vite", "build"], folder);
    const [bundle] = fs.readdirSync(path.join(folder, "dist/assets"));
    // Vite's own preamble asks the page whether it can preload modules.
    const page = "globalThis.document = { createElement: () => ({ relList: { supports: () => true } }) };";
    expect(
      await mustRun(
        process.execPath,
        ["-e", page + fs.readFileSync(path.join(folder, "dist/assets", bundle!))],
        folder,
      ),
    ).toBe(expected);
  });
});

async function initialised(files: Record<string, string | Buffer>) {
  const folder = fs.mkdtempSync(path.join(await installedWith("none"), "project-"));
  writeFiles(folder, { "src/main.ts": "export {};", ...files } as Record<string, string>);
  const before = contentsOf(folder);
  const outcome = await placing(folder, ["init"]);
  return {
    folder,
    before,
    outcome,
    read: (name: string, encoding: BufferEncoding = "utf8") => fs.readFileSync(path.join(folder, name), encoding),
  };
}

test("comments, line ends and the encoding of a tsconfig are kept, and a second run changes nothing", async () => {
  const text = '\ufeff{\r\n\t// Mine.\r\n\t"compilerOptions": {\r\n\t\t"strict": true, /* Too. */\r\n\t},\r\n}\r\n';
  const { folder, read } = await initialised({ "tsconfig.json": Buffer.from(text, "utf16le") });
  const edited = read("tsconfig.json", "utf16le");
  expect(edited).toMatch(/^\ufeff\{\r\n\t\/\/ Mine\.[^]*"strict": true, \/\* Too\. \*\//);
  expect(edited).not.toMatch(/[^\r]\n/);
  expect(parse(edited.slice(1)).compilerOptions).toEqual({ strict: true, plugins: [plugin, editor] });
  const once = contentsOf(folder);
  expect(await placing(folder, ["init"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Nothing to change."),
  });
  expect(contentsOf(folder)).toEqual(once);
});

test("inherited plugins stay", async () => {
  const { read } = await initialised({
    "base.json": '{ "compilerOptions": { "plugins": [{ "name": "other" }] } }',
    "tsconfig.json": '{ "extends": "./base.json" }',
  });
  expect(parse(read("tsconfig.json")).compilerOptions.plugins).toEqual([{ name: "other" }, plugin, editor]);
});

test("a project from Vite's template gets the plugin, and checks its types with it", async () => {
  const { read } = await initialised({
    "package.json": JSON.stringify({
      type: "module",
      scripts: { build: "tsc -b && vite build" },
      devDependencies: { vite: "8" },
    }),
    "tsconfig.json": '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
    "tsconfig.app.json": '{ "compilerOptions": { "noEmit": true }, "include": ["src"] }',
    "vite.config.ts":
      "import { defineConfig } from 'vite'\nimport react from 'react'\n\nexport default defineConfig({\n  plugins: [react()],\n})\n",
  });
  expect(read("vite.config.ts")).toContain("import react from 'react'\nimport placing from 'placing/vite'\n");
  expect(read("vite.config.ts")).toContain("plugins: [placing(), react()],");
  expect(parse(read("tsconfig.app.json")).compilerOptions.plugins).toContainEqual(plugin);
  expect(parse(read("package.json")).scripts).toEqual({ build: "placing check && vite build" });
});

test("a plain tsc, which skips the projects that it refers to, still writes nothing", async () => {
  const { read } = await initialised({
    "package.json": JSON.stringify({ scripts: { build: "tsc && vite build", all: "tsc -b" } }),
    "tsconfig.json":
      '{ "compilerOptions": { "noEmit": true }, "include": ["src"], "references": [{ "path": "./node.json" }] }',
    "node.json": '{ "compilerOptions": { "composite": true }, "include": ["tool.ts"] }',
    "src/main.ts": "",
    "tool.ts": "",
  });
  expect(parse(read("package.json")).scripts).toEqual({ build: "placing check && vite build", all: "placing build" });
});

test("a new tsconfig names Node's types for a TypeScript that needs it", async () => {
  const { read } = await initialised({
    "node_modules/typescript/package.json": '{ "version": "7.0.2" }',
    "node_modules/@types/node/package.json": '{ "version": "20.0.0" }',
  });
  expect(parse(read("tsconfig.json")).compilerOptions.types).toEqual(["node"]);
});

test("a jsconfig, with which a build writes nothing, gets advice", async () => {
  const { outcome } = await initialised({ "package.json": "{}", "jsconfig.json": "{}", "main.js": "" });
  expect(outcome.stdout).toContain('"noEmit": false');
});

test("every way to run tsc is replaced or pointed out, and so is Jest", async () => {
  const scripts = {
    build: "npx tsc",
    env: "cross-env A=1 tsc -p lib",
    start: "tsc; node dist/main.js",
    watch: 'concurrently "tsc -w" "node --watch dist"',
    other: "vue-tsc && tsc-alias && npm run build:tsc",
  };
  const { read, outcome } = await initialised({
    "package.json": JSON.stringify({ scripts, devDependencies: { jest: "30" } }),
  });
  expect(parse(read("package.json")).scripts).toEqual({
    ...scripts,
    build: "npx placing build",
    env: "cross-env A=1 placing build -p lib",
    start: "placing build; node dist/main.js",
  });
  expect(outcome.stdout.match(/script "\w+" skips/g)).toEqual(['script "watch" skips']);
  expect(outcome.stdout).toContain('"placing/jest"');
});

test("tsc is replaced before another command, and with a project that it names", async () => {
  const cases = [
    ["tsc && vite build", "placing check && vite build"],
    ["tsc  ||  exit 1", "placing check  ||  exit 1"],
    ["tsc ; tsc --noEmit && vite build", "placing check ; placing check && vite build"],
    ["tsc -p lib --noEmit && vite build", "placing check -p lib && vite build"],
    ["tsc -p lib && vite build", "placing build -p lib && vite build"],
    ["tsc -b tsconfig.json", "placing build -p tsconfig.json"],
    ["tsc && cd server && tsc && node out.js", "placing check && cd server && placing build && node out.js"],
    ...["a b", "packages/*", "p/?", "p/{a,b}", "$P", "--noEmit false", "-w", ">log"]
      .map((rest) => `tsc -b ${rest}`)
      .concat("tsc main.ts && node main.js")
      .map((it) => [it, it]),
  ];
  const { folder, read } = await initialised({
    "package.json": JSON.stringify({
      scripts: Object.fromEntries(cases.map(([script], index) => [`s${index}`, script])),
    }),
    "tsconfig.json": '{ "compilerOptions": { "noEmit": true } }',
  });
  const { scripts } = parse(read("package.json"));
  expect(cases.map(([script], index) => [script, scripts[`s${index}`]])).toEqual(cases);
  const before = contentsOf(folder);
  expect(await placing(folder, ["build", "-p", "tsconfig.json"])).toMatchObject({ code: 0 });
  expect(contentsOf(folder)).toEqual(before);
});

test("a script stays if the command can't work with the project's TypeScript", async () => {
  const manifest = JSON.stringify({ scripts: { build: "tsc && vite build" }, devDependencies: { vite: "8" } });
  const { read, outcome } = await initialised({
    "package.json": manifest,
    "node_modules/typescript/package.json": '{ "version": "5.4.5" }',
  });
  expect(read("package.json")).toBe(manifest);
  expect(outcome).toMatchObject({ code: 0, stdout: expect.stringContaining("still use 5.4.5") });
});

test("a project of JavaScript alone builds", async () => {
  const folder = fs.mkdtempSync(path.join(await installedWith("none"), "project-"));
  const main = "/** @placing */\nconst at = (x) => ({ x });\nconsole.log(atInit(atUninit(), 3).x);\n";
  writeFiles(folder, { "package.json": '{ "type": "module" }', "src/main.js": main });
  await placing(folder, ["init"]);
  expect(await placing(folder, ["build"])).toMatchObject({ code: 0 });
  expect(await mustRun(process.execPath, ["dist/main.js"], folder)).toBe("3\n");
});

test.each([
  [
    "vitest.config.ts",
    '/// <reference types="vitest/config" />\n// import placing from "placing/vite";\nexport default {};',
    '/// <reference types="vitest/config" />\nimport placing from "placing/vite";\n// import placing from "placing/vite";\nexport default {plugins: [placing()]};',
  ],
  [
    "webpack.config.js",
    'module.exports = {\n  entry: "./a",\n};\n',
    'const placing = require("placing/webpack");\nmodule.exports = {\n  plugins: [placing()],\n  entry: "./a",\n};\n',
  ],
  [
    "rollup.config.mjs",
    "const placing = {};\nexport default [placing];",
    'import placing2 from "placing/rollup";\nconst placing = {plugins: [placing2()]};\nexport default [placing];',
  ],
  [
    "rspack.config.mjs",
    "export default () => ({ plugins: [] });",
    'import placing from "placing/rspack";\nexport default () => ({ plugins: [placing()] });',
  ],
  [
    "tsdown.config.ts",
    "export default { plugins: [] };",
    'import placing from "placing/rollup";\nexport default { plugins: [placing()] };',
  ],
  [
    "tsup.config.ts",
    "export default { plugins: [] };",
    'import placing from "placing/esbuild";\nexport default { esbuildPlugins: [placing()], plugins: [] };',
  ],
])("%s is edited", async (name, before, after) => {
  expect((await initialised({ [name]: before })).read(name)).toBe(after);
});

test("a configuration that isn't understood is left alone, with advice", async () => {
  const config = 'import base from "./base.js";\nexport default { ...base };\n';
  const { read, outcome } = await initialised({ "vite.config.js": config });
  expect(read("vite.config.js")).toBe(config);
  expect(outcome.stdout).toContain('Add `placing()` from "placing/vite" to the plugins of vite.config.js.');
});

test.each([
  ['import placing from "placing/esbuild";', false],
  ['import esbuild from "esbuild";', true],
])("esbuild gets advice until its build script has the plugin: %s", async (script, isAdvised) => {
  const { outcome } = await initialised({
    "package.json": JSON.stringify({ scripts: { build: "node tools/build.mjs" }, devDependencies: { esbuild: "0" } }),
    "tools/build.mjs": script,
  });
  expect(outcome.stdout.includes("to the plugins of esbuild")).toBe(isAdvised);
});

test.each([
  ["tsup src/main.ts", 'from "placing/esbuild" to the esbuildPlugins of tsup'],
  ["npx tsdown", 'from "placing/rollup" to the plugins of tsdown'],
])("`%s` with no configuration gets advice", async (build, advice) => {
  const { outcome } = await initialised({ "package.json": JSON.stringify({ scripts: { build } }) });
  expect(outcome.stdout).toContain(advice);
});

test("the configurations that the scripts lead to get the plugin", async () => {
  const scripts = {
    dev: "vite client",
    build: "vite build client && NODE_ENV=production webpack --config=tools/prod.js",
  };
  const { folder, read, outcome } = await initialised({
    "package.json": JSON.stringify({ type: "module", scripts }),
    "client/index.html": "",
    "tools/prod.js": 'export default { module: { rules: [{ loader: "ts-loader" }] } };',
  });
  expect(read("client/vite.config.ts")).toContain("placing()");
  expect(read("tools/prod.js")).toContain("placing()");
  expect(fs.readdirSync(folder).toSorted()).toEqual(["client", "package.json", "src", "tools", "tsconfig.json"]);
  expect(outcome.stdout).toContain("transpileOnly");
});

test("Vitest gets a configuration of its own where Vite's is in another folder", async () => {
  const manifest = { type: "module", scripts: { dev: "vite demo", test: "vitest" } };
  const { read } = await initialised({ "package.json": JSON.stringify(manifest), "demo/index.html": "" });
  expect(read("vitest.config.ts")).toContain("placing()");
});

test("what would still skip the plugin gets advice", async () => {
  const scripts = { start: "tsx src/main.ts", lint: "eslint --ext .ts,.tsx src", format: "prettier src/*.tsx -w" };
  const { outcome } = await initialised({
    "package.json": JSON.stringify({ scripts }),
    "vitest.config.js": 'export default { test: { projects: [{ test: { name: "unit" } }] } };\n',
  });
  expect(outcome.stdout).toContain("`extends: true`");
  expect(outcome.stdout.match(/The script "\w+" runs/g)).toEqual(['The script "start" runs']);
});

test("a monorepo's packages are set up, and its root gets no bundler", async () => {
  const tsconfig = (compilerOptions: object) => JSON.stringify({ compilerOptions, include: ["src"] });
  const { folder, outcome, read } = await initialised({
    "package.json": JSON.stringify({ workspaces: ["math", "app"], devDependencies: { vite: "8" } }),
    "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "math" }, { path: "app" }] }),
    "math/package.json": JSON.stringify({ scripts: { build: "tsc -b", clean: "tsc -b --clean", fast: "tsgo -b" } }),
    "math/tsconfig.json": tsconfig({ composite: true }),
    "math/src/index.ts": "export {};",
    "app/package.json": JSON.stringify({ scripts: { build: "vue-tsc -b && yarn vite build --ssr src/main.ts" } }),
    "app/tsconfig.json": tsconfig({ noEmit: true }),
    "app/src/main.ts": "export {};",
  });
  expect(JSON.parse(read("math/package.json")).scripts.build).toBe("placing build");
  expect(read("app/vite.config.mts")).toContain("placing/vite");
  expect(Object.keys(contentsOf(folder)).filter((name) => /html|^vite/.test(name))).toEqual([]);
  expect(outcome.stdout.match(/`[\w-]+` in the script "\w+" of \w+/g)).toEqual([
    '`tsc` in the script "fast" of math',
    '`vue-tsc` in the script "build" of app',
  ]);
});

test.each<Record<string, string>>([
  { "package.json": '{ "workspaces": ["packages/*"] }' },
  {
    "package.json": '{ "scripts": { "dev": "vite packages/app" } }',
    "pnpm-workspace.yaml": "packages:\n  - packages/*\n",
  },
])("a monorepo's root with no source is left alone, and points to its packages: %#", async (files) => {
  const folder = fs.mkdtempSync(path.join(await installedWith("none"), "project-"));
  writeFiles(folder, { ...files, "packages/app/package.json": "{}", "packages/app/src/main.ts": "export {};" });
  const before = contentsOf(folder);
  const { code, stdout } = await placing(folder, ["init"]);
  expect([code, contentsOf(folder)]).toEqual([0, before]);
  expect(stdout).toMatch(/`npx placing init` in each package.*\n$/);
  for (const command of ["init", "build"])
    expect(await placing(path.join(folder, "packages/app"), [command])).toMatchObject({ code: 0 });
});

test("pnpm's settings alone don't make a monorepo", async () => {
  const folder = fs.mkdtempSync(path.join(await installedWith("none"), "project-"));
  writeFiles(folder, { "package.json": "{}", "pnpm-workspace.yaml": "onlyBuiltDependencies:\n  - esbuild\n" });
  expect((await placing(folder, ["init"])).stdout).toContain("Created tsconfig.json.");
});

test("a framework that configures Vite itself gets advice", async () => {
  const { outcome, read } = await initialised({ "package.json": "{}", "astro.config.mjs": "export default {};" });
  expect(outcome.stdout).toContain("`vite.plugins` in astro.config.mjs");
  expect(read("package.json")).toBe("{}");
});

test.each(["tsconfig.json", "package.json"])("a broken %s stops it before anything is written", async (name) => {
  const { folder, before, outcome } = await initialised({ "vite.config.js": "export default {};", [name]: '{ "a": ' });
  expect(outcome).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(new RegExp(`^\\[placing\\] ${name}:1.*\\n$`)),
  });
  expect(contentsOf(folder)).toEqual(before);
});
