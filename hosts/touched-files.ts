import type { ts as TS } from "ts-morph";
import type { ExpandedFile, Expansion } from "../transformer/api.js";

/** The files that the core changed or found fault with, by file name. */
export type TouchedFiles = ReadonlyMap<string, ExpandedFile>;

export function touchedFiles(program: TS.Program, expansion: Expansion): TouchedFiles {
  const touched = new Map<string, ExpandedFile>();
  for (const source of program.getSourceFiles()) {
    if (program.isSourceFileDefaultLibrary(source)) continue;
    const file = expansion.file(source.fileName);
    if (file.checked || file.emitted || file.payload || file.diagnostics.length > 0) touched.set(source.fileName, file);
  }
  return touched;
}
