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
