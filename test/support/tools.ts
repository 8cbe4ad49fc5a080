// Users' projects for the bundlers, Node and Jest, each set up as docs/bundlers.md says.
import { spawn } from "node:child_process";
import { once as emitted } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { onTestFinished, vi } from "vitest";
import { installInto, once, run, tarball } from "./packed.js";

export type Files = Record<string, string | Buffer>;

const packages = [
  "vite@8",
  "vitest@4",
  "esbuild@0.28",
  "rollup@4",
  "rollup-plugin-esbuild@6",
  "@rollup/plugin-alias@5",
  "@rollup/plugin-node-resolve@16",
  "@rollup/plugin-typescript@12",
  "tslib@2",
  "webpack@5",
  "swc-loader@0.2",
  "@swc/core@1",
  "@rspack/core@2",
  "jest@30",
];

/** A folder with the packed package and every tool, but no TypeScript. */
export const tools = () =>
  once("tools", async (root) => installInto(root, ["--legacy-peer-deps", await tarball(), ...packages]));

export const withVitest3 = () => once("vitest-3", async (root) => installInto(root, [await tarball(), "vitest@3"]));

export const withBrowserMode = () =>
  once("browser-mode", async (root) =>
    installInto(root, [await tarball(), "vitest@4", "@vitest/browser-playwright@4", "playwright@1"]),
  );

export const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000, interval: 200 });

export const compilerOptions = {
  strict: true,
  target: "es2022",
  module: "esnext",
  moduleResolution: "bundler",
  lib: ["es2023", "esnext.disposable"],
  types: [],
  skipLibCheck: true,
};

