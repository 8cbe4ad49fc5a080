// The runtime as an installed package has it, made from source so that no test needs a build.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import ts from "typescript";
import { createMemoryHost, under, type Files } from "./memory-host.js";
import type { ModuleFormat } from "./modes.js";

const folder = fileURLToPath(new URL("../../runtime", import.meta.url));

const entries = ["index", "internal", "checks"];

let declarations: Files | undefined;
const bundles: Partial<Record<ModuleFormat, string>> = {};

export function runtimeDeclarations(): Files {
  return (declarations ??= emitDeclarations());
}

/** All of the entries in one module. */
export function runtimeBundle(format: ModuleFormat): string {
  return (bundles[format] ??= buildSync({
    stdin: { contents: entries.map((name) => `export * from "./${name}.js";`).join(""), resolveDir: folder },
    bundle: true,
    write: false,
    target: "es2022",
    format: format === "module" ? "esm" : "cjs",
  }).outputFiles[0]!.text);
}

function emitDeclarations(): Files {
  const names = fs.readdirSync(folder).filter((name) => name.endsWith(".ts"));
  const sources = Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
  const options: ts.CompilerOptions = {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
    types: [],
    declaration: true,
    emitDeclarationOnly: true,
  };
  const program = ts.createProgram(["/runtime/index.ts"], options, createMemoryHost(under("/runtime", sources), "/"));
  const emitted: Record<string, string> = {};
  program.emit(undefined, (name, text) => (emitted[path.posix.basename(name)] = text));
  return emitted;
}
