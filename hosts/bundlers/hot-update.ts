// Keeps Vite's dev server right after an edit. A caller holds a copy of its callee, so it changes with it.
import type { ModuleNode, Plugin, ViteDevServer } from "vite";
import { normalised } from "../project/paths.js";
import type { Workspaces } from "../project/workspaces.js";

export interface Watching {
  /** Set by a dev server, where `addWatchFile` would reload a module for edits that leave its output the same. */
  add?: (fileName: string) => void;
}

export function viteHooks(workspaces: Workspaces, watching: Watching): Partial<Plugin> {
  let server: ViteDevServer | undefined;
  /** For each edit that is still to be sent, the other files that it changed. */
  const followers = new Map<string, string[]>();
  const modulesOf = (fileNames: readonly string[]): ModuleNode[] =>
    fileNames.flatMap((fileName) => [...(server?.moduleGraph.getModulesByFile(fileName) ?? [])]);

  return {
    configureServer(given) {
      server = given;
      const added = new Set<string>();
      watching.add = (fileName): void => {
        if (!added.has(fileName) && !fileName.startsWith(`${given.config.root}/`)) given.watcher.add(fileName);
        added.add(fileName);
      };
    },

    // Vitest turns hot updates off, but this still runs.
    watchChange(id) {
      if (!server) return;
      const fileName = normalised(id);
      const differing = workspaces.update(fileName);
      followers.set(fileName, [...(followers.get(fileName) ?? []), ...differing]);
      for (const module of modulesOf(differing)) server.moduleGraph.invalidateModule(module);
    },

    handleHotUpdate({ file, modules }) {
      const more = modulesOf(followers.get(normalised(file)) ?? []);
      followers.delete(normalised(file));
      return more.length > 0 ? [...new Set([...modules, ...more])] : undefined;
    },
  };
}
