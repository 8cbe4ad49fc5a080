// What the core takes from a host and gives back. Offsets count UTF-16 code units of a source file's text.
import type { ts as TS } from "ts-morph";

/** The compiler that the core is handed. */
export type Compiler = typeof TS;

export interface PlacingOptions {
  /** `false` keeps every call, for debugging and spies. */
  readonly inline?: boolean;
  /** `true` makes the use of an empty, released or disposed value throw. It is for development. */
  readonly checks?: boolean;
}

export interface Replacement {
  readonly text: string;
  /** Set where a declaration file's place is taken by source code, which must be parsed as this kind. */
  readonly sourceKind?: TS.ScriptKind;
}

/** Makes a program like the input, with the same files and resolutions, but with these files' text replaced. */
export type Reprogram = (replacements: ReadonlyMap<string, Replacement>) => TS.Program;

export interface ExpandInput {
  readonly ts: Compiler;
  readonly program: TS.Program;
  readonly reprogram: Reprogram;
  /** The user's options, unchecked. A host removes its own keys first. */
  readonly options?: object;
  /**
   * Each file's checked text, by file name, for a host that expands a project again and again.
   * The core fills it. The host deletes a file's entry when the file, or anything that it imports, changes.
   */
  readonly memory?: Map<string, CheckedText | undefined>;
  /** For an editor: a file with a syntax error still gets the types of its halves. */
  readonly isLenient?: boolean;
  /** For a host that compiles each file by its own tsconfig, which decides when a class's fields are set. */
  readonly compilerOptionsOf?: (fileName: string) => TS.CompilerOptions | undefined;
}

export interface Expansion {
  /** The program to type-check and to emit declarations from. It is the input itself where nothing is marked. */
  readonly checkedProgram: TS.Program;
  readonly optionDiagnostics: readonly Diagnostic[];
  /** Whether the texts so far could have come out differently, though as right, had other files been expanded first. */
  readonly dependsOnHistory: boolean;
  /** Expands one of the program's files, on first use. */
  file(fileName: string): ExpandedFile;
}

export interface ExpandedFile {
  readonly fileName: string;
  /** The file as `checkedProgram` has it, unless it is unchanged. */
  readonly checked: CheckedText | undefined;
  /** The text to compile to JavaScript, unless it is unchanged. Its types are not meant to be checked again. */
  readonly emitted: MappedText | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** The other files whose code is in `emitted`. */
  readonly dependencies: readonly string[];
  /** It has a `@noalloc`, whose diagnostics can depend on the overrides in files that it doesn't import. */
  readonly seesSubclasses: boolean;
  /** Gives the line to add to the file's emitted declarations, if its users' builds need one. */
  readonly payload: ((declarations: string) => string) | undefined;
  /** What became of each marked call. */
  explain(): Explanation[];
}

export interface Explanation {
  readonly location: Location;
  /** The function or class, as the call names it. */
  readonly callee: string;
  readonly outcome: "frame" | "placed" | "allocated";
  readonly reason: string;
}

export interface MappedText {
  readonly text: string;
  /** Its sources are the program's file names: this file, then any whose code was inlined. */
  map(): SourceMap;
}

/** The user's text, with declarations and casts inserted and nothing taken out. */
export interface CheckedText extends MappedText {
  /** An offset in inserted text maps to the place of the insertion. */
  toOriginal(offset: number): number;
  fromOriginal(offset: number): number;
  /** Whether the offset is in a generated declaration, where TypeScript's errors only repeat the user's own. */
  isGenerated(offset: number): boolean;
  /** The declarations of the halves, as ranges of `text`. */
  readonly stubs: readonly { start: number; end: number }[];
}

export interface SourceMap {
  readonly version: 3;
  readonly sources: string[];
  readonly sourcesContent: string[];
  readonly names: string[];
  readonly mappings: string;
}

/** A range of the text that the user wrote. */
export interface Location {
  readonly fileName: string;
  readonly start: number;
  readonly length: number;
}

export interface Diagnostic {
  /** Such as `placing/not-a-constructor`. */
  readonly code: string;
  /** The code as a number, for TypeScript's own reporters. */
  readonly number: number;
  /** Starts with the code in square brackets. */
  readonly message: string;
  /** Absent for a fault in the options. */
  readonly location: Location | undefined;
}
