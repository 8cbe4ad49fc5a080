// One program prints the same through every host. It is most of the fixtures, and files as people save them.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { installedWith, placing } from "./support/command.js";
import { expectedOutput, library, readFixtures } from "./support/fixtures.js";
import { installed, plugin } from "./support/packed.js";
import {
  bundleAndRun,
  bundlers,
  compilerOptions,
  configure,
  createApp,
  type Files,
  JEST,
  jestConfig,
  REGISTER,
} from "./support/tools.js";

/** These use TypeScript that Oxc can't compile: a decorator of the user's own, `accessor`, and `export let` in a namespace. */
const beyondOxc = [
  "classes/auto-accessors",
  "classes/other-decorators",
  "marking/foreign-names",
  "modules/namespaces",
  "names/enums-and-namespaces",
];
/** Vite's build writes out a constant that is read before it is set, with no plugin too. */
const changedByVite = "modules/early-bound";
// Also left out are those that need the test engine or options of their own, and those that print after their module has run.
const fixtures = readFixtures().filter(
  ({ name, files, pluginOptions }) =>
    !name.startsWith("diagnostics/") &&
    !beyondOxc.includes(name) &&
    name !== changedByVite &&
    !pluginOptions &&
    !/"engine"|\bawait\b/.test(Object.values(files).join()),
);

/** A module that prints its label and 42, and has a callee for the main module to inline. */
const saved = (label: string, name = "Point") => `import { place, placing, slot } from "placing";

@placing
export class ${name} {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  // 🙂 Doubles it.
  @placing twice(): ${name} {
    const x = this.x * 2;
    return new ${name}(x, this.y * 2);
  }
}
const target = slot(${name});
const { x, y } = place(target, new ${name}(1, 20).twice());
console.log(\`${label}
\`.length, "${label}", x + y);
`;
const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le");
const spellings: Record<string, (text: string) => string | Buffer> = {
  "bom.ts": (text) => `\uFEFF${text}`,
  "utf16le.ts": utf16,
  "utf16be.ts": (text) => utf16(text).swap16(),
  "crlf.ts": (text) => text.replaceAll("\n", "\r\n"),
  "tabs.ts": (text) => text.replaceAll("  ", "\t"),
  "no-semicolons.ts": (text) => text.replaceAll(";", ""),
  "shebang.ts": (text) => `#!/usr/bin/env node\n${text}`,
  "точка 点🙂.ts": (text) => `${text.replaceAll("Point", "Точка点")}export { Точка点 as Point };\n`,
  "a folder/with spaces.ts": (text) => text,
  "element.tsx": (text) =>
    `${text}const React = { createElement: (tag: string, props: object) => props };
export const element = <b width={new Point(1, 2).twice().x} />;\n`,
  "module.mts": (text) => text,
};
const savedNames = Object.keys(spellings);
const specifierOf = (name: string) => `./saved/${name.replace(/tsx?$/, "js")}`;

const builtSource = {
  "src/part.ts": `import { Box, placing } from "placing";
@placing export class Part { constructor(public n: number) {} }
export class Whole {
  @placing readonly part!: Part;
  @placing static new(n: number): Whole { return { part: new Part(n) }; }
}
export const boxed = (n: number) => Box.new(Whole.new(n));
`,
  "src/index.ts": `import { place } from "placing";
import { Whole } from "./part.js";
export { boxed, Whole } from "./part.js";
export const reset = (whole: Whole) => place(whole, Whole.new(3));
`,
};

const main = `${fixtures.map(({ name }) => `import "./${name}/main.js";\nimport "./${name}/after.js";`).join("\n")}
${savedNames.map((name, index) => `import { Point as Point${index} } from "${specifierOf(name)}";`).join("\n")}
import "./saved/common.cjs";
import { plain } from "./saved/unmarked.js";
import type { Size } from "@saved/size.js";
import { size } from "@saved/size.js";
import { place, slot } from "placing";
import { pair } from "linked-source";
import { boxed, reset, Whole } from "linked-build";

console.log(${savedNames.map((_, index) => `new Point${index}(${index}, 0).twice().x`).join(", ")});
const area: Size = place(slot(size), size(6));
const whole = place(slot(Whole.new), Whole.new(1));
console.log(plain, area.width, place(slot(pair), pair(4)).second, whole.part.n, boxed(2).value.part.n, reset(whole).part.n);
`;

const expected = [
  ...fixtures.flatMap(expectedOutput),
  ...savedNames.map((name) => `${name.length + 1} ${name} 42`),
  "common.cts 42",
  savedNames.map((_, index) => index * 2).join(" "),
  "é 6 5 1 2 3",
  "",
].join("\n");
const printsIt = { ok: true, output: expected };

const sources: Files = {
  ...library,
  ...Object.assign({}, ...fixtures.map(({ files }) => files)),
  // Fixtures share the notes, and some leave a few behind.
  ...Object.fromEntries(
    fixtures.map(({ name }) => [`${name}/after.ts`, 'import { noted } from "../../lib/tools.js";\nnoted();\n']),
  ),
  ...Object.fromEntries(Object.entries(spellings).map(([name, spell]) => [`saved/${name}`, spell(saved(name))])),
  "saved/common.cts": `/** @placing */
function common(n: number) { return { n }; }
console.log("common.cts", commonInit(commonUninit(), 42).n);\n`,
  "saved/unmarked.ts": utf16('export const plain: string = "é";\n'),
  "saved/size.ts": `export interface Size { width: number }
/** @placing */
export const size = (width: number): Size => ({ width });\n`,
  "globals.d.ts": `declare var console: { log(...values: unknown[]): void };
declare namespace JSX { interface IntrinsicElements { b: { width: number } } }\n`,
  "main.ts": main,
};

