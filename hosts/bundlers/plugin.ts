// The bundler plugin. It loads the files that it changes, so no parser ever sees a marker.
import fs from "node:fs";
import { createUnplugin, type UnpluginInstance } from "unplugin";
import type { HostOptions } from "../host-options.js";
import { isBuilt, isSource, isTypeScript, normalised } from "../project/paths.js";
import { errorOf } from "../project/problems.js";
import { transpile } from "../project/transpile.js";
import { Workspaces } from "../project/workspaces.js";
import { SetupError } from "../setup-error.js";
import { viteHooks, type Watching } from "./hot-update.js";

/** With one of these queries, an import wants something other than the file's code. */
const NOT_CODE = /[?&](raw|url|worker|sharedworker|inline)(&|=|$)/;

function fileOf(id: string): string | undefined {
  if (id.startsWith("\0") || NOT_CODE.test(id)) return undefined;
  const fileName = [id, id.replace(/\?.*$/s, "")].find((name) => isSource(name) && fs.existsSync(name));
  return fileName && !isBuilt(fileName) ? normalised(fileName) : undefined;
}

/** Bundlers take every file for UTF-8. */
function isUtf16(fileName: string): boolean {
  const [first = 0, second = 0] = fs.readFileSync(fileName);
  return first >= 0xfe && second >= 0xfe;
}

/** unplugin has just put our rule first. Its `type` would turn an asset, such as a worklet, into a module. */
function keepModuleTypes(compiler: { options: { module: { rules: unknown[] } } }): void {
  delete (compiler.options.module.rules[0] as { type?: string }).type;
}

export const plugin: UnpluginInstance<HostOptions | undefined, false> = createUnplugin<HostOptions | undefined, false>(
  (options, { framework }) => {
    const workspaces = new Workspaces(options);
    const watching: Watching = {};
    return {
      name: "placing",
      enforce: "pre",
      buildStart: () => workspaces.refresh(),
      loadInclude: (id) => fileOf(id) !== undefined,

      load(id) {
        const fileName = fileOf(id) as string;
        const watch = watching.add ?? ((name: string): void => this.addWatchFile(name));
        try {
          const workspace = workspaces.of(fileName);
          const output = workspace.output(fileName);
          for (const name of [fileName, ...workspace.dependenciesOf(fileName)]) watch(name);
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
          return expanded ? { code: expanded.code, map: structuredClone(expanded.map) } : source;
        } catch (error) {
          if (!(error instanceof SetupError)) throw error;
          // If it were thrown, esbuild would add a stack, and stop watching the tsconfig.
          this.error(error);
          return "";
        } finally {
          for (const name of workspaces.configFiles) watch(name);
        }
      },

      vite: {
        ...viteHooks(workspaces, watching),
        config: () => ({
          // The scanner never sees the generated imports, and finding one late would reload the page.
          optimizeDeps: { exclude: ["placing"] },
          // A build bundles each worker with a list of plugins of its own.
          worker: { plugins: () => [plugin.vite(options)] },
        }),
      },
      webpack: keepModuleTypes,
      rspack: keepModuleTypes,
    };
  },
);
