// `node --import placing/register` and the Jest transformer, installed from the tarball.
import { describe, expect, test } from "vitest";
import { compilerOptions, createApp, eventually, type Files, JEST, jestConfig, REGISTER } from "./support/tools.js";

const vec = `export interface Vec { x: number; y: number }

/** @placing */
export function vec(x: number, y: number): Vec {
  if (x < 0) throw new Error("negative");
  return { x: x * 7, y };
}
`;
const step = `import { place, slot } from "placing";
import { vec } from "./vec.js";

export function step(by: number): number {
  return place(slot(vec), vec(by, 2)).x;
}
`;
const sources = { "src/vec.ts": vec, "src/step.ts": step };
const notAConstructor = "\n/** @placing */\nexport function one() {\n  return 1;\n}\n";
const printing = (output: string) => ({ ok: true, output });

async function runs(files: Files, entry = "src/main.ts") {
  return (await createApp(files)).node(...REGISTER, entry);
}

test("the file that is inlined is the one for Node", async () => {
  const imports = { "#vec": { node: "./src/vec.ts", default: "./src/other.ts" } };
  const outcome = await runs({
    "package.json": JSON.stringify({ type: "module", imports }),
    "src/vec.ts": vec,
    "src/other.ts": vec.replace("7", "8"),
    "src/main.ts": `${step.replace("./vec.js", "#vec")}console.log(step(1));`,
  });
  expect(outcome).toEqual(printing("7\n"));
});

