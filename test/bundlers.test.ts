// The bundler plugins under the real tools, installed from the tarball.
import fs from "node:fs";
import path from "node:path";
import { originalPositionFor, sourceContentFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { installedWith } from "./support/command.js";
import { plugin } from "./support/packed.js";
import { positionOf } from "./support/positions.js";
import {
  type App,
  BUNDLE,
  bundleAndRun,
  bundlers,
  compilerOptions,
  configure,
  createApp,
  eventually,
} from "./support/tools.js";

const vec = `export interface Vec { x: number; y: number }

/** @placing */
export function vec(x: number, y: number): Vec {
  return { x: x * 7919, y };
}
`;
const main = `import { place, placing, slot, zeroed } from "placing";
import type { Shape } from "./lib/shape.js";
import { vec } from "./lib/vec.js";

class Blank {
  @placing static shape(): Shape { return { ...zeroed<Shape>() }; }
  @placing static wide(): Wide { return { ...zeroed<Wide>() }; }
}
export function step(by: number): number {
  return place(slot(vec), vec(by, 2)).x;
}
console.log("result", step(1), Object.keys(Blank.shape()).join(), Object.keys(Blank.wide()).join());
`;
const sources = {
  "src/main.ts": main,
  "src/lib/vec.ts": vec,
  "src/lib/shape.ts": "export interface Shape { a: number }\n",
  "src/globals.d.ts": "interface Wide { c: number }\n",
};
const first = "result 7919 a c\n";
/** Each leaves main.ts as it is, and changes what it prints. */
const edits = [
  { files: { "src/lib/vec.ts": vec.replace("7919", "8") }, output: "result 8 a c\n" },
  { files: { "src/lib/shape.ts": "export interface Shape { a: number; b: string }\n" }, output: "result 8 a,b c\n" },
  { files: { "src/globals.d.ts": "interface Wide { c: number; d: number }\n" }, output: "result 8 a,b c,d\n" },
];
/** A field with no zero, which is a fault in main.ts. */
const noZero = { "src/lib/shape.ts": "export interface Shape { a: () => void }\n" };
const noZeroReport = /src\/main\.ts:6:\d+: \[placing\/no-zero\]/;
const brokenBase = {
  "tsconfig.placing.json": '{\n  "compilerOptions": {\n',
};

const factor = (by: number) => `/** @placing */\nexport function scaled(x: number) { return { x: x * ${by} }; }\n`;
/** It prints the result of an inlined call, and then that of the function which the bundler has picked. */
const comparing = (specifier: string) => `import { scaled } from "${specifier}";
const inlined = (x: number) => scaled(x).x;
console.log(inlined(1), [scaled][0]!(1).x);
`;
const importing = (target: string | object) => JSON.stringify({ type: "module", imports: { "#scaled": target } });

const printing = (output: string) => ({ ok: true, output });
const tsconfig = (more: object) => JSON.stringify({ compilerOptions: { ...compilerOptions, ...more } });

const isInlined = (app: App) => /function step\([^}]*7919/.test(app.read(BUNDLE));

/** Gives the app a TypeScript, and its own copy of the package, from which that TypeScript can be found. */
async function addTypeScript(app: App, version: "5.9" | "7") {
  app.link("typescript", path.join(await installedWith(version), "node_modules/typescript"));
  const copy = path.join(app.folder, "node_modules/placing");
  fs.cpSync(path.join(app.folder, "../node_modules/placing"), copy, { recursive: true });
}

describe.each(bundlers)("%s", (bundler) => {
  test("builds with no TypeScript, with maps to the user's lines and no absolute path", async () => {
    const app = await createApp(sources);
    expect(fs.existsSync(path.join(app.folder, "../node_modules/typescript"))).toBe(false);
    expect(await bundleAndRun(app, bundler)).toEqual(printing(first));

    const code = app.read(BUNDLE);
    const json = app.read(`${BUNDLE}.map`);
    expect(code + json).not.toContain(path.basename(path.join(app.folder, "../..")));
    const map = new TraceMap(json);
    const origin = (offset: number) => {
      const { source, line } = originalPositionFor(map, positionOf(`${code.slice(0, offset)}\0`, "\0"));
      return { file: source?.replace(/.*?src\//, ""), line, text: source && sourceContentFor(map, source) };
    };
    expect(isInlined(app)).toBe(true);
    expect(origin(code.indexOf('"result"'))).toEqual({ file: "main.ts", line: 12, text: main });
    const inlined = code.indexOf("7919", code.indexOf("function step("));
    expect(origin(inlined)).toEqual({ file: "lib/vec.ts", line: 5, text: vec });
  });

  test("builds beside TypeScript 5.9, from a CommonJS config, with the options of a referenced tsconfig", async () => {
    const app = await createApp({
      ...sources,
      "tsconfig.json": JSON.stringify({
        files: [],
        references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }],
      }),
      "tsconfig.node.json": JSON.stringify({ compilerOptions, include: ["tool.ts"] }),
      "tool.ts": "export {};\n",
      "tsconfig.app.json": JSON.stringify({
        compilerOptions: { ...compilerOptions, plugins: [{ ...plugin, inline: false }] },
        include: ["src"],
      }),
    });
    await addTypeScript(app, "5.9");
    expect(await bundleAndRun(app, bundler, { format: "cjs" })).toEqual(printing(first));
    expect(isInlined(app)).toBe(false);
  });

  test("builds beside TypeScript 7, and the options of the call win", async () => {
    const app = await createApp({ ...sources, "tsconfig.json": tsconfig({ plugins: [{ ...plugin, inline: false }] }) });
    await addTypeScript(app, "7");
    expect(await bundleAndRun(app, bundler, { options: { inline: true } })).toEqual(printing(first));
    expect(isInlined(app)).toBe(true);
  });

  test("fails on a diagnostic, with its file and line", async () => {
    const app = await createApp({ ...sources, ...noZero });
    expect(await bundleAndRun(app, bundler)).toEqual({ ok: false, output: expect.stringMatching(noZeroReport) });
  });

  test("names a broken tsconfig in one line", async () => {
    const app = await createApp({ ...sources, ...brokenBase });
    const { ok, output } = await bundleAndRun(app, bundler, { options: { tsconfig: "tsconfig.placing.json" } });
    expect(ok).toBe(false);
    expect(output).toContain("[placing] tsconfig.placing.json:3: '}' expected.");
    expect(output).not.toMatch(/node_modules.(placing|unplugin.dist.index)/);
  });

  test("in watch mode, follows edits to a callee and to types, and recovers from a diagnostic", async () => {
    const app = await createApp(sources);
    const log = app.start(...configure(app, bundler, { watch: true }));
    // A watcher may miss an edit that is made just as its build ends, so each is saved until it has been seen.
    const after = (files: Record<string, string>, check: () => unknown) => {
      let saved = 0;
      return eventually(() => {
        if (Date.now() - saved > 5000) {
          app.write(files);
          saved = Date.now();
        }
        return check();
      });
    };
    const prints = (output: string) => async () => expect(await app.node(BUNDLE), log()).toEqual(printing(output));
    await eventually(prints(first));
    for (const { files, output } of edits) await after(files, prints(output));
    // A file that nothing imports is seen with the next edit.
    const added = { "src/more.d.ts": "interface Wide { e: number }\n", "src/lib/vec.ts": vec.replace("7919", "9") };
    await after(added, prints("result 9 a,b c,d,e\n"));
    await after(noZero, () => expect(log()).toMatch(noZeroReport));
    await after({ "src/lib/shape.ts": sources["src/lib/shape.ts"] }, prints("result 9 a c,d,e\n"));
  });
});

// Rollup's conditions belong to another plugin.
test.each([
  ["vite", "2 2\n"],
  ["esbuild", "2 2\n"],
  ["webpack", "3 3\n"],
  ["rspack", "3 3\n"],
] as const)("%s inlines the file that its own conditions pick", async (bundler, output) => {
  const app = await createApp({
    "package.json": importing({ browser: "./src/browser.ts", node: "./src/node.ts", default: "./src/other.ts" }),
    "src/browser.ts": factor(2),
    "src/node.ts": factor(3),
    "src/other.ts": factor(4),
    "src/main.ts": comparing("#scaled"),
  });
  expect(await bundleAndRun(app, bundler)).toEqual(printing(output));
});

test.each(["vite", "esbuild"] as const)("%s inlines a package's code by that package's own paths", async (bundler) => {
  const paths = tsconfig({ paths: { "@/*": ["./src/*"] } });
  const app = await createApp({
    "tsconfig.json": paths,
    "src/factor.ts": "export const FACTOR = 2;\n",
    "src/main.ts": comparing("../maths/src/scaled.js"),
    "maths/tsconfig.json": paths,
    "maths/src/factor.ts": "export const FACTOR = 3;\n",
    "maths/src/scaled.ts": `import { FACTOR } from "@/factor";\n${factor(1).replace("1", "FACTOR")}`,
  });
  expect(await bundleAndRun(app, bundler)).toEqual(printing("3 3\n"));
  expect(app.read(BUNDLE)).toContain("* 3");
});

test.each(["vite", "esbuild", "webpack", "rspack"] as const)(
  "%s inlines the file that an alias picks",
  async (bundler) => {
    const app = await createApp({
      "package.json": JSON.stringify({ name: "app", type: "module", exports: { "./scaled": "./src/stale.ts" } }),
      "src/stale.ts": factor(2),
      "src/fresh/scaled.ts": factor(3),
      "src/main.ts": comparing("app/scaled"),
    });
    const aliases = { app: path.join(bundler === "vite" ? "/" : app.folder, "src/fresh") };
    expect(await bundleAndRun(app, bundler, { aliases })).toEqual(printing("3 3\n"));
    expect(app.read(BUNDLE)).toMatch(/inlined = [^;]*x \* 3/);
  },
);

test("Vite inlines, for a server, the file that Node picks from an installed package", async () => {
  const exports = { production: "./production.js", default: "./default.js" };
  const files: Record<string, string> = {
    "node_modules/scaled/package.json": JSON.stringify({ name: "scaled", type: "module", exports }),
    "lib/tsconfig.json": tsconfig({ declaration: true, rootDir: ".", outDir: "../node_modules/scaled" }),
    "lib/production.ts": factor(2),
    "lib/default.ts": factor(3),
    "src/main.ts": comparing("scaled"),
    "vite.config.js": 'import placing from "placing/vite";\nexport default { plugins: [placing()] };\n',
  };
  const app = await createApp(files);
  const cli = "../node_modules/placing/dist/esm/hosts/cli.js";
  expect(await app.node(cli, "build", "-p", "lib")).toMatchObject({ ok: true });
  expect(await app.node("../node_modules/vite/bin/vite.js", "build", "--ssr", "src/main.ts")).toMatchObject({
    ok: true,
  });
  expect(await app.node("dist/main.js")).toEqual(printing("3 3\n"));
  expect(app.read("dist/main.js")).toContain("* 3");
});

test.each(["esbuild", "webpack"] as const)("%s, in watch mode, follows an import to another file", async (bundler) => {
  const app = await createApp({
    "package.json": importing("./src/via.ts"),
    "src/via.ts": 'export * from "./scaled";\n',
    "src/scaled/index.ts": factor(2),
    "src/other.ts": factor(4),
    "src/main.ts": comparing("#scaled"),
  });
  const log = app.start(...configure(app, bundler, { watch: true }));
  const prints = (output: string) =>
    eventually(async () => expect(await app.node(BUNDLE), log()).toEqual(printing(output)));
  await prints("2 2\n");
  app.write({ "src/scaled.ts": factor(3) });
  await prints("3 3\n");
  app.write({ "package.json": importing("./src/other.ts") });
  await prints("4 4\n");
});

test("Vitest's cache on disk follows an edit to a callee", async () => {
  const app = await createApp({
    "vitest.config.js": `import placing from "placing/vite";
      const experimental = { fsModuleCache: true, fsModuleCachePath: "cache" };
      export default { plugins: [placing()], test: { globals: true, experimental } };`,
    "src/main.ts": comparing("./scaled.js"),
    "main.test.js": 'test("main", () => import("./src/main.ts"));',
  });
  for (const by of [2, 3]) {
    app.write({ "src/scaled.ts": factor(by) });
    expect((await app.node("../node_modules/vitest/vitest.mjs", "run", "--reporter=default")).output).toContain(
      `\n${by} ${by}\n`,
    );
    expect(fs.readdirSync(path.join(app.folder, "cache"))).not.toEqual([]);
  }
});

describe.each(["webpack", "rspack"] as const)("%s", (bundler) => {
  test("follows a package's link to a new version through its cache on disk", async () => {
    const app = await createApp({ "src/main.ts": comparing("scaled") });
    for (const by of [2, 3]) {
      const manifest = { name: "scaled", version: `${by}.0.0`, type: "module", exports: "./index.ts" };
      app.write({ [`store/${by}/package.json`]: JSON.stringify(manifest), [`store/${by}/index.ts`]: factor(by) });
      fs.rmSync(path.join(app.folder, "node_modules/scaled"), { force: true });
      app.link("scaled", `store/${by}`);
      expect(await bundleAndRun(app, bundler, { cache: true })).toEqual(printing(`${by} ${by}\n`));
    }
  });

  test("follows an import to a new file through its cache on disk", async () => {
    const app = await createApp({ "src/main.ts": comparing("./scaled"), "src/scaled/index.ts": factor(2) });
    expect(await bundleAndRun(app, bundler, { cache: true })).toEqual(printing("2 2\n"));
    app.write({ "src/scaled.ts": factor(3) });
    expect(await bundleAndRun(app, bundler, { cache: true })).toEqual(printing("3 3\n"));
  });

  test("follows the same edits through its cache on disk", async () => {
    const app = await createApp(sources);
    for (const { files, output } of [{ files: {}, output: first }, ...edits]) {
      app.write(files);
      expect(await bundleAndRun(app, bundler, { cache: true })).toEqual(printing(output));
      expect(fs.readdirSync(path.join(app.folder, "cache"))).not.toEqual([]);
    }
  });

  test("follows a file's first mark to its barrel and its subclasses, through its cache on disk", async () => {
    const app = await createApp({
      "src/main.ts": 'import "./fast";\nimport { scaled } from "./index";\nconsole.log(scaled(1).x);\n',
      "src/index.ts": 'export { scaled } from "./scaled";\nexport { Mover } from "./mover";\n',
      "src/scaled.ts": factor(2).replace("@placing", ""),
      "src/mover.ts": "export class Mover { step(x: number) { return { x }; } }\n",
      "src/fast.ts":
        'import { Mover } from "./index";\nexport class Fast extends Mover { step() { return { x: 9 }; } }\n',
    });
    expect(await bundleAndRun(app, bundler, { cache: true })).toEqual(printing("2\n"));
    app.write({
      "src/scaled.ts": factor(2),
      "src/main.ts": `import { slot } from "placing";\n${app.read("src/main.ts").replace("scaled(1).x", "slot(scaled)")}`,
    });
    expect(await bundleAndRun(app, bundler, { cache: true })).toEqual(printing("{ x: 0 }\n"));
    app.write({ "src/mover.ts": app.read("src/mover.ts").replace("step", "/** @placing */ step") });
    const output = expect.stringMatching(/src\/fast\.ts:2:\d+: \[placing\/override\]/);
    expect(await bundleAndRun(app, bundler, { cache: true })).toEqual({ ok: false, output });
  });

  test("sees generated types and a generated base tsconfig appear, through its cache on disk", async () => {
    const app = await createApp({
      "tsconfig.json": '{ "extends": "./generated/base.json" }',
      "src/main.ts": `import { place } from "placing";
import type { Point } from "./generated/types";
const copy = (target: Point, source: Point) => place(target, source);
console.log(copy({ x: 0, id: "a" }, { x: 1, id: "b" }));\n`,
    });
    expect(await bundleAndRun(app, bundler, { cache: true })).toMatchObject({ ok: false });
    app.write({ "generated/base.json": tsconfig({}) });
    expect(await bundleAndRun(app, bundler, { cache: true })).toEqual(printing("{ x: 1, id: 'b' }\n"));
    app.write({ "src/generated/types.ts": "export interface Point { x: number }\n" });
    expect(await bundleAndRun(app, bundler, { cache: true })).toEqual(printing("{ x: 1, id: 'a' }\n"));
  });

  test("in watch mode, recovers once an extended tsconfig is mended", async () => {
    const app = await createApp({ ...sources, "tsconfig.json": '{ "extends": "./base.json" }', "base.json": "{" });
    const log = app.start(...configure(app, bundler, { watch: true }));
    await eventually(() => expect(log()).toContain("[placing] base.json:1"));
    app.write({ "base.json": tsconfig({}) });
    await eventually(async () => expect(await app.node(BUNDLE)).toEqual(printing(first)));
  });

  test("still emits a script that is named by URL as an asset", async () => {
    const app = await createApp({
      "src/main.ts": 'console.log(new URL("../worklet.js", import.meta.url).pathname.endsWith(".js"));\n',
      "worklet.js": 'throw new Error("This only runs in a worklet.");\n',
    });
    expect(await bundleAndRun(app, bundler)).toEqual(printing("true\n"));
  });
});

test("esbuild's own tsconfig and loaders apply", async () => {
  const leadingTo = (name: string) => tsconfig({ paths: { "@scaled": [`./src/${name}.ts`] } });
  const app = await createApp({
    "tsconfig.json": leadingTo("development"),
    "tsconfig.production.json": leadingTo("production"),
    "src/development.ts": factor(2),
    "src/production.ts": factor(3),
    "src/main.ts": `import "./view.js";\n${comparing("@scaled")}`,
    "src/view.js": "/** @placing */\nexport const at = (x) => ({ x });\nexport const view = () => <p>{at(1).x}</p>;\n",
    "build.mjs": `import { build } from "esbuild";
import placing from "placing/esbuild";
await build({
  entryPoints: ["src/main.ts"], outfile: "${BUNDLE}", bundle: true, format: "cjs", plugins: [placing()],
  tsconfig: "tsconfig.production.json", loader: { ".js": "jsx" },
});`,
  });
  expect(await app.node("build.mjs")).toEqual(printing(""));
  expect(await app.node(BUNDLE)).toEqual(printing("3 3\n"));
});

test("Rollup builds with @rollup/plugin-typescript", async () => {
  const app = await createApp({
    ...sources,
    "rollup.config.mjs": `import typescript from "@rollup/plugin-typescript";
import placing from "placing/rollup";
export default { input: "src/main.ts", output: { file: "${BUNDLE}", format: "cjs" }, plugins: [placing(), typescript()] };`,
  });
  await addTypeScript(app, "5.9");
  const name = "node_modules/@rollup/plugin-typescript";
  fs.cpSync(path.join(app.folder, "..", name), path.join(app.folder, name), { recursive: true });
  expect(await app.node("../node_modules/rollup/dist/bin/rollup", "-c")).toMatchObject({ ok: true });
  expect(await app.node(BUNDLE)).toEqual(printing(first));
});

describe("Vite's dev server", () => {
  /** Stands in for a page: it logs what the server sends over the socket, and fetches the modules that are named. */
  const serve = `import { createServer } from "vite";
import placing from "placing/vite";
const server = await createServer({ plugins: [placing()], logLevel: "silent", server: { host: "127.0.0.1", port: 0 } });
await server.listen();
const origin = "http://127.0.0.1:" + server.httpServer.address().port;
const visit = async (url) => {
  const response = await fetch(origin + url, { headers: { "sec-fetch-dest": "script" } });
  const code = (await response.text()).split("//# sourceMappingURL")[0];
  console.log(JSON.stringify({ type: "fetched", url: url.split("?")[0], code }));
};
const { hot } = server.environments.client;
for (const channel of new Set([hot, server.ws])) {
  const send = channel.send.bind(channel);
  channel.send = (payload) => {
    console.log(JSON.stringify(payload));
    if (payload.type === "update") for (const { path, timestamp } of payload.updates) visit(path + "?t=" + timestamp);
    send(payload);
  };
}
for (const url of ["/src/main.ts", "/src/lib/vec.ts"]) await visit(url);
console.log(JSON.stringify({ type: "ready" }));
`;

  interface Message {
    type: string;
    url?: string;
    code?: string;
  }

  async function startServer(files: Record<string, string> = {}) {
    const accept = "import.meta.hot?.accept();\n";
    const app = await createApp({
      ...sources,
      "src/main.ts": main + accept,
      "src/lib/vec.ts": vec + accept,
      "serve.mjs": serve,
      ...files,
    });
    const log = app.start("serve.mjs");
    const messages = () => (log().match(/^\{.*\}$/gm) ?? []).map((line) => JSON.parse(line) as Message);
    await eventually(() => expect(messages(), log()).toContainEqual({ type: "ready" }));
    const served = () => messages().findLast(({ url }) => url === "/src/main.ts")?.code;
    return { app, accept, messages, served };
  }

  test("hot-updates a caller when only its callee, or a type, is edited", async () => {
    const { app, accept, messages, served } = await startServer();
    expect(served()).toContain("7919");
    app.write({ "src/lib/vec.ts": vec.replace("7919", "8111") + accept });
    await eventually(() => expect(served()).toContain("8111"));
    app.write({ "src/lib/shape.ts": "export interface Shape { a: number; added: string }\n" });
    await eventually(() => expect(served()).toContain("added"));
    expect(messages().map(({ type }) => type)).not.toContain("full-reload");
  });

  /** The save ends just after its start was reported, when the watcher reports nothing more. */
  const endingSave = (text: string) => `${serve}
import fs from "node:fs";
server.watcher.once("change", (file) => setImmediate(() => {
  server.watcher.unwatch(file);
  fs.writeFileSync(file, ${JSON.stringify(text)});
}));
`;
  const saved = `${vec.replace("7919", "8111")}import.meta.hot?.accept();\n`;

  test("waits for the text of a file that a save has just emptied", async () => {
    const { app, messages, served } = await startServer({ "serve.mjs": endingSave(saved) });
    app.write({ "src/lib/vec.ts": "" });
    await eventually(() => expect(served()).toContain("8111"));
    expect(messages().map(({ type }) => type)).not.toContain("error");
  });

  test("reads a file again that was half saved", async () => {
    const { app, served } = await startServer({ "serve.mjs": endingSave(saved) });
    app.write({ "src/lib/vec.ts": saved.slice(0, saved.indexOf("/**")) });
    await eventually(() => expect(served()).toContain("8111"));
  });

  test("takes in a new file of global types", async () => {
    const { app, messages, served } = await startServer();
    app.write({ "src/more.d.ts": "interface Wide { merged: number }\n" });
    await eventually(() => expect(served()).toContain("merged"));
    expect(messages().map(({ type }) => type)).not.toContain("error");
  });

  const declaration = (field: string) => `export interface Shape { ${field}: number }\n`;

  async function startWithLibrary(folder: string, script = serve) {
    const server = await startServer({
      "src/lib/shape.ts": `export type { Shape } from "../../../${folder}/shape.js";\n`,
      [`../${folder}/shape.d.ts`]: declaration("before"),
      "serve.mjs": script,
    });
    const build = (field: string) => server.app.write({ [`../${folder}/shape.d.ts`]: declaration(field) });
    // The watcher takes a moment to start on a file outside the project.
    await eventually(() => {
      build("watched");
      expect(server.served()).toContain("watched");
    });
    return { ...server, build };
  }

  test("follows a library outside the project whose output is cleaned and built again", async () => {
    const { app, accept, build, messages, served } = await startWithLibrary("cleaned");
    fs.rmSync(path.join(app.folder, "../cleaned"), { recursive: true });
    await new Promise((resolve) => setTimeout(resolve, 1000));
    app.write({ "src/lib/vec.ts": vec.replace("7919", "8111") + accept });
    await eventually(() => expect(served()).toContain("8111"));
    build("rebuilt");
    await eventually(() => expect(served()).toContain("rebuilt"));
    expect(messages().map(({ type }) => type)).not.toContain("error");
  });

  test("follows such a library when the watcher misses its removal", async () => {
    const cleaning = `${serve}
import fs from "node:fs";
const waiting = setInterval(() => {
  if (!fs.existsSync("clean")) return;
  clearInterval(waiting);
  server.watcher.unwatch(fs.realpathSync("../missed/shape.d.ts"));
  fs.rmSync("../missed", { recursive: true });
  setTimeout(() => console.log(JSON.stringify({ type: "cleaned" })), 300);
}, 50);
`;
    const { app, build, messages, served } = await startWithLibrary("missed", cleaning);
    app.write({ clean: "" });
    await eventually(() => expect(messages()).toContainEqual({ type: "cleaned" }));
    for (const field of ["rebuilt", "edited"]) {
      build(field);
      await eventually(() => expect(served()).toContain(field));
    }
  });

  test("sends a diagnostic to the overlay, and an update once it is fixed", async () => {
    const { app, messages, served } = await startServer();
    app.write(noZero);
    const err = expect.objectContaining({
      message: expect.stringMatching(noZeroReport),
      loc: expect.objectContaining({ file: path.join(app.folder, "src/main.ts"), line: 6 }),
      frame: expect.stringContaining("zeroed<Shape>()"),
    });
    await eventually(() => expect(messages()).toContainEqual({ type: "error", err }));
    app.write({ "src/lib/shape.ts": "export interface Shape { mended: number }\n" });
    await eventually(() => expect(served()).toContain("mended"));
  });
});
