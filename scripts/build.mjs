// Builds dist/esm and dist/cjs, each with its own types. `npm run typecheck` does the type-checking.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { emitDeclarations } from "./declarations.mjs";
import { syncFolder } from "./sync-folder.mjs";

const root = path.join(import.meta.dirname, "..");
const dist = path.join(root, "dist");
/** @param {string[]} names */
const inHosts = (names) => names.map((name) => `hosts/${name}.ts`);
// Compilers load these on every build, so each is one file, in either format.
const whole = inHosts(["transformer", "core", "editor"]);
// These share their code and are ES modules, as unplugin is. CommonJS gets a file that requires them.
const plugins = ["vite", "esbuild", "rollup", "webpack", "rspack", "jest"];
const shared = inHosts([...plugins, "register"]);
const programs = inHosts(["cli", "node-hooks"]);
const runtime = fs
  .readdirSync(path.join(root, "runtime"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => `runtime/${name}`);

// esbuild exports through two getters, which made owners four times slower. No export of the runtime changes.
const plainExports = 'module.exports = Object.defineProperty({ ...module.exports }, "__esModule", { value: true });';

/** @satisfies {import("esbuild").BuildOptions} */
const bundled = { bundle: true, packages: "external" };

/** @param {"esm" | "cjs"} format */
async function compile(format) {
  /** @satisfies {import("esbuild").BuildOptions} */
  const common = {
    absWorkingDir: root,
    outbase: root,
    outdir: path.join(dist, format),
    format,
    platform: "node",
    target: "es2022",
    write: false,
  };
  const results = await Promise.all([
    // The runtime stays one file a module, so that a bundler can drop a whole class with its computed keys.
    build({ ...common, entryPoints: runtime, footer: format === "cjs" ? { js: plainExports } : {} }),
    build({
      ...common,
      ...bundled,
      entryPoints: whole,
      define: format === "cjs" ? { "import.meta.dirname": "__dirname", "import.meta.filename": "__filename" } : {},
    }),
    ...(format === "esm"
      ? [
          build({
            ...common,
            ...bundled,
            entryPoints: [...shared, ...programs],
            splitting: true,
            chunkNames: "hosts/[name]-[hash]",
          }),
        ]
      : []),
  ]);
  return results.flatMap((result) => result.outputFiles ?? []);
}

const compiled = await Promise.all([compile("esm"), compile("cjs")]);
const outputs = new Map(compiled.flat().map((file) => [file.path, file.text]));
outputs.set(path.join(dist, "cjs/package.json"), `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);

for (const [name, text] of emitDeclarations(root, [
  "runtime/index.ts",
  "runtime/internal.ts",
  "runtime/checks.ts",
  ...whole,
  ...shared,
])) {
  // The runtime's types name `Symbol.dispose`, which the user's `lib` may lack.
  const header = /^runtime\/(index|drop)\.d\.ts$/.test(name) ? '/// <reference lib="esnext.disposable" />\n' : "";
  for (const format of ["esm", "cjs"]) outputs.set(path.join(dist, format, name), header + text);
}

const asExports = "module.exports = Object.assign(main, { default: main });\n";
for (const name of [...plugins, "editor"]) {
  const file = path.join(dist, `cjs/hosts/${name}`);
  const code = outputs.get(`${file}.js`);
  // Callers expect `require` to give the plugin itself.
  outputs.set(
    `${file}.js`,
    code
      ? `${code}const main = module.exports.default;\n${asExports}`
      : `const main = require("../../esm/hosts/${name}.js").default;\n${asExports}`,
  );
  const types = outputs.get(`${file}.d.ts`) ?? "";
  const main = /export default (?:function )?(\w+)/.exec(types)?.[1];
  const declared = types
    .replace("export default function", "declare function")
    .replace(/export default \w+;\n/, "")
    .replace("export {};\n", "");
  outputs.set(
    `${file}.d.ts`,
    `${declared}declare const main: typeof ${main} & { default: typeof ${main} };\nexport = main;\n`,
  );
}
outputs.set(path.join(dist, "cjs/hosts/register.js"), 'require("../../esm/hosts/register.js");\n');
syncFolder(dist, outputs);
fs.chmodSync(path.join(dist, "esm/hosts/cli.js"), 0o755);