const base = { ...compilerOptions, module: "nodenext", moduleResolution: "nodenext", plugins: [plugin] };
const project: Files = {
  ...Object.fromEntries(Object.entries(sources).map(([name, content]) => [`src/${name}`, content])),
  "configs/base.json": `// Shared settings.\n${JSON.stringify({ compilerOptions: base })}`,
  "tsconfig.json": `{
  "extends": "./configs/base.json", // The plugin is in here.
  /* A block comment. */
  "compilerOptions": {
    "allowJs": true, "jsx": "react", "rootDir": "src", "outDir": "out",
    "paths": { "@saved/*": ["./src/saved/*"] },
  },
  "include": ["src"],
}`,
  "packages/source/package.json": JSON.stringify({ name: "linked-source", type: "module", exports: "./index.ts" }),
  "packages/source/index.ts":
    "/** @placing */\nexport function pair(first: number) { return { first, second: first + 1 }; }\n",
};

/** The linked package that was built with the plugin, in each format. */
const builds: Partial<Record<"module" | "commonjs", Files>> = {};
beforeAll(async () => {
  for (const type of ["module", "commonjs"] as const) {
    const manifest = JSON.stringify({ name: "linked-build", type, exports: "./dist/index.js" });
    const config = { compilerOptions: { ...base, declaration: true, rootDir: "src", outDir: "dist" } };
    const files = { ...builtSource, "package.json": manifest, "tsconfig.json": JSON.stringify(config) };
    const app = await createApp(files, await installed());
    expect(await app.node(TSPC)).toEqual({ ok: true, output: "" });
    const names = fs.readdirSync(path.join(app.folder, "dist")).map((name) => `dist/${name}`);
    builds[type] = Object.fromEntries(
      [...Object.keys(files), ...names].map((name) => [`packages/build/${name}`, app.read(name)]),
    );
  }
});

const TSPC = "../node_modules/ts-patch/bin/tspc.js";

async function createProgram(more: Files = {}, root?: string) {
  const app = await createApp({ ...project, ...builds.module, ...more }, root);
  app.link("linked-source", "packages/source");
  app.link("linked-build", "packages/build");
  return app;
}

/** Compilers leave `paths` to whatever runs their output, and emit no package. So both are compiled as the project's own. */
const compiled: Files = {
  "src/main.ts": main.replace('{ size } from "@saved', '{ size } from "./saved').replace("linked-source", "./pair.js"),
  "src/pair.ts": project["packages/source/index.ts"]!,
};

/** Runs the program inside a test, where `console.log` is the runner's. */
const insideTest = (load: string) => `test("prints", async () => {
  const [{ format }, fs] = await Promise.all([${load}("node:util"), ${load}("node:fs")]);
  let printed = "";
  console.log = (...values) => (printed += format(...values) + "\\n");
  await ${load}("./src/main.ts");
  fs.writeFileSync("printed.txt", printed);
}, 250_000);\n`;

test("the program has most of the fixtures", () => {
  expect(fixtures.length).toBeGreaterThan(80);
});

test("tspc", async () => {
  const app = await createProgram(compiled, await installed());
  expect(await app.node(TSPC)).toEqual({ ok: true, output: "" });
  expect(await app.node("out/main.js")).toEqual(printsIt);
});

test.each(["5.9", "7.0", "7"] as const)("placing build with TypeScript %s", async (compiler) => {
  const app = await createProgram(compiled, await installedWith(compiler));
  expect(await placing(app.folder, ["build"])).toMatchObject({ code: 0, stdout: "", stderr: "" });
  expect(await app.node("out/main.js")).toEqual(printsIt);
});

test.each(bundlers)("%s", async (bundler) => {
  expect(await bundleAndRun(await createProgram(), bundler)).toEqual(printsIt);
});

test("Vite's dev server", async () => {
  const app = await createProgram({
    "serve.mjs": `import { createServer } from "vite";
const server = await createServer({ server: { middlewareMode: true, ws: false, watch: null } });
await server.environments.ssr.runner.import("/src/main.ts").finally(() => server.close());\n`,
  });
  configure(app, "vite");
  expect(await app.node("serve.mjs")).toEqual(printsIt);
});

test("Vitest", async () => {
  const app = await createProgram({ "main.test.js": insideTest("import") });
  configure(app, "vite");
  const outcome = await app.node("../node_modules/vitest/vitest.mjs", "run", "--globals");
  expect(outcome.ok, outcome.output).toBe(true);
  expect(app.read("printed.txt")).toBe(expected);
});

test("node --import placing/register", async () => {
  const app = await createProgram();
  expect(await app.node(...REGISTER, "src/main.ts")).toEqual(printsIt);
});

test("node --import placing/register, in a CommonJS package", async () => {
  const app = await createProgram({ ...builds.commonjs, "package.json": JSON.stringify({ type: "commonjs" }) });
  expect(await app.node(...REGISTER, "src/main.ts")).toEqual(printsIt);
});

test("Jest", async () => {
  const moduleNameMapper = { "^(\\.{1,2}/.*)\\.[cm]?js$": "$1", "^@saved/(.*)\\.js$": "<rootDir>/src/saved/$1" };
  const app = await createProgram({ ...jestConfig({ moduleNameMapper }), "main.test.js": insideTest("require") });
  const outcome = await app.node(...JEST);
  expect(outcome.ok, outcome.output).toBe(true);
  expect(app.read("printed.txt")).toBe(expected);
});
