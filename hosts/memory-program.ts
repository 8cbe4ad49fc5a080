// Makes a program of files that exist only as strings. They can import each other and `placing`, and nothing else.
import path from "node:path";
import { Project, ts } from "ts-morph";

const defaults: ts.CompilerOptions = {
  strict: true,
  allowJs: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.Preserve,
  types: [],
};

// ts-morph ships no lib.d.ts files. It serves them from memory, as if they were in this folder.
const libraryFolder = "/node_modules/typescript/lib";
let libraries: ts.ModuleResolutionHost | undefined;
// Parsing them takes far longer than expanding a string does.
const parsedLibraries = new Map<string, ts.SourceFile | undefined>();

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
  const isLibrary = (fileName: string): boolean => fileName.startsWith(`${libraryFolder}/lib.`);

  function readFile(fileName: string): string | undefined {
    if (fileName.startsWith(`${runtimeFolder}/`)) return ts.sys.readFile(fileName);
    if (!isLibrary(fileName)) return files.get(fileName);
    libraries ??= new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
    return libraries.fileExists(fileName) ? libraries.readFile(fileName) : undefined;
  }

  function parse(fileName: string, options: ts.ScriptTarget | ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    const text = readFile(fileName);
    return text === undefined ? undefined : ts.createSourceFile(fileName, text, options);
  }

  return {
    getSourceFile(fileName, options) {
      if (!isLibrary(fileName)) return parse(fileName, options);
      if (!parsedLibraries.has(fileName)) parsedLibraries.set(fileName, parse(fileName, ts.ScriptTarget.ESNext));
      return parsedLibraries.get(fileName);
    },
    readFile,
    fileExists: (fileName) => readFile(fileName) !== undefined,
    writeFile(fileName) {
      throw new Error(`A program in memory can't write ${fileName}.`);
    },
    getDefaultLibLocation: () => libraryFolder,
    getDefaultLibFileName: (options) => `${libraryFolder}/${ts.getDefaultLibFileName(options)}`,
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (fileName) => fileName,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
  };
}
