// Keeps Vite's dev server right after an edit. A caller holds a copy of its callee, so it changes with it.
import type { ModuleNode, Plugin, ViteDevServer } from "vite";
import { normalised } from "../project/paths.js";
import type { Workspaces } from "../project/workspaces.js";
import { Edits, type Serving } from "./edits.js";
import { followBrowserTests } from "./vitest.js";

export function viteHooks(workspaces: Workspaces, serving: Serving): Partial<Plugin> {
  let server: ViteDevServer | undefined;
  /** For each edit that is still to be sent, the other files that it changed. */
  const followers = new Map<string, string[]>();
  const modulesOf = (fileNames: readonly string[]): ModuleNode[] =>
    fileNames.flatMap((fileName) => [...(server?.moduleGraph.getModulesByFile(fileName) ?? [])]);

  return {
    configureServer(given) {
      server = given;
      followBrowserTests(given, workspaces, serving);
      if (!serving.tests) serving.edits = new Edits(given, workspaces);
    },

    async watchChange(id, { event }) {
      if (!server || !serving.edits || serving.tests) return;
      const fileName = normalised(id);
      const differing = await serving.edits.take(fileName, event === "delete");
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
