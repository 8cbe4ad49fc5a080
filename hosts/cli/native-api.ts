// The part of TypeScript 7's `typescript/sync` and `typescript/fs` that is used here.

export interface NativeDiagnostic {
  readonly fileName?: string;
  readonly pos: number;
  readonly end: number;
  readonly code: number;
  readonly category: number;
  readonly text: string;
  readonly messageChain?: readonly NativeDiagnostic[];
  readonly relatedInformation?: readonly NativeDiagnostic[];
}

export interface NativeOutput {
  readonly diagnostics: readonly NativeDiagnostic[];
  readonly outputFiles: ReadonlyMap<string, { readonly text: string; readonly sourceFileName?: string }>;
}

type Kind = "ConfigFileParsing" | "Syntactic" | "Program" | "Global" | "Semantic" | "Declaration";

export interface NativeProgram extends Record<`get${Kind}Diagnostics`, () => readonly NativeDiagnostic[]> {
  emitToString(): NativeOutput;
  getJavaScriptEmit(fileNames: readonly string[]): NativeOutput;
}

export interface NativeApi {
  createSnapshot(request: { openProjects: string[]; fileSystem: unknown }): {
    getConfiguredProject(tsconfig: string): { readonly program: NativeProgram } | undefined;
  };
  close(): void;
}

export interface NativeModules {
  readonly API: new (options: { cwd: string }) => NativeApi;
  createFileSystemLayer(files: readonly (readonly [fileName: string, text: string])[]): unknown;
}
