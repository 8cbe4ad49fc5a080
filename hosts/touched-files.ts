import type { ExpandedFile } from "../transformer/api.js";

export type TouchedFile = Omit<ExpandedFile, "fileName" | "explain">;

/** The files that the core changed or found fault with, by file name. */
export type TouchedFiles = ReadonlyMap<string, TouchedFile>;

export function touchedFiles(files: ReadonlyMap<string, TouchedFile>): TouchedFiles {
  return new Map(
    [...files].filter(([, file]) => file.checked ?? file.emitted ?? file.payload ?? file.diagnostics.length > 0),
  );
}
