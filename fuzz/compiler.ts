// Loads the compiler under test, from source. A patch changes the copy in memory, and never a file.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { build, type Plugin } from "esbuild";
import type * as Host from "./expand.js";

export type Compiler = typeof Host;

export interface Patch {
  /** Relative to the root of the repository. */
  readonly file: string;
  readonly from: string;
  readonly to: string;
}

const root = path.join(import.meta.dirname, "..");

export const loadCompiler = (patch?: Patch): Promise<Compiler> => loadPatched("fuzz/expand.ts", patch);

export async function loadPatched<Exports>(file: string, patch?: Patch): Promise<Exports> {
  const entry = path.join(root, file);
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: "node",
    packages: "external",
    define: {
      "import.meta.dirname": JSON.stringify(path.join(root, "hosts")),
      "import.meta.filename": JSON.stringify(entry),
      "import.meta.url": JSON.stringify(pathToFileURL(entry)),
    },
    plugins: patch ? [patching(patch)] : [],
  });
  const module = { exports: {} };
  const evaluate = compileFunction(outputFiles[0]?.text ?? "", ["module", "require"], { filename: "placing-core.js" });
  evaluate(module, createRequire(entry));
  return module.exports as Exports;
}

export function patched(text: string, { file, from, to }: Patch): string {
  if (!text.includes(from)) throw new Error(`The patch no longer applies: ${file} lacks \`${from}\`.`);
  return text.replace(from, to);
}

function patching(patch: Patch): Plugin {
  return {
    name: "patch",
    setup(bundler) {
      bundler.onLoad({ filter: /\.ts$/ }, async ({ path: loaded }) => {
        if (loaded !== path.join(root, patch.file)) return undefined;
        return { contents: patched(await readFile(loaded, "utf8"), patch), loader: "ts" };
      });
    },
  };
}
