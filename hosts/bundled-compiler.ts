// The compiler inside ts-morph. It takes long to load, so that waits until something needs it.
import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";
import type { Compiler } from "../transformer/api.js";
import { quickCompiler } from "./quick-compiler.js";

const load = (): typeof TsMorph => createRequire(import.meta.filename)("ts-morph") as typeof TsMorph;

export const bundledCompiler = (): Compiler => quickCompiler(load().ts);

/** ts-morph ships no lib.d.ts files. It serves them from memory, as if they were in this folder. */
export const LIBRARY_FOLDER = "/node_modules/typescript/lib";

export const isLibrary = (fileName: string): boolean => fileName.startsWith(`${LIBRARY_FOLDER}/lib.`);

let libraries: TsMorph.ts.ModuleResolutionHost | undefined;
// Parsing them takes far longer than expanding a file does.
const parsed = new Map<string, TsMorph.ts.SourceFile | undefined>();

export function readLibrary(fileName: string): string | undefined {
  libraries ??= new (load().Project)({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  return libraries.fileExists(fileName) ? libraries.readFile(fileName) : undefined;
}

export function parseLibrary(fileName: string): TsMorph.ts.SourceFile | undefined {
  if (!parsed.has(fileName)) {
    const ts = bundledCompiler();
    const text = readLibrary(fileName);
    const options = { languageVersion: ts.ScriptTarget.ESNext, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
    parsed.set(fileName, text === undefined ? undefined : ts.createSourceFile(fileName, text, options));
  }
  return parsed.get(fileName);
}
