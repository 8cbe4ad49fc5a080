// Compiles files in memory through the tsc plugin, as a project that has `placing` installed.
import ts from "typescript";
import tscPlugin from "../../hosts/transformer.js";
import { createMemoryHost, under, type Files } from "./memory-host.js";
import { modes, type Mode } from "./modes.js";
import { runtimeDeclarations } from "./runtime-package.js";

export interface CompileOptions {
  readonly mode?: Mode;
  /** Laid over the mode's. */
  readonly compilerOptions?: ts.CompilerOptions;
  /** Laid over the mode's. */
  readonly pluginOptions?: object;
  /** `false` compiles as a stock compiler does. */
  readonly plugin?: boolean;
}

export interface Reported {
  /** Such as `placing/override` or `TS2322`. */
  readonly code: string;
  readonly message: string;
  /** Lines and columns count from 1. `text` is what an editor underlines. */
  readonly at?: { readonly file: string; readonly line: number; readonly column: number; readonly text: string };
}

/** Each method works only on the files named (all, by default), so a fault in one file spares the others. */
export interface Compilation {
  diagnostics(names?: readonly string[]): Reported[];
  /** `a/b.ts` gives `a/b.js` and `a/b.d.ts`. */
  emit(names?: readonly string[]): Files;
}

// The plugin is typed with ts-morph's copy of the compiler, and is handed the user's, as it is here.
const transformProgram = tscPlugin as unknown as (
  program: ts.Program,
  host: ts.CompilerHost,
  entry: object,
  extras: { ts: typeof ts },
) => ts.Program;

const root = "/project";
const sourceFolder = `${root}/src`;
const outFolder = `${root}/out`;

// All that run.ts gives a program. The DOM's or Node's types would take longer to load than a test takes to run.
const environment = `
declare const console: { log(...values: unknown[]): void };
declare module "engine" {
  export function sameHiddenClass(a: object, b: object): boolean;
  export function allocates(step: () => void): boolean;
}
`;

const baseOptions: ts.CompilerOptions = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
  types: [],
  skipLibCheck: true,
  allowJs: true,
  declaration: true,
  newLine: ts.NewLineKind.LineFeed,
  rootDir: sourceFolder,
  outDir: outFolder,
};

/** `files` has relative paths, such as `main.ts`. */
export function compile(files: Files, options: CompileOptions = {}): Compilation {
  const program = createProgram(files, options);
  const sourceFiles = (names: readonly string[] = Object.keys(files)) =>
    names.map((name) => program.getSourceFile(`${sourceFolder}/${name}`) ?? notCompiled(name));

  return {
    diagnostics(names) {
      const found = sourceFiles(names).flatMap((file) => ts.getPreEmitDiagnostics(program, file));
      return ts.sortAndDeduplicateDiagnostics(found).map((diagnostic) => report(diagnostic, files));
    },
    emit(names) {
      const emitted: Record<string, string> = {};
      for (const file of sourceFiles(names)) {
        program.emit(file, (name, text) => (emitted[name.slice(outFolder.length + 1)] = text));
      }
      return emitted;
    },
  };
}

export function formatDiagnostic({ code, message, at }: Reported): string {
  const text = message.startsWith(`[${code}]`) ? message : `${code}: ${message}`;
  return at ? `${at.file}(${at.line},${at.column}): ${text}` : text;
}

function createProgram(files: Files, { mode = modes.standard, plugin = true, ...extra }: CompileOptions): ts.Program {
  const roots = { ...under(sourceFolder, files), [`${root}/environment.d.ts`]: environment };
  const packages = under(root, {
    "package.json": JSON.stringify({ type: mode.format }),
    "node_modules/placing/package.json": JSON.stringify({ name: "placing", version: "0.0.0", types: "index.d.ts" }),
    ...under("node_modules/placing", runtimeDeclarations()),
  });
  const host = createMemoryHost({ ...roots, ...packages }, root);
  const options = { ...baseOptions, ...mode.compilerOptions, ...extra.compilerOptions };
  const program = ts.createProgram(Object.keys(roots), options, host);
  if (!plugin) return program;
  const config = { transform: "placing/transformer", transformProgram: true };
  return transformProgram(program, host, { ...config, ...mode.pluginOptions, ...extra.pluginOptions }, { ts });
}

function report({ file, start = 0, length = 0, code: number, messageText }: ts.Diagnostic, files: Files): Reported {
  const message = ts.flattenDiagnosticMessageText(messageText, "\n");
  const code = /^\[(placing\/[\w-]+)\]/.exec(message)?.[1] ?? `TS${number}`;
  if (!file) return { code, message };
  const name = file.fileName.replace(`${sourceFolder}/`, "");
  // Found as tsc finds it, but underlined in the user's own text, so a position that isn't mapped back shows.
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  const text = (files[name] ?? file.text).slice(start, start + length);
  return { code, message, at: { file: name, line: line + 1, column: character + 1, text } };
}

function notCompiled(name: string): never {
  throw new Error(`${name} is not in the program.`);
}
