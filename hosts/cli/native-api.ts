// The part of TypeScript 7's `typescript/sync` and `typescript/fs` that is used here, and of their forerunner in 7.0.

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

export type NativeChecker = Record<`get${Kind}Diagnostics`, () => readonly NativeDiagnostic[]>;

export interface NativeProgram extends NativeChecker {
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

export interface EarlyApi {
  /** Not public. */
  readonly client?: { readonly channel?: { readonly child?: { kill(signal: "SIGKILL"): unknown } } };
  updateSnapshot(request: { openProjects: string[] }): {
    getProject(tsconfig: string): { readonly program: NativeChecker } | undefined;
    dispose(): void;
  };
  close(): void;
}

export interface EarlyModules {
  readonly API: new (options: { cwd: string; fs: object }) => EarlyApi;
}
