// Tells whether something on disk has changed since it was seen.
import fs from "node:fs";

/** The stamp of something that isn't there. */
export const GONE = "";

export function stampOf(fileName: string): string {
  try {
    const stats = fs.statSync(fileName, { throwIfNoEntry: false });
    return stats ? `${stats.mtimeMs} ${stats.size}` : GONE;
  } catch {
    // Part of the path is a file.
    return GONE;
  }
}

/** Files and folders, each as it was when first added. */
export class Stamps {
  readonly #stamps = new Map<string, string>();

  add(name: string): void {
    if (!this.has(name)) this.#stamps.set(name, stampOf(name));
  }

  has(name: string): boolean {
    return this.#stamps.has(name);
  }

  get names(): string[] {
    return [...this.#stamps.keys()];
  }

  get areOutdated(): boolean {
    return [...this.#stamps].some(([name, stamp]) => stampOf(name) !== stamp);
  }

  clear(): void {
    this.#stamps.clear();
  }
}
