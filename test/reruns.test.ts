// Test runners find a test by its imports, which must go on working where those are inlined away.
import { expect, test } from "vitest";
import { chromiumPath } from "./support/chromium.js";
import { mustRun } from "./support/packed.js";
import {
  type App,
  compilerOptions,
  createApp,
  eventually,
  JEST,
  jestConfig,
  withBrowserMode,
  withVitest3,
} from "./support/tools.js";

const VITEST = "../node_modules/vitest/vitest.mjs";
const printingTest = (name: string, imports: string, value: string) =>
  `${imports}\ntest("${name}", () => console.log("${name}", ${value}));\n`;
const point = (by: number) => `import { placing } from "placing";
@placing export class Point {
  constructor(readonly x: number) {}
  @placing grown(): Point { return new Point(this.x * ${by}); }
}
`;
const files = {
  "src/point.ts": point(2),
  "src/by.ts": "export const BY = 3;\n",
  "src/scaled.ts": `import { BY } from "./by.js";
/** @placing */
export function scaled(x: number) { return { x: x * BY }; }`,
  "src/shape.ts": "export interface Shape { a: number }\n",
  "src/helper.ts": 'import { scaled } from "./scaled.js";\nexport const help = () => scaled(1).x;\n',
  "src/method.test.ts": printingTest("method", 'import { Point } from "./point.js";', "new Point(1).grown().x"),
  "src/helped.test.ts": printingTest("helped", 'import { help } from "./helper.js";', "help()"),
  "src/typed.test.ts": printingTest(
    "typed",
    `import { zeroed } from "placing";
      import type { Shape } from "./shape.js";
      /** @placing */
      function blank(): Shape { return { ...zeroed<Shape>() }; }`,
    "Object.keys(blank()).join()",
  ),
};
const cached = '{ globals: true, experimental: { fsModuleCache: true, fsModuleCachePath: "cache" } }';
const config = (test: string) => ({
  "vitest.config.js": `import placing from "placing/vite";
      const plugins = [placing()];
      export default { plugins, test: ${test} };`,
});
const printed = (output: string) => output.match(/^(method|helped|typed) \S+$/gm)?.sort() ?? [];

test.each<[string, string, (() => Promise<string>)?]>([
  ["alone", "{ globals: true }"],
  ["in version 3", "{ globals: true }", withVitest3],
  ["with its cache on disk", cached],
  ["in a project that extends the root", `{ projects: [{ extends: true, test: ${cached} }] }`],
  ["in a project that shares the root's plugin", `{ projects: [{ plugins, test: ${cached} }] }`],
])("a test is run again with the new code by Vitest's watcher, %s", async (_, settings, install) => {
  const app = await createApp({ ...files, ...config(settings) }, await install?.());
  // This fills the cache, so the watcher loads nothing at first.
  expect(await app.node(VITEST, "run")).toMatchObject({ ok: true });
  await expectReruns(app);
});

test.skipIf(!chromiumPath)("a test is run again with the new code in Vitest's browser mode", async () => {
  const launchOptions = { executablePath: chromiumPath, args: ["--disable-gpu", "--disable-quic"] };
  const browser = `{ enabled: true, headless: true, instances: [{ browser: "chromium" }],
      provider: (await import("@vitest/browser-playwright")).playwright(${JSON.stringify({ launchOptions })}) }`;
  const app = await createApp(
    { ...files, ...config(`{ globals: true, browser: ${browser} }`) },
    await withBrowserMode(),
  );
  await expectReruns(app);
});

async function expectReruns(app: App) {
  const log = app.start(VITEST, "--watch", "--reporter=default");
  await eventually(() => expect(log()).toContain("Waiting for file changes"));
  for (const [changed, line] of [
    [{ "src/point.ts": point(4) }, "method 4"],
    [{ "src/by.ts": "export const BY = 5;\n" }, "helped 5"],
    [{ "src/shape.ts": "export interface Shape { a: number; b: number }\n" }, "typed a,b"],
  ] as const) {
    app.write(changed);
    await eventually(() => expect(printed(log()), log()).toContain(line));
  }
}

test("a test is found by `vitest related` and `--changed`, and loads no more than before", async () => {
  const app = await createApp({ ...files, ...config(cached), ".gitignore": "cache\nnode_modules\n" });
  const run = async (...args: string[]) => printed((await app.node(VITEST, ...args, "--reporter=default")).output);
  expect(await run("run")).toEqual(["helped 3", "method 2", "typed a"]);
  expect(await run("related", "--run", "src/point.ts")).toEqual(["method 2"]);
  expect(await run("related", "--run", "src/by.ts")).toEqual(["helped 3"]);

  app.write({
    "src/mocked.test.ts": `${files["src/method.test.ts"]}vi.mock("./point.js", () => { throw new Error("Loaded."); });`,
  });
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Start"]])
    await mustRun("git", args, app.folder);
  app.write({ "src/point.ts": point(4) });
  expect(await run("run", "--changed")).toEqual(["method 4", "method 4"]);
});

test("a test is found by `vitest related` where Vite can't resolve a dropped import", async () => {
  const options = { ...compilerOptions, importHelpers: true, paths: { "@/*": ["./src/*"] } };
  const app = await createApp({
    ...files,
    ...config("{ globals: true }"),
    "tsconfig.json": JSON.stringify({ compilerOptions: options }),
    "src/method.test.ts": files["src/method.test.ts"].replace("./point.js", "@/point.js"),
  });
  const { ok, output } = await app.node(VITEST, "related", "--run", "src/point.ts", "--reporter=default");
  expect([ok, printed(output)], output).toEqual([true, ["method 2"]]);
});

test("a test is found by Jest's `--findRelatedTests`", async () => {
  const app = await createApp({ ...files, ...jestConfig() });
  const { output } = await app.node(...JEST, "--listTests", "--findRelatedTests", "src/point.ts", "src/by.ts");
  expect(output.match(/\w+(?=\.test\.ts)/g)?.sort()).toEqual(["helped", "method"]);
});
