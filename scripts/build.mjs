// Builds dist/esm and dist/cjs, each with its own types. `npm run typecheck` does the type-checking.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { emitDeclarations } from "./declarations.mjs";
import { syncFolder } from "./sync-folder.mjs";

const root = path.join(import.meta.dirname, "..");
const dist = path.join(root, "dist");
const hosts = ["hosts/transformer.ts", "hosts/core.ts"];
const runtime = fs
  .readdirSync(path.join(root, "runtime"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => `runtime/${name}`);

/** @param {"esm" | "cjs"} format */
async function compile(format) {
  /** @satisfies {import("esbuild").BuildOptions} */
  const shared = {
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
    build({ ...shared, entryPoints: runtime }),
    // A host is one file, because every build pays for loading it.
    build({
      ...shared,
      entryPoints: hosts,
      bundle: true,
      packages: "external",
      define: format === "cjs" ? { "import.meta.dirname": "__dirname" } : {},
    }),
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
  ...hosts,
])) {
  // The runtime's types name `Symbol.dispose`, which the user's `lib` may lack.
  const header = /^runtime\/(index|drop)\.d\.ts$/.test(name) ? '/// <reference lib="esnext.disposable" />\n' : "";
  for (const format of ["esm", "cjs"]) outputs.set(path.join(dist, format, name), header + text);
}
syncFolder(dist, outputs);
