// A compiler host over files in memory. Only TypeScript's own lib files come from disk.
import path from "node:path";
import ts from "typescript";

/** Text by path. */
export type Files = Readonly<Record<string, string>>;

const libFolder = path.posix.dirname(ts.getDefaultLibFilePath({}).replaceAll("\\", "/"));
// Parsing and binding the libs costs more than compiling a small program does.
const parsedLibs = new Map<string, ts.SourceFile>();

export function createMemoryHost(files: Files, currentDirectory: string): ts.CompilerHost {
  const isLib = (name: string) => name.startsWith(`${libFolder}/`);
  const readFile = (name: string) => (isLib(name) ? ts.sys.readFile(name) : files[name]);

  return {
    // As in tsc, which the plugin must cope with: it leaves out the JSDoc of TypeScript files.
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getSourceFile(name, options) {
      const key = `${typeof options === "object" ? options.languageVersion : options} ${name}`;
      const cached = parsedLibs.get(key);
      if (cached) return cached;
      const text = readFile(name);
      if (text === undefined) return undefined;
      const file = ts.createSourceFile(name, text, options);
      if (isLib(name)) parsedLibs.set(key, file);
      return file;
    },
    readFile,
    fileExists: (name) => (isLib(name) ? ts.sys.fileExists(name) : name in files),
    writeFile(name) {
      throw new Error(`${name} was written past the callback given to emit().`);
    },
    getDefaultLibFileName: (options) => `${libFolder}/${ts.getDefaultLibFileName(options)}`,
    getDefaultLibLocation: () => libFolder,
    getCurrentDirectory: () => currentDirectory,
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  };
}

export function under(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
}
