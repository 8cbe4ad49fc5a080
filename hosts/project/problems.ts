// The core's diagnostics, in the forms that hosts show.
import type { ts as TS } from "ts-morph";
import type { Compiler, Diagnostic } from "../../transformer/api.js";
import { shown } from "./paths.js";

export interface Problem {
  readonly message: string;
  /** The line counts from 1 and the column from 0, as bundlers have it. */
  readonly loc?: { readonly file: string; readonly line: number; readonly column: number };
  /** The line, with the place underlined. */
  readonly frame?: string;
}

export function problemOf({ message, location }: Diagnostic, program: TS.Program): Problem {
  const file = location && program.getSourceFile(location.fileName);
  if (!file) return { message };
  const { line, character } = file.getLineAndCharacterOfPosition(location.start);
  const text = file.text.slice(location.start - character, file.getLineEndOfPosition(location.start)).trimEnd();
  const underline =
    text.slice(0, character).replace(/[^\t]/g, " ") +
    "^".repeat(Math.max(1, Math.min(location.length, text.length - character)));
  const gutter = String(line + 1);
  return {
    message,
    loc: { file: file.fileName, line: line + 1, column: character },
    frame: text.length > 500 ? undefined : `${gutter} | ${text}\n${" ".repeat(gutter.length)} | ${underline}`,
  };
}

/** Has every problem in its message, and the first one's place where bundlers look for it. */
export function errorOf(problems: readonly Problem[]): Error & Omit<Problem, "message"> {
  const lines = problems.map(({ message, loc }) =>
    loc ? `${shown(loc.file)}:${loc.line}:${loc.column + 1}: ${message}` : message,
  );
  const error = new Error(lines.join("\n"));
  return Object.assign(error, { stack: error.message, loc: problems[0]?.loc, frame: problems[0]?.frame });
}

export function asTypeScript(
  ts: Compiler,
  { number, message, location }: Diagnostic,
  fileOf: (fileName: string) => TS.SourceFile | undefined,
): TS.Diagnostic {
  return {
    category: ts.DiagnosticCategory.Error,
    code: number,
    messageText: message,
    file: location && fileOf(location.fileName),
    start: location?.start,
    length: location?.length,
  };
}

export const formatHost: TS.FormatDiagnosticsHost = {
  getCurrentDirectory: () => process.cwd(),
  getCanonicalFileName: String,
  getNewLine: () => "\n",
};
