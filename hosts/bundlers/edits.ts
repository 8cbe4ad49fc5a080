// Brings what a Vite server's watcher reports to the workspaces.
import type { ViteDevServer } from "vite";
import type { Workspaces } from "../project/workspaces.js";
import { OutsideFiles } from "./outside-files.js";
import { Saves } from "./saves.js";

/** What the plugin's hooks share while a server runs. */
export interface Serving {
  /** It watches in place of `addWatchFile`, which would reload a module for edits that leave its output the same. */
  edits?: Edits;
  /** Set under Vitest, which then follows the edits. */
  tests?: { readonly links: "imports" | "files" | "none" };
}

export class Edits {
  readonly #outside: OutsideFiles;
  readonly #saves = new Saves();

  constructor(
    readonly server: ViteDevServer,
    readonly workspaces: Workspaces,
  ) {
    this.#outside = new OutsideFiles(server);
  }

  watch(fileName: string): void {
    this.#outside.watch(fileName);
  }

  /** Gives the other files whose output is now different. */
  async take(fileName: string, isDeleted: boolean): Promise<string[]> {
    if (!isDeleted) await this.#saves.follow(this.server, fileName);
    this.#outside.follow(fileName, isDeleted);
    return this.workspaces.update(fileName);
  }
}
