// Tells from the import graph alone which files can't concern the plugin, so that they are never walked.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../api.js";
import { addTo } from "../project.js";
import { MARKERS } from "./intrinsics.js";

// The public types leave out what the compiler has found out about imports.
interface LinkedFile extends TS.SourceFile {
  readonly imports?: readonly TS.StringLiteralLike[];
  readonly moduleAugmentations?: readonly unknown[];
  /** Set on a file that stands for its twin in another copy of the same package. */
  readonly redirectInfo?: { readonly redirectTarget: TS.SourceFile };
}

interface LinkedProgram extends TS.Program {
  getResolvedModule(
    file: TS.SourceFile,
    name: string,
    mode: TS.ResolutionMode,
  ): TS.ResolvedModuleWithFailedLookupLocations | undefined;
}

const SIGN = new RegExp(`@(intrinsic placing|${MARKERS.join("|")})\\b`);

/** The files that have a tag, or can get at a tag, the runtime or one of `libraries`. */
export function concernedFiles(
  ts: Compiler,
  program: TS.Program,
  libraries: { has(fileName: string): boolean },
): ReadonlySet<TS.SourceFile> {
  const files = program.getSourceFiles().filter((file) => !program.isSourceFileDefaultLibrary(file));
  const concerned = new Set(files.filter((file) => libraries.has(file.fileName) || SIGN.test(file.text)));
  if (concerned.size === 0) return concerned;
  const importers = new Map<TS.SourceFile, TS.SourceFile[]>();
  for (const file of files)
    for (const imported of importedBy(program as LinkedProgram, file)) addTo(importers, imported, file);
  for (const file of concerned) {
    if (mayBeGlobal(ts, file)) return new Set(files);
    for (const importer of importers.get(file) ?? []) concerned.add(importer);
  }
  return concerned;
}

function importedBy(program: LinkedProgram, file: LinkedFile): TS.SourceFile[] {
  if (file.redirectInfo) return [file.redirectInfo.redirectTarget];
  return (file.imports ?? []).flatMap((literal) => {
    const mode = program.getModeForUsageLocation(file, literal);
    const name = program.getResolvedModule(file, literal.text, mode)?.resolvedModule?.resolvedFileName;
    return (name && program.getSourceFile(name)) || [];
  });
}

/** Whether files that don't import this one can see into it. JSON and CommonJS files count, to be safe. */
export function mayBeGlobal(ts: Compiler, file: LinkedFile): boolean {
  return (
    !ts.isExternalModule(file) ||
    (file.moduleAugmentations?.length ?? 0) > 0 ||
    file.statements.some(ts.isNamespaceExportDeclaration)
  );
}
