import path from "node:path";
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../transformer/api.js";
import { internalProgram } from "./internals.js";

/** Stands in for the host that a program was made with, where the caller no longer has it. */
export function hostOf(ts: Compiler, program: TS.Program): TS.CompilerHost {
  const internal = internalProgram(program);
  const library = program.getSourceFiles().find((file) => program.isSourceFileDefaultLibrary(file));
  const libraryFolder = path.posix.dirname(library?.fileName ?? "");
  return {
    getSourceFile(fileName, options) {
      const text = internal.readFile(fileName);
      return text === undefined ? undefined : ts.createSourceFile(fileName, text, options);
    },
    getParsedCommandLine: (fileName) => referencedConfig(program.getResolvedProjectReferences(), fileName),
    getDefaultLibLocation: () => libraryFolder,
    getDefaultLibFileName: (options) => `${libraryFolder}/${ts.getDefaultLibFileName(options)}`,
    getCurrentDirectory: () => program.getCurrentDirectory(),
    getNewLine: () => "\n",
    getCanonicalFileName: internal.getCanonicalFileName,
    useCaseSensitiveFileNames: internal.useCaseSensitiveFileNames,
    fileExists: internal.fileExists,
    directoryExists: internal.directoryExists,
    readFile: internal.readFile,
    realpath: internal.realpath,
    writeFile: internal.writeFile,
  };
}

function referencedConfig(
  direct: readonly (TS.ResolvedProjectReference | undefined)[] | undefined,
  fileName: string,
): TS.ParsedCommandLine | undefined {
  const references = new Set(direct);
  for (const reference of references) {
    if (reference?.sourceFile.fileName === fileName) return reference.commandLine;
    for (const next of reference?.references ?? []) references.add(next);
  }
  return undefined;
}
