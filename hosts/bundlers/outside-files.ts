// Outside the project Vite watches a file and not its folder. It loses one that is removed, as when a library's output is
// cleaned, and may not even report the removal. So a file that has changed once is also polled.
import type { ViteDevServer } from "vite";
import { GONE, stampOf } from "../project/stamps.js";

const POLL_MS = 200;

export class OutsideFiles {
  readonly #watched = new Set<string>();
  /** The polled files, each as it was last reported. */
  readonly #stamps = new Map<string, string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(readonly server: ViteDevServer) {}

  watch(fileName: string): void {
    if (this.#watched.has(fileName) || fileName.startsWith(`${this.server.config.root}/`)) return;
    this.server.watcher.add(fileName);
    this.#watched.add(fileName);
  }

  /** Call it for each file that the watcher reports, before reading the file. */
  follow(fileName: string, isDeleted: boolean): void {
    if (!this.#watched.has(fileName)) return;
    this.#stamps.set(fileName, isDeleted ? GONE : stampOf(fileName));
    this.#timer ??= setInterval(() => this.#poll(), POLL_MS).unref();
  }

  #poll(): void {
    const { watcher } = this.server;
    // A watcher that is closed has no listeners.
    if (watcher.listenerCount("change") === 0) return clearInterval(this.#timer);
    for (const [fileName, before] of this.#stamps) {
      const now = stampOf(fileName);
      if (now === before) continue;
      this.#stamps.set(fileName, now);
      if (before === GONE) watcher.add(fileName).emit("add", fileName);
      else watcher.emit(now === GONE ? "unlink" : "change", fileName);
    }
  }
}
