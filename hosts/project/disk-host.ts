// A compiler host over the disk that reads, parses and resolves each thing once, until it is told of a change.
import path from "node:path";
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { isLibrary, LIBRARY_FOLDER, parseLibrary, readLibrary } from "../bundled-compiler.js";
import { SetupError } from "../setup-error.js";
import { type Overlay, overlayView, realpathOf } from "./overlay.js";
import { shown } from "./paths.js";
import type { Resolve } from "./resolve.js";
import { stampOf, Stamps } from "./stamps.js";

export interface DiskHost extends TS.CompilerHost {
  /** Says whether the file had been read. */
  forget(fileName: string): boolean;
  /** The files that are no longer on disk as they were read. */
  outdated(): string[];
  /** Forgets where imports lead, if a folder or a package.json that decided it has changed. Says whether it did. */
  forgetMovedImports(): boolean;
}

/** `isBundled` says that the compiler is ts-morph's, whose libraries are not on disk. */
export function createDiskHost(
  ts: Compiler,
  options: TS.CompilerOptions,
  isBundled: boolean,
  overlay: Overlay = new Map(),
  resolve: Resolve = (specifier, _, resolveBy) => resolveBy(specifier),
): DiskHost {
  const files = new Map<string, { stamp: string; file: TS.SourceFile }>();
  const resolutions = new Map<string, TS.ResolvedModuleWithFailedLookupLocations>();
  const stock = ts.createCompilerHost(options);
  const pending = overlayView(overlay);
  const isServed = (fileName: string): boolean => isBundled && isLibrary(fileName);

  // What resolving imports has seen. Making, removing or relinking an entry changes the stamp of its folder.
  const lookups = new Stamps();
  const resolving: TS.ModuleResolutionHost = {
    fileExists: (fileName) => (lookups.add(path.dirname(fileName)), host.fileExists(fileName)),
    directoryExists: (folder) => (lookups.add(path.dirname(folder)), host.directoryExists?.(folder) ?? true),
    readFile: (fileName) => (lookups.add(fileName), host.readFile(fileName)),
    realpath: realpathOf,
    getCurrentDirectory: () => stock.getCurrentDirectory(),
    useCaseSensitiveFileNames: () => stock.useCaseSensitiveFileNames(),
  };

  const host: DiskHost = {
    ...stock,
    ...(isBundled && {
      getDefaultLibLocation: () => LIBRARY_FOLDER,
      getDefaultLibFileName: (given: TS.CompilerOptions) => `${LIBRARY_FOLDER}/${ts.getDefaultLibFileName(given)}`,
    }),
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    readFile: (fileName) =>
      isServed(fileName) ? readLibrary(fileName) : (pending.readFile(fileName) ?? stock.readFile(fileName)),
    fileExists: (fileName) =>
      isServed(fileName)
        ? readLibrary(fileName) !== undefined
        : pending.readFile(fileName) !== undefined || stock.fileExists(fileName),
    directoryExists: (folder) => ts.sys.directoryExists(folder) || pending.directoryExists(folder),
    realpath: realpathOf,

    getSourceFile(fileName, target) {
      if (isServed(fileName)) return parseLibrary(fileName);
      const known = files.get(fileName);
      if (known) return known.file;
      const stamp = stampOf(fileName);
      const text = host.readFile(fileName);
      const file = text === undefined ? undefined : parse(ts, fileName, text, target);
      if (file) files.set(fileName, { stamp, file });
      return file;
    },

    resolveModuleNameLiterals: (literals, fileName, redirect, given, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, redirect?.commandLine.options ?? given);
        const key = `${fileName.slice(0, fileName.lastIndexOf("/"))}\0${mode}\0${literal.text}`;
        const known = resolutions.get(key);
        if (known) return known;
        const resolution = resolve(literal.text, fileName, (specifier, overrides) => {
          const rules = overrides ? { ...given, ...overrides } : given;
          return ts.resolveModuleName(specifier, fileName, rules, resolving, undefined, redirect, mode);
        });
        // What is missing now may be there next time.
        if (resolution.resolvedModule) resolutions.set(key, resolution);
        return resolution;
      }),

    forget(fileName) {
      if (!files.has(fileName) || !stock.fileExists(fileName)) resolutions.clear();
      return files.delete(fileName);
    },
    forgetMovedImports() {
      if (!lookups.areOutdated) return false;
      resolutions.clear();
      lookups.clear();
      return true;
    },
    outdated: () =>
      [...files].filter(([fileName, { stamp }]) => stampOf(fileName) !== stamp).map(([fileName]) => fileName),
  };
  return host;
}

function parse(
  ts: Compiler,
  fileName: string,
  text: string,
  target: TS.ScriptTarget | TS.CreateSourceFileOptions,
): TS.SourceFile {
  try {
    return ts.createSourceFile(fileName, text, target);
  } catch (error) {
    if (error instanceof RangeError)
      throw new SetupError(`${shown(fileName)} is nested too deeply for TypeScript to parse.`);
    throw error;
  }
}
