// Loads the compiler under test, from source. A patch changes the copy in memory, and never a file.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import path from "node:path";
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

export async function loadCompiler(patch?: Patch): Promise<Compiler> {
  const entry = path.join(root, "fuzz/expand.ts");
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: "node",
    packages: "external",
    define: { "import.meta.dirname": JSON.stringify(path.join(root, "hosts")) },
    plugins: patch ? [patching(patch)] : [],
  });
  const module = { exports: {} };
  const evaluate = compileFunction(outputFiles[0]?.text ?? "", ["module", "require"], { filename: "placing-core.js" });
  evaluate(module, createRequire(entry));
  return module.exports as Compiler;
}

function patching({ file, from, to }: Patch): Plugin {
  return {
    name: "patch",
    setup(bundler) {
      bundler.onLoad({ filter: /\.ts$/ }, async ({ path: loaded }) => {
        if (loaded !== path.join(root, file)) return undefined;
        const text = await readFile(loaded, "utf8");
        if (!text.includes(from)) throw new Error(`The patch no longer applies: ${file} lacks \`${from}\`.`);
        return { contents: text.replace(from, to), loader: "ts" };
      });
    },
  };
}
