// `placing/core`: expands a program or a string, for tools that compile the result themselves.
import path from "node:path";
import { ts as bundledCompiler, type ts as TS } from "ts-morph";
import type { Compiler, Diagnostic, Explanation, PlacingOptions, SourceMap } from "../transformer/api.js";
import { expand } from "../transformer/index.js";
import { createMemoryProgram } from "./memory-program.js";
import { createReprogram } from "./reprogram.js";

export type { Diagnostic, Explanation, PlacingOptions, SourceMap };

export interface ProgramOptions extends PlacingOptions {
  /** The compiler that made the program, if it is not the `ts` of ts-morph. */
  readonly ts?: Compiler;
  /** The host that the program was made with. */
  readonly host?: TS.CompilerHost;
}

export interface FilesOptions extends PlacingOptions {
  /** Laid over the defaults, which are `strict`, `allowJs` and ESNext with bundler resolution. */
  readonly compilerOptions?: TS.CompilerOptions;
}

export interface SourceOptions extends FilesOptions {
  /** Its extension tells the language. The default is `input.ts`. */
  readonly fileName?: string;
}

export interface ExpandedCode {
  /** Still in the file's own language. Compile it without checking its types. */
  readonly code: string;
  /** Absent where the code is unchanged. */
  readonly map: SourceMap | undefined;
  /** What became of each marked call, and why. */
  explain(): Explanation[];
}

export interface ExpandedSource extends ExpandedCode {
  /** The faults that placing found. TypeScript's own errors are not among them. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface ExpandedFiles {
  /** By file name. Declaration files and libraries are left out. */
  readonly files: ReadonlyMap<string, ExpandedCode>;
  /** The faults that placing found. TypeScript's own errors are not among them. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Expands every source file of a program. */
export function expandProgram(program: TS.Program, programOptions: ProgramOptions = {}): ExpandedFiles {
  const { ts = bundledCompiler, host, ...options } = programOptions;
  const sources = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file));
  const expansion = expand({ ts, program, reprogram: createReprogram(ts, program, host), options });

  const files = new Map<string, ExpandedCode>();
  const diagnostics = [...expansion.optionDiagnostics];
  for (const { fileName, text } of sources) {
    const file = expansion.file(fileName);
    files.set(fileName, { code: file.emitted?.text ?? text, map: file.emitted?.map(), explain: file.explain });
    diagnostics.push(...file.diagnostics);
  }
  return { files, diagnostics };
}

/** Expands one module, which can import `placing`. */
export function expandSource(source: string, options?: SourceOptions): ExpandedSource;
/** Expands modules, given by file name, which can import `placing` and each other. */
export function expandSource(sources: Readonly<Record<string, string>>, options?: FilesOptions): ExpandedFiles;
export function expandSource(
  source: string | Readonly<Record<string, string>>,
  { fileName = "input.ts", ...options }: SourceOptions = {},
): ExpandedSource | ExpandedFiles {
  if (typeof source !== "string") return expandFiles(source, options);
  const { files, diagnostics } = expandFiles({ [fileName]: source }, options);
  const file = files.get(fileName);
  if (!file) throw new TypeError(`"${fileName}" is not the name of a TypeScript or JavaScript source file.`);
  return { ...file, diagnostics };
}

function expandFiles(sources: Readonly<Record<string, string>>, filesOptions: FilesOptions): ExpandedFiles {
  const { compilerOptions, ...options } = filesOptions;
  const texts = new Map(Object.entries(sources).map(([name, text]) => [rooted(name), text]));
  const { program, host } = createMemoryProgram(texts, compilerOptions);
  const expanded = expandProgram(program, { ...options, host });

  // The results go by the caller's names.
  const givenNames = new Map(Object.keys(sources).map((name) => [rooted(name), name]));
  const given = (fileName: string): string => givenNames.get(fileName) ?? fileName;
  const files = new Map<string, ExpandedCode>();
  for (const [fileName, { code, map, explain }] of expanded.files) {
    if (!texts.has(fileName)) continue;
    files.set(given(fileName), {
      code,
      map: map && { ...map, sources: map.sources.map(given) },
      explain: () => explain().map((each) => ({ ...each, location: { ...each.location, fileName: given(fileName) } })),
    });
  }
  const diagnostics = expanded.diagnostics.map(({ location, ...diagnostic }) => ({
    ...diagnostic,
    location: location && { ...location, fileName: given(location.fileName) },
  }));
  return { files, diagnostics };
}

function rooted(fileName: string): string {
  return path.posix.resolve("/", fileName.replaceAll("\\", "/"));
}
