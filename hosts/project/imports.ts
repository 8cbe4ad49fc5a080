// The import graph of a program, which tells what an edit can affect.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { addTo } from "../../transformer/project.js";
import { internalProgram } from "../internals.js";
import { isGlobal } from "./globals.js";

interface FileWithImports extends TS.SourceFile {
  readonly imports?: readonly TS.StringLiteralLike[];
}

interface Resolution extends TS.ResolvedModuleWithFailedLookupLocations {
  readonly failedLookupLocations?: readonly string[];
  readonly affectingLocations?: readonly string[];
}

/** What else decided where some imports lead. */
interface ImportLookups {
  /** Each package.json, by the path at which it was found, which may go through a link. */
  readonly manifests: string[];
  /** The user's own files that were tried first, and don't exist. */
  readonly missing: string[];
}

export class ImportGraph {
  readonly #resolutions = new Map<string, Resolution[]>();
  readonly #imports = new Map<string, string[]>();
  readonly #importers = new Map<string, string[]>();
  #globals: string[] | undefined;

  constructor(
    readonly ts: Compiler,
    readonly program: TS.Program,
  ) {
    for (const file of program.getSourceFiles() as readonly FileWithImports[]) {
      const resolutions = (file.imports ?? []).flatMap((literal) => {
        const mode = program.getModeForUsageLocation(file, literal);
        return internalProgram(program).getResolvedModule(file, literal.text, mode) ?? [];
      });
      const imported = resolutions
        .flatMap(({ resolvedModule }) => resolvedModule?.resolvedFileName ?? [])
        // The program has a referenced project's source under the name of its declarations.
        .map((name) => program.getSourceFile(name)?.fileName ?? name);
      this.#resolutions.set(file.fileName, resolutions);
      this.#imports.set(file.fileName, imported);
      for (const name of imported) addTo(this.#importers, name, file.fileName);
    }
  }

  importsOf(fileName: string): readonly string[] {
    return this.#imports.get(fileName) ?? [];
  }

  /** The files, and all that they import. */
  below(fileNames: Iterable<string>): Set<string> {
    return reach(fileNames, this.#imports);
  }

  /** The files, and all that import them. */
  above(fileNames: Iterable<string>): Set<string> {
    return reach(fileNames, this.#importers);
  }

  lookupsOf(importers: readonly string[]): ImportLookups {
    const resolutions = importers.flatMap((name) => this.#resolutions.get(name) ?? []);
    const tried = new Set(resolutions.flatMap(({ failedLookupLocations }) => failedLookupLocations ?? []));
    return {
      manifests: [...new Set(resolutions.flatMap(({ affectingLocations }) => affectingLocations ?? []))],
      missing: [...tried].filter((name) => !name.includes("/node_modules/")),
    };
  }

  /** The user's own files that can affect those that don't import them. */
  get globals(): readonly string[] {
    return (this.#globals ??= [...this.#imports.keys()].filter(
      (name) => !name.includes("/node_modules/") && this.isGlobal(name),
    ));
  }

  /** Whether a file can affect those that don't import it. */
  isGlobal(fileName: string): boolean {
    const file = this.program.getSourceFile(fileName);
    return file !== undefined && isGlobal(this.ts, file);
  }
}

function reach(start: Iterable<string>, edges: ReadonlyMap<string, readonly string[]>): Set<string> {
  const found = new Set(start);
  for (const name of found) for (const next of edges.get(name) ?? []) found.add(next);
  return found;
}
