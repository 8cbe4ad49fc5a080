// Vite's watcher reports the start of a save, and drops the file's other events for 50 ms. Those can include its end.
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { ViteDevServer } from "vite";
import { GONE, stampOf } from "../project/stamps.js";

const SETTLE_MS = 100;
const POLL_MS = 10;
const READ_BY_COMPILER = /\.([cm]?[jt]sx?|json)$/;

const isEmpty = (fileName: string): boolean => fs.statSync(fileName, { throwIfNoEntry: false })?.size === 0;

export class Saves {
  readonly #checks = new Map<string, NodeJS.Timeout>();

  /** Await it before reading a file that was reported. If the save goes on after that, it is reported again. */
  async follow({ watcher }: ViteDevServer, fileName: string): Promise<void> {
    if (!READ_BY_COMPILER.test(fileName)) return;
    // An empty callee would put an error in the overlay for each of its callers.
    for (let waited = 0; waited < SETTLE_MS && isEmpty(fileName); waited += POLL_MS) await sleep(POLL_MS);
    const stamp = stampOf(fileName);
    const check = (): void => {
      this.#checks.delete(fileName);
      const now = stampOf(fileName);
      if (now !== GONE && now !== stamp) watcher.emit("change", fileName);
    };
    clearTimeout(this.#checks.get(fileName));
    this.#checks.set(fileName, setTimeout(check, SETTLE_MS).unref());
  }
}
