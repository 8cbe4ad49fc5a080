// Remembers what resolving imports has seen of the disk, to tell when an import may lead to another file.
import fs from "node:fs";
import path from "node:path";

export function stampOf(fileName: string): string {
  try {
    const stats = fs.statSync(fileName, { throwIfNoEntry: false });
    return stats ? `${stats.mtimeMs} ${stats.size}` : "";
  } catch {
    // Part of the path is a file.
    return "";
  }
}

export class Lookups {
  readonly #stamps = new Map<string, string>();

  /** Making, removing or relinking an entry changes the stamp of its folder. */
  lookedFor(entry: string): void {
    this.read(path.dirname(entry));
  }

  read(fileName: string): void {
    if (!this.#stamps.has(fileName)) this.#stamps.set(fileName, stampOf(fileName));
  }

  get areOutdated(): boolean {
    return [...this.#stamps].some(([name, stamp]) => stampOf(name) !== stamp);
  }

  clear(): void {
    this.#stamps.clear();
  }
}
