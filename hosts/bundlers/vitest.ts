// Vitest knows a module by its own text and its imports, which don't tell that an inlined callee has changed.
import type { ViteDevServer } from "vite";
import { normalised } from "../project/paths.js";
import type { Workspaces } from "../project/workspaces.js";
import { SetupError } from "../setup-error.js";
import { Edits, type Serving } from "./edits.js";
import { type ViteEnvironment, viteRules } from "./import-rules.js";
import { fileOf } from "./sources.js";
import { testLinks } from "./test-links.js";

/** `false` keeps the module out of the cache. */
type CacheKey = (module: { readonly id: string; readonly environment: ViteEnvironment }) => string | false | undefined;

interface Vitest {
  /** The root's server. Those of `projects` have no watcher, so their plugins get no `watchChange`. */
  readonly vite: ViteDevServer;
  readonly config: {
    readonly watch: boolean;
    readonly changed?: boolean | string;
    readonly related?: readonly string[];
    readonly experimental?: { readonly recordDependencies?: boolean };
  };
  /** Vitest 3 has the second name. */
  readonly watcher: Partial<Record<"onFileChange" | "onChange", (fileName: string) => void>>;
  invalidateFile(fileName: string): void;
}

interface VitestContext {
  readonly vitest: Vitest;
  /** Since Vitest 5. */
  readonly defineCacheKeyGenerator?: (key: CacheKey) => void;
  readonly experimental_defineCacheKeyGenerator?: (key: CacheKey) => void;
}

/** Browser mode loads the configuration once more, and tells that instance of the plugin neither of Vitest nor of edits. */
let running: Vitest | undefined;

/** Call it for each server that starts. */
export function followBrowserTests({ config }: ViteDevServer, workspaces: Workspaces, serving: Serving): void {
  if (running && config.plugins.some(({ name }) => name === "vitest:browser")) follow(running, workspaces, serving);
}

export function vitestHooks(
  workspaces: Workspaces,
  serving: Serving,
): { configureVitest(context: VitestContext): void } {
  return {
    configureVitest({ vitest, defineCacheKeyGenerator, experimental_defineCacheKeyGenerator }) {
      (defineCacheKeyGenerator ?? experimental_defineCacheKeyGenerator)?.(cacheKey(vitest, workspaces, serving));
      running = vitest;
      follow(vitest, workspaces, serving);
    },
  };
}

function follow(vitest: Vitest, workspaces: Workspaces, serving: Serving): void {
  // Projects can share one plugin.
  if (serving.tests && serving.edits?.server === vitest.vite) return;
  const { changed, related, experimental } = vitest.config;
  // A record has the modules that ran, and the files that plugins watch for them.
  serving.tests = { links: experimental?.recordDependencies ? "files" : changed || related ? "imports" : "none" };
  serving.edits = new Edits(vitest.vite, workspaces);
  rerunAfterEdits(vitest, serving.edits);
}

function cacheKey(vitest: Vitest, workspaces: Workspaces, serving: Serving): CacheKey {
  return ({ id, environment }) => {
    const fileName = fileOf(id);
    if (!fileName) return undefined;
    try {
      const workspace = workspaces.of(fileName, viteRules(environment));
      const { expanded, problems } = workspace.output(fileName);
      // A module that is found in the cache is never loaded.
      if (vitest.config.watch)
        for (const name of [...workspace.dependenciesOf(fileName).files, ...workspaces.configFiles])
          serving.edits?.watch(name);
      return problems.length === 0 && JSON.stringify([expanded, testLinks(serving, workspace, fileName)]);
    } catch (error) {
      // Loading the module will report it.
      if (error instanceof SetupError) return false;
      throw error;
    }
  };
}

/** A caller whose output has changed counts as edited, so Vitest forgets its cache key and runs its tests again. */
function rerunAfterEdits(vitest: Vitest, edits: Edits): void {
  const { watcher, config } = vitest.vite;
  const take = async (fileName: string, isDeleted: boolean): Promise<void> => {
    const differing = await edits.take(fileName, isDeleted);
    // A run that is under way may have asked for the file while its save was awaited.
    vitest.invalidateFile(fileName);
    const { onFileChange, onChange } = vitest.watcher;
    for (const name of differing) (onFileChange ?? onChange)?.(name);
  };
  // Each project adds its listeners, and Node would warn of a leak.
  if (watcher.getMaxListeners() > 0) watcher.setMaxListeners(watcher.getMaxListeners() + 1);
  for (const event of ["add", "change", "unlink"])
    watcher.on(event, (name: string) => {
      take(normalised(name), event === "unlink").catch((error: unknown) => config.logger.error(String(error)));
    });
}