/** `root` is a folder with the package installed, to use in place of the one with the tools. */
export async function createApp(files: Files, root?: string) {
  const folder = fs.mkdtempSync(path.join(root ?? (await tools()), "my app "));
  const at = (name: string) => path.join(folder, name);
  const app = {
    folder,
    read: (name: string) => fs.readFileSync(at(name), "utf8"),
    write(changed: Files) {
      for (const [name, content] of Object.entries(changed)) {
        fs.mkdirSync(path.dirname(at(name)), { recursive: true });
        fs.writeFileSync(at(name), content);
      }
    },
    link(name: string, target: string) {
      fs.mkdirSync(at("node_modules"), { recursive: true });
      fs.symlinkSync(path.resolve(folder, target), at(`node_modules/${name}`), "junction");
    },
    async node(...args: string[]) {
      const { ok, output } = await run(process.execPath, args, folder);
      return { ok, output: stripVTControlCharacters(output) };
    },
    /** Runs until the test ends. The result gives what has been printed so far. */
    start(...args: string[]) {
      const child = spawn(process.execPath, args, { cwd: folder });
      const closed = emitted(child, "close");
      let log = "";
      for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (log += chunk));
      onTestFinished(async () => void (child.kill(), await closed));
      return () => stripVTControlCharacters(log);
    },
  };
  app.write({
    "package.json": JSON.stringify({ type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    ...files,
  });
  return app;
}

export type App = Awaited<ReturnType<typeof createApp>>;

export const bundlers = ["vite", "esbuild", "rollup", "webpack", "rspack"] as const;
export type Bundler = (typeof bundlers)[number];

export interface Setup {
  /** What the plugin is called with. */
  options?: object;
  /** The format of the file that configures the bundler. */
  format?: "mjs" | "cjs";
  watch?: boolean;
  /** Turns on the cache that webpack and Rspack keep on disk. */
  cache?: boolean;
  /** Not for Rollup. */
  aliases?: Record<string, string>;
}

export const BUNDLE = "out/main.cjs";

/** Writes the set-up that bundles src/main.ts, and gives the arguments with which Node runs it. */
export function configure(
  app: App,
  bundler: Bundler,
  { options, format = "mjs", watch, cache, aliases = {} }: Setup = {},
): string[] {
  const alias = JSON.stringify(aliases);
  const file = `${bundler}.config.${format}`;
  const load = (name: string, from: string) =>
    format === "mjs" ? `import ${name} from "${from}";` : `const ${name} = require("${from}");`;
  const exported = format === "mjs" ? "export default" : "module.exports =";
  const plugin = `placing(${JSON.stringify(options) ?? ""})`;
  const flags = ["--config", file, ...(watch ? ["--watch"] : [])];
  const setUp = (text: string, args: string[]) => {
    app.write({ [file]: [load("path", "node:path"), load("placing", `placing/${bundler}`), text].join("\n") });
    return args;
  };

  if (bundler === "vite")
    return setUp(
      `${exported} {
        plugins: [${plugin}],
        logLevel: "warn",
        resolve: { tsconfigPaths: true, alias: ${alias} },
        oxc: { target: "es2022", include: /\\.([cm]?ts|[jt]sx)$/ },
        build: {
          outDir: "out", sourcemap: true, minify: false, target: "es2022", rolldownOptions: { output: { keepNames: true } },
          lib: { entry: "src/main.ts", formats: ["cjs"], fileName: () => "main.cjs" },
        },
      };`,
      ["../node_modules/vite/bin/vite.js", "build", ...flags],
    );
  if (bundler === "rollup")
    return setUp(
      `${load("alias", "@rollup/plugin-alias")}
      ${load("{ nodeResolve }", "@rollup/plugin-node-resolve")}
      ${load(format === "mjs" ? "esbuild" : "{ default: esbuild }", "rollup-plugin-esbuild")}
      ${exported} {
        input: "src/main.ts",
        output: { file: "${BUNDLE}", format: "cjs", sourcemap: true },
        plugins: [
          ${plugin},
          alias({ entries: { "@saved": path.resolve("src/saved") } }),
          esbuild({ target: "es2022", include: /\\.[cm]?[jt]sx?$/, loaders: { ".mts": "ts", ".cts": "ts" } }),
          nodeResolve({ extensions: [".ts", ".tsx", ".mts", ".cts", ".js"] }),
        ],
        onwarn() {},
      };`,
      ["../node_modules/rollup/dist/bin/rollup", ...flags],
    );
  if (bundler === "esbuild")
    return setUp(
      `${load("esbuild", "esbuild")}
      const config = {
        entryPoints: ["src/main.ts"], outfile: "${BUNDLE}", bundle: true, format: "cjs", target: "es2022",
        keepNames: true, sourcemap: true, alias: ${alias}, logLevel: "error", plugins: [${plugin}],
      };
      ${watch ? "esbuild.context(config).then((it) => it.watch());" : "esbuild.build(config).catch(() => process.exit(1));"}`,
      [file],
    );

  const isRspack = bundler === "rspack";
  const onDisk = isRspack
    ? `{ type: "persistent", storage: { type: "filesystem", directory: path.resolve("cache") } }`
    : `{ type: "filesystem", cacheDirectory: path.resolve("cache") }`;
  return setUp(
    `${isRspack ? load(format === "mjs" ? "{ rspack as bundle }" : "{ rspack: bundle }", "@rspack/core") : load("bundle", "webpack")}
    const compiler = bundle({
      mode: "development", target: "node", devtool: "source-map", entry: "./src/main.ts", ${cache ? `cache: ${onDisk},` : ""}
      output: { path: path.resolve("out"), filename: "main.cjs" },
      resolve: {
        extensions: [".ts", ".js"],
        extensionAlias: { ".js": [".ts", ".tsx", ".js"], ".mjs": [".mts", ".mjs"], ".cjs": [".cts", ".cjs"] },
        alias: { "@saved": path.resolve("src/saved"), ...${alias} },
      },
      module: { rules: [{
        test: /\\.[cm]?[jt]sx?$/, exclude: /node_modules/,
        loader: "${isRspack ? "builtin:swc-loader" : "swc-loader"}",
        options: { jsc: { target: "es2022", parser: { syntax: "typescript" } } },
      }] },
      plugins: [${plugin}],
    });
    function report(error, stats) {
      if (!error && !stats.hasErrors()) return;
      console.error(error ?? stats.toString("errors-only"));
      process.exitCode = 1;
    }
    ${watch ? "compiler.watch({}, report);" : "compiler.run((...result) => compiler.close(() => report(...result)));"}`,
    [file],
  );
}

/** What the bundle prints, or the build's outcome if that failed. */
export async function bundleAndRun(app: App, bundler: Bundler, setup?: Setup) {
  const built = await app.node(...configure(app, bundler, setup));
  return built.ok ? app.node(BUNDLE) : built;
}

export const REGISTER = ["--import", "placing/register"];
export const JEST = ["../node_modules/jest/bin/jest.js", "--runInBand", "--no-watchman", "--cacheDirectory=cache"];

export const jestConfig = (more: object = {}) => ({
  "jest.config.json": JSON.stringify({
    transform: { "\\.[cm]?[jt]sx?$": "placing/jest" },
    moduleNameMapper: { "^(\\.{1,2}/.*)\\.[cm]?js$": "$1" },
    ...more,
  }),
});
