// Turns an unsupported TypeScript into one error, where it would otherwise fail somewhere inside the plugin.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { FIRST_NUMBER } from "../../transformer/diagnostics.js";
import { internalProgram } from "../internals.js";

export function isSupported({ versionMajorMinor }: Compiler): boolean {
  const [major = 0, minor = 0] = versionMajorMinor.split(".").map(Number);
  return major > 5 || (major === 5 && minor >= 9);
}

/** The program reports the fault, which stops tsc before it checks types, and emits nothing. */
export function refusing(ts: Compiler, program: TS.Program): TS.Program {
  const messageText = `[placing] The plugin needs TypeScript 5.9 or later, and this is ${ts.version}. Upgrade it.`;
  const nowhere = { file: undefined, start: undefined, length: undefined };
  const fault = { category: ts.DiagnosticCategory.Error, code: FIRST_NUMBER, messageText, ...nowhere };
  const internal = internalProgram(program);
  internal.getOptionsDiagnostics = () => [fault];
  internal[internal.originalEmit ? "originalEmit" : "emit"] = () => ({ emitSkipped: true, diagnostics: [] });
  return program;
}
