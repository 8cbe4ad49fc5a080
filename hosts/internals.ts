// The parts of the compiler that hosts need and its public types leave out. They hold in TypeScript 5.9 and 6.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../transformer/api.js";

export interface InternalCompiler extends Compiler {
  /** Under ts-patch, `createProgram` without the plugins. */
  readonly originalCreateProgram?: Compiler["createProgram"];
}

/** `true` emits only declarations, as do the numbers above 0. `false` and `undefined` emit everything. */
export type EmitOnly = boolean | number | undefined;
export const emitOnlyJs = 0;

export type Emit = (
  target?: TS.SourceFile,
  writeFile?: TS.WriteFileCallback,
  token?: TS.CancellationToken,
  only?: EmitOnly,
  transformers?: TS.CustomTransformers,
  forceDeclarations?: boolean,
  skipBuildInfo?: boolean,
) => TS.EmitResult;

type TypeResolution = TS.ResolvedTypeReferenceDirectiveWithFailedLookupLocations;

export interface InternalProgram extends TS.Program {
  emit: Emit;
  /** Set once ts-patch has wrapped `emit` to add the source transformers. */
  originalEmit?: Emit;
  writeFile: TS.WriteFileCallback;
  fileExists(fileName: string): boolean;
  readFile(fileName: string): string | undefined;
  directoryExists?(directory: string): boolean;
  realpath?(fileName: string): string;
  useCaseSensitiveFileNames(): boolean;
  getCanonicalFileName(fileName: string): string;
  getCommonSourceDirectory(): string;
  getBindAndCheckDiagnostics(file: TS.SourceFile, token?: TS.CancellationToken): readonly TS.Diagnostic[];
  getProgramDiagnostics(file: TS.SourceFile): readonly TS.Diagnostic[];
  getModuleResolutionCache(): TS.ModuleResolutionCache | undefined;
  getResolvedModule(
    file: TS.SourceFile,
    name: string,
    mode: TS.ResolutionMode,
  ): TS.ResolvedModuleWithFailedLookupLocations | undefined;
  getResolvedTypeReferenceDirectiveFromTypeReferenceDirective(
    reference: TS.FileReference,
    file: TS.SourceFile,
  ): TypeResolution | undefined;
  getAutomaticTypeDirectiveResolutions(): TS.ModeAwareCache<TypeResolution> | undefined;
}

export interface InternalSourceFile extends TS.SourceFile {
  /** What incremental builds compare. Other builds leave it out. */
  version?: string;
  resolvedPath: string;
  scriptKind: TS.ScriptKind;
  externalModuleIndicator?: TS.Node | true;
  /** Set on a file that stands for its twin in another copy of the same package. */
  redirectInfo?: { readonly unredirected: TS.SourceFile };
}

/** What the emitter asks the checker. One checker has one, for all its emits. */
interface EmitResolver {
  getConstantValue: (node: TS.Node) => string | number | undefined;
  markLinkedReferences: (node: TS.Node) => void;
}

interface InternalChecker extends TS.TypeChecker {
  getEmitResolver(file: undefined, token: undefined, skipDiagnostics: true): EmitResolver;
}

export const internalChecker = (checker: TS.TypeChecker): InternalChecker => checker as InternalChecker;
export const internalProgram = (program: TS.Program): InternalProgram => program as InternalProgram;
export const internalFile = (file: TS.SourceFile): InternalSourceFile => file as InternalSourceFile;
