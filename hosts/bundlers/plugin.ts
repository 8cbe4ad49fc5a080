// The bundler plugin. It loads the files that it changes, so no parser ever sees a marker.
import fs from "node:fs";
import path from "node:path";
import { createUnplugin, type UnpluginBuildContext, type UnpluginInstance, type UnpluginOptions } from "unplugin";
import { bundledCompiler } from "../bundled-compiler.js";
import type { HostOptions } from "../host-options.js";
import { isTypeScript } from "../project/paths.js";
import { errorOf } from "../project/problems.js";
import { transpile } from "../project/transpile.js";
import { Workspaces } from "../project/workspaces.js";
import { SetupError } from "../setup-error.js";
import type { Serving } from "./edits.js";
import { viteHooks } from "./hot-update.js";
import { importRulesOf } from "./import-rules.js";
import { fileOf, isUtf16 } from "./sources.js";
import { testLinks } from "./test-links.js";
import { vitestHooks } from "./vitest.js";

/** unplugin has just put our rule first. Its `type` would turn an asset, such as a worklet, into a module. */
function keepModuleTypes(compiler: { options: { module: { rules: unknown[] } } }): void {
  delete (compiler.options.module.rules[0] as { type?: string }).type;
}

/** Rollup and Vite's build can't wait for a file, but load every module again on each rebuild. */
function watchMissing(context: UnpluginBuildContext, fileNames: readonly string[]): void {
  const native = context.getNativeBuildContext?.();
  if (!native) return;
  if (native.framework === "esbuild") for (const name of fileNames) context.addWatchFile(name);
  else if ("loaderContext" in native)
    for (const name of new Set(fileNames.flatMap(firstMissing))) native.loaderContext?.addMissingDependency(name);
}

/** TypeScript also tries an asset as a folder, and webpack can't cache a module that waits for such a path. */
function firstMissing(fileName: string): string[] {
  const folder = path.dirname(fileName);
  if (bundledCompiler().sys.directoryExists(folder)) return [path.resolve(fileName)];
  return fs.existsSync(folder) || folder === fileName ? [] : firstMissing(folder);
}

/** The cause of a fault in the set-up may be no file that the bundler knows of. */
function keepOutOfCache(context: UnpluginBuildContext): void {
  const native = context.getNativeBuildContext?.();
  if (native && "loaderContext" in native) native.loaderContext?.cacheable(false);
}

/** unplugin would go by the extension alone, though `.js` is often given the loader `jsx`. */
function esbuildHooks(): UnpluginOptions["esbuild"] {
  let loaders: Readonly<Record<string, string>> | undefined;
  return {
    config: ({ loader }) => void (loaders = loader),
    loader(_, fileName) {
      const kinds = [loaders?.[path.extname(fileName)], /[jt]sx?$/.exec(fileName)?.[0]];
      return kinds.find((kind) => kind === "js" || kind === "jsx" || kind === "ts" || kind === "tsx") ?? "js";
    },
  };
}

export const plugin: UnpluginInstance<HostOptions | undefined, false> = createUnplugin<HostOptions | undefined, false>(
  (options, { framework }) => {
    const workspaces = new Workspaces(options);
    const serving: Serving = {};
    return {
      name: "placing",
      enforce: "pre",
      buildStart: () => workspaces.refresh(),
      loadInclude: (id) => fileOf(id) !== undefined,

      load(id) {
        const fileName = fileOf(id) as string;
        const watch = (name: string): void => (serving.edits ? serving.edits.watch(name) : this.addWatchFile(name));
        try {
          const workspace = workspaces.of(fileName, importRulesOf(this));
          const output = workspace.output(fileName);
          const { files, missing } = workspace.dependenciesOf(fileName);
          for (const name of [fileName, ...files]) watch(name);
          watchMissing(this, missing);
          const { source, expanded, problems } = output;
          if (problems.length > 0) {
            this.error(errorOf(problems));
            return "";
          }
          if (!expanded && !isUtf16(fileName)) return undefined;
          // Rollup's usual TypeScript plugin compiles the file on disk, and can't be handed another text.
          if (framework === "rollup" && isTypeScript(fileName)) {
            const { code, map } = transpile(workspace, fileName, output, "bundler");
            return { code, map: JSON.parse(map) };
          }
          const links = testLinks(serving, workspace, fileName);
          for (const name of links.files) this.addWatchFile(name);
          return expanded ? { code: expanded.code + links.code, map: structuredClone(expanded.map) } : source;
        } catch (error) {
          if (!(error instanceof SetupError)) throw error;
          keepOutOfCache(this);
          // If it were thrown, esbuild would add a stack, and stop watching the tsconfig.
          this.error(error);
          return "";
        } finally {
          for (const name of workspaces.configFiles) watch(name);
        }
      },

      vite: {
        ...viteHooks(workspaces, serving),
        ...vitestHooks(workspaces, serving),
        config: () => ({
          // The scanner never sees the generated imports, and finding one late would reload the page.
          optimizeDeps: { exclude: ["placing"] },
          // A build bundles each worker with a list of plugins of its own.
          worker: { plugins: () => [plugin.vite(options)] },
        }),
      },
      esbuild: esbuildHooks(),
      webpack: keepModuleTypes,
      rspack: keepModuleTypes,
    };
  },
);
