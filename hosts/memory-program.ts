// Makes a program of files that exist only as strings. They can import each other and `placing`, and nothing else.
import path from "node:path";
import { ts } from "ts-morph";
import { isLibrary, LIBRARY_FOLDER, parseLibrary, readLibrary } from "./bundled-compiler.js";

const defaults: ts.CompilerOptions = {
  strict: true,
  allowJs: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.Preserve,
  types: [],
};

const runtimeFolder = path.join(import.meta.dirname, "../runtime").replaceAll(path.sep, "/");
// The package has the runtime's declarations there, and a checkout has its source.
const runtimeEntries = [`${runtimeFolder}/index.d.ts`, `${runtimeFolder}/index.ts`];

/** `files` has absolute names, with forward slashes. */
export function createMemoryProgram(
  files: ReadonlyMap<string, string>,
  compilerOptions: ts.CompilerOptions | undefined,
): { program: ts.Program; host: ts.CompilerHost } {
  const paths = { ...compilerOptions?.paths, placing: runtimeEntries.filter((entry) => ts.sys.fileExists(entry)) };
  const options = { ...defaults, ...compilerOptions, paths, pathsBasePath: "/" };
  const host = createMemoryHost(files);
  return { program: ts.createProgram({ rootNames: [...files.keys()], options, host }), host };
}

function createMemoryHost(files: ReadonlyMap<string, string>): ts.CompilerHost {
  function readFile(fileName: string): string | undefined {
    if (fileName.startsWith(`${runtimeFolder}/`)) return ts.sys.readFile(fileName);
    return isLibrary(fileName) ? readLibrary(fileName) : files.get(fileName);
  }

  function parse(fileName: string, options: ts.ScriptTarget | ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    const text = readFile(fileName);
    return text === undefined ? undefined : ts.createSourceFile(fileName, text, options);
  }

  return {
    getSourceFile: (fileName, options) => (isLibrary(fileName) ? parseLibrary(fileName) : parse(fileName, options)),
    readFile,
    fileExists: (fileName) => readFile(fileName) !== undefined,
    writeFile(fileName) {
      throw new Error(`A program in memory can't write ${fileName}.`);
    },
    getDefaultLibLocation: () => LIBRARY_FOLDER,
    getDefaultLibFileName: (options) => `${LIBRARY_FOLDER}/${ts.getDefaultLibFileName(options)}`,
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (fileName) => fileName,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
  };
}