describe.each(["module", "commonjs", undefined])("in a package of type %s", (type) => {
  const manifest = { "package.json": JSON.stringify({ type }) };

  test("a program runs, and its stack traces lead to the user's lines, inlined ones too", async () => {
    const main = 'import { step } from "./step";\n\nconsole.log(step(3));\nstep(-1);\n';
    const { ok, output } = await runs({ ...manifest, ...sources, "src/main.ts": main });
    expect(ok).toBe(false);
    expect(output).toMatch(/^21\n/);
    expect(output).toMatch(/Error: negative\n +at .*src.vec\.ts:5:\d+\)\n +at .*src.main\.ts:4:/);
  });

  test("`--watch` restarts it after an edit to a file that was inlined, and so never loaded", async () => {
    const main = 'import { vec } from "./vec";\n\nconst x = () => vec(1, 2).x;\nconsole.log("result", x());\n';
    const app = await createApp({ ...manifest, ...sources, "src/main.ts": main });
    const log = app.start("--watch", ...REGISTER, "src/main.ts");
    await eventually(() => expect(log()).toMatch(/result 7\n[^]*Completed/));
    app.write({ "src/vec.ts": vec.replace("7", "8") });
    await eventually(() => expect(log()).toContain("result 8"));
  });

  test("`--watch` restarts it once a callee no longer causes a diagnostic", async () => {
    const main = `import { vec } from "./vec";\n/** @noalloc */\nconst x = () => vec(1, 2).x;\nconsole.log("result", x());\n`;
    const allocating = vec.replace("x * 7", "[x, 7].map(Number).length");
    const app = await createApp({ ...manifest, "src/vec.ts": allocating, "src/main.ts": main });
    const log = app.start("--watch", ...REGISTER, "src/main.ts");
    await eventually(() => expect(log()).toMatch(/\[placing\/[^]*Failed/));
    app.write({ "src/vec.ts": vec });
    await eventually(() => expect(log()).toContain("result 7"));
  });

  test("a diagnostic stops it, with the file and line", async () => {
    const outcome = await runs({ ...manifest, "src/one.ts": notAConstructor, "src/main.ts": 'import "./one.js";\n' });
    expect(outcome).toEqual({ ok: false, output: expect.stringMatching(/src\/one\.ts:[2-4]:\d+: \[placing\//) });
    expect(outcome.output).not.toMatch(/^ +at /m);
  });

  test("TypeScript imports a CommonJS package", async () => {
    const outcome = await runs({
      ...manifest,
      "node_modules/old/package.json": JSON.stringify({ name: "old", main: "lib" }),
      "node_modules/old/lib/index.js":
        'exports.answer = require("./data").answer;\nexports.cache = typeof require.cache;',
      "node_modules/old/lib/data.json": '{ "answer": 42 }',
      "src/main.ts": 'import old, { answer } from "old";\nconsole.log(answer, old.cache);\n',
    });
    expect(outcome).toEqual(printing("42 object\n"));
  });
});

test("an ES module imports names from a .cts file, which has the real require", async () => {
  const outcome = await runs({
    "src/vec.cts": vec,
    "src/step.cts": `${step.replace("vec.js", "vec.cjs")}export const cached = __filename in require.cache;
export function fail(): never { throw new Error("here"); }\n`,
    "src/main.ts": `import { cached, fail, step } from "./step.cjs";
try { fail(); } catch (error) { console.log(step(3), cached, /step\\.cts:\\d+/.exec(error.stack)[0]); }\n`,
  });
  expect(outcome).toEqual(printing("21 true step.cts:8\n"));
});

test("JavaScript requires TypeScript, and JavaScript that has markers", async () => {
  const files = {
    ...sources,
    "package.json": "{}",
    "src/marked.js": `import { place, slot } from "placing";
/** @placing */
function one(n) { return { n }; }
export const n = place(slot(one), one(5)).n;\n`,
    "src/main.js": 'console.log(require("./step").step(3), require("./marked.js").n, require.main === module);\n',
  };
  expect(await runs(files, "src/main.js")).toEqual(printing("21 5 true\n"));
});

test.each(["main.cjs", "main.mjs"])("untouched JavaScript behaves as without the hook, from %s", async (entry) => {
  const app = await createApp({
    "package.json": JSON.stringify({ imports: { "#where": { node: "./src/node.js", default: "./src/other.js" } } }),
    "src/node.js": 'module.exports = "node";',
    "src/other.js": 'module.exports = "other";',
    "src/data.json": '{ "answer": 42 }',
    "src/count.js": "module.exports = globalThis.count = (globalThis.count ?? 0) + 1;\nreturn;",
    "src/modern.mjs": "export const kind = typeof import.meta.url;",
    "src/main.cjs": `require("./count");
delete require.cache[require.resolve("./count")];
console.log(require("./count"), require("./data").answer, require("#where"), require("./modern.mjs").kind);
console.log(require.main === module, module.children.length, Object.keys(require.extensions), this === exports);
try { require("./missing"); } catch (error) { console.log(error.code); }\n`,
    "src/main.mjs": `import data from "./data.json" with { type: "json" };
import "./main.cjs";
const [first, second] = [await import("./modern.mjs?1"), await import("./modern.mjs?2")];
console.log(data.answer, first === second, await import("./count").catch((error) => error.code));\n`,
  });
  const without = await app.node("--no-warnings", `src/${entry}`);
  expect(without).toEqual({ ok: true, output: expect.stringContaining("2 42 node string\n") });
  expect(await app.node("--no-warnings", ...REGISTER, `src/${entry}`)).toEqual(without);
});

test("a file that is loaded again has the edits since, to its callee too", async () => {
  const main = `const fs = require("node:fs");
console.log(require("./step.ts").step(1));
fs.writeFileSync("src/vec.ts", fs.readFileSync("src/vec.ts", "utf8").replace("7", "80"));
for (const name of ["./step.ts", "./vec.ts"]) delete require.cache[require.resolve(name)];
console.log(require("./step.ts").step(1));\n`;
  expect(await runs({ ...sources, "src/main.cjs": main }, "src/main.cjs")).toEqual(printing("7\n80\n"));
});

test("a file under `baseUrl` only takes the name of a built-in module that the types don't declare", async () => {
  const outcome = await runs({
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, baseUrl: "src" } }),
    "src/node.d.ts": 'declare module "util" { export function format(text: string, value: number): string; }\n',
    "src/util.ts": 'export const format = () => "own";\n',
    "src/constants.ts": "export const count = 3;\n",
    "src/main.ts":
      'import { count } from "constants";\nimport { format } from "util";\nconsole.log(format("%d", count));\n',
  });
  expect(outcome).toEqual(printing("3\n"));
});

test("in a CommonJS project of TypeScript 5.9, a namespace import can be called", async () => {
  const outcome = await runs({
    "package.json": '{ "type": "commonjs" }',
    "tsconfig.json": '{ "compilerOptions": { "module": "commonjs" } }',
    "node_modules/typescript/package.json": '{ "version": "5.9.3" }',
    "src/other.ts": 'import path from "node:path";\nexport const name = path.basename("a/b");\n',
    "src/main.ts":
      'import * as assert from "node:assert";\nimport { name } from "./other";\nassert(name);\nconsole.log(name);\n',
  });
  expect(outcome).toEqual(printing("b\n"));
});

test("a worker thread runs TypeScript", async () => {
  const outcome = await runs({
    ...sources,
    "src/worker.ts": 'import { step } from "./step.js";\nconsole.log(step(3));\n',
    "src/main.ts":
      'import { Worker } from "node:worker_threads";\nnew Worker(new URL("worker.ts", import.meta.url));\n',
  });
  expect(outcome).toEqual(printing("21\n"));
});

test("a syntax error and a broken tsconfig are each named with their line", async () => {
  const syntax = await runs({ "src/main.ts": "\nconst a = ;\n" });
  expect(syntax).toEqual({ ok: false, output: expect.stringContaining("src/main.ts(2,11): error TS1109") });
  const config = await runs({ "src/main.ts": "", "tsconfig.json": '{\n  "compilerOptions": {\n' });
  expect(config).toEqual({ ok: false, output: "[placing] tsconfig.json:3: '}' expected.\n" });
});

describe("Jest", () => {
  const check = 'import { step } from "./step.js";\ntest("steps", () => expect(step(3)).toBe(21));\n';
  const files = { ...sources, ...jestConfig(), "src/step.test.ts": check };

  test("notices an edited callee, though its caller is in the cache", async () => {
    const app = await createApp(files);
    expect(await app.node(...JEST)).toEqual({ ok: true, output: expect.stringContaining("1 passed") });
    app.write({ "src/vec.ts": vec.replace("x * 7", "x * 8") });
    expect(await app.node(...JEST)).toEqual({ ok: false, output: expect.stringContaining("Received: 24") });
  });

  test("notices an edited callee in a watcher that runs tests in its own process", async () => {
    const app = await createApp(files);
    const log = app.start(...JEST, "--watchAll");
    await eventually(() => expect(log()).toMatch(/1 passed[^]*Ran all test suites/));
    app.write({ "src/vec.ts": vec.replace("x * 7", "x * 8") });
    await eventually(() => expect(log()).toMatch(/Received: 24[^]*Ran all test suites/));
    app.write({ "src/vec.ts": vec.replace("x * 7", "x * 9") });
    await eventually(() => expect(log()).toContain("Received: 27"));
  });

  test("keeps apart the names of test files that have no imports", async () => {
    const adding = (by: number) => `/** @placing */
class Point {
  constructor(readonly x: number) {}
  /** @placing */
  up(): Point { return new Point(this.x + ${by}); }
}
test("adds", () => expect(new Point(1).up().x).toBe(${1 + by}));\n`;
    const app = await createApp({ ...jestConfig(), "test/a.test.ts": adding(1), "test/b.test.ts": adding(5) });
    expect(await app.node(...JEST)).toEqual({ ok: true, output: expect.stringContaining("2 passed") });
  });

  test("runs ES modules, and maps stack traces through inlined code", async () => {
    const app = await createApp({
      ...files,
      ...jestConfig({ extensionsToTreatAsEsm: [".ts"] }),
      "src/step.test.ts": `${check}test("throws", () => void (import.meta.url && step(-1)));\n`,
    });
    const { output } = await app.node("--experimental-vm-modules", ...JEST);
    expect(output).toContain("1 failed, 1 passed");
    expect(output).toMatch(/at .*src.vec\.ts:5:\d+\)\n +at .*src.step\.test\.ts:3:/);
  });

  test("reports a diagnostic with its file and line", async () => {
    const app = await createApp({ ...files, "src/vec.ts": vec + notAConstructor });
    const output = expect.stringMatching(/src\/vec\.ts:(9|10|11):\d+: \[placing\//);
    expect(await app.node(...JEST)).toEqual({ ok: false, output });
  });

  test("reports coverage at the user's lines", async () => {
    const unused = "\ninterface Gone {\n  a: 1;\n}\nexport function unused(): void {\n  step(0);\n}\n";
    const app = await createApp({ ...files, "src/step.ts": step + unused, "src/env.d.ts": "declare const a: 1;\n" });
    const flags = ["--coverage", "--coverageReporters=text", "--collectCoverageFrom=src/*.ts"];
    const { output } = await app.node(...JEST, ...flags);
    expect(output).not.toContain("Failed to collect");
    expect(output).toMatch(/step\.ts .*\| 12 *$/m);
  });

  test("takes options, hoists jest.mock, and measures coverage", async () => {
    const app = await createApp({
      ...files,
      ...jestConfig({ transform: { "\\.ts$": ["placing/jest", { tsconfig: "tsconfig.test.json", inline: false }] } }),
      "tsconfig.json": "{ broken",
      "tsconfig.test.json": JSON.stringify({ compilerOptions }),
      "src/name.ts": 'export const name = "real";\n',
      "src/step.test.ts": `import { name } from "./name.js";
import { jest } from "@jest/globals";
${check}jest.mock("./name.js", () => ({ name: "mock" }));
test("is mocked", () => expect(name).toBe("mock"));
test("keeps the call", () => expect(String(step)).not.toContain("* 7"));\n`,
    });
    const outcome = await app.node(...JEST, "--coverage", "--coverageReporters=text");
    expect(outcome).toEqual({ ok: true, output: expect.stringMatching(/step\.ts +\| +100 /) });
  });
});
