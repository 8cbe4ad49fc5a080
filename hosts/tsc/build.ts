import type { ts as TS } from "ts-morph";
import type { Compiler, Diagnostic } from "../../transformer/api.js";
import { expand } from "../../transformer/index.js";
import type { InternalCompiler } from "../internals.js";
import { createReprogram, type HostReprogram } from "../reprogram.js";
import { type TouchedFiles, touchedFiles } from "../touched-files.js";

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

export function expandBuild(
  ts: InternalCompiler,
  original: TS.Program,
  host: TS.CompilerHost | undefined,
  options: object,
): Build {
  const reprogram = createReprogram(ts, original, host);
  const expansion = expand({ ts, program: original, reprogram, options });
  const { checkedProgram: checked, optionDiagnostics } = expansion;
  return { ts, original, checked, touched: touchedFiles(original, expansion), optionDiagnostics, reprogram };
}
