import type { ts as TS } from "ts-morph";
import type { Compiler, Diagnostic } from "../../transformer/api.js";
import type { HostReprogram } from "../reprogram.js";
import type { TouchedFiles } from "../touched-files.js";

/** One expansion of a project. */
export interface Build {
  readonly ts: Compiler;
  /** The program as the user wrote it. */
  readonly original: TS.Program;
  /** The program that tsc gets back. It may be `original` itself. */
  readonly checked: TS.Program;
  readonly touched: TouchedFiles;
  readonly optionDiagnostics: readonly Diagnostic[];
  readonly reprogram: HostReprogram;
}
