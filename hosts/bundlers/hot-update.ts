// Keeps Vite's dev server right after an edit. A caller holds a copy of its callee, so it changes with it.
import type { ModuleNode, Plugin, ViteDevServer } from "vite";
import { normalised } from "../project/paths.js";
import type { Workspaces } from "../project/workspaces.js";
import { OutsideFiles } from "./outside-files.js";
import { Saves } from "./saves.js";

export interface Watching {
  /** Set by a dev server, where `addWatchFile` would reload a module for edits that leave its output the same. */
  add?: (fileName: string) => void;
}

export function viteHooks(workspaces: Workspaces, watching: Watching): Partial<Plugin> {
  let server: ViteDevServer | undefined;
  /** For each edit that is still to be sent, the other files that it changed. */
  const followers = new Map<string, string[]>();
  let outside: OutsideFiles | undefined;
  const saves = new Saves();
  const modulesOf = (fileNames: readonly string[]): ModuleNode[] =>
    fileNames.flatMap((fileName) => [...(server?.moduleGraph.getModulesByFile(fileName) ?? [])]);

  return {
    configureServer(given) {
      server = given;
      outside = new OutsideFiles(given);
      watching.add = (fileName): void => outside?.watch(fileName);
    },

    // Vitest turns hot updates off, but this still runs.
    async watchChange(id, { event }) {
      if (!server) return;
      const fileName = normalised(id);
      if (event !== "delete") await saves.follow(server, fileName);
      outside?.follow(fileName, event === "delete");
      const differing = workspaces.update(fileName);
      for (const module of modulesOf(differing)) server.moduleGraph.invalidateModule(module);
      // `handleHotUpdate` is not called for a file that is made or deleted.
      if (event === "update") followers.set(fileName, [...(followers.get(fileName) ?? []), ...differing]);
      else await Promise.all(modulesOf(differing).map((module) => server?.reloadModule(module)));
    },

    handleHotUpdate({ file, modules }) {
      const more = modulesOf(followers.get(normalised(file)) ?? []);
      followers.delete(normalised(file));
      return more.length > 0 ? [...new Set([...modules, ...more])] : undefined;
    },
  };
}
