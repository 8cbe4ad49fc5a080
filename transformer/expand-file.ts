// Takes one file from its checked text to its emitted text.
import type { ts as TS } from "ts-morph";
import type { CheckedText, Diagnostic, ExpandedFile, Location } from "./api.js";
import { checkFile } from "./check/index.js";
import { nameOrSelf } from "./check/marks.js";
import type { Report } from "./check/report.js";
import { diagnostic } from "./diagnostics.js";
import { explainCalls } from "./explain/calls.js";
import { checkNoalloc } from "./explain/noalloc.js";
import { Unreachable } from "./lower/scope.js";
import { hasSyntaxErrors, markersIn } from "./model/marks.js";
import { deepestIn } from "./overflow.js";
import { payloadWriter } from "./packages/libraries.js";
import type { Project } from "./project.js";
import { filesIn } from "./text/code.js";
import { type Locate, mappedText } from "./text/source-map.js";
import { createModule, writeFile } from "./write/index.js";

export interface Context {
  /** The program to analyse, which has the stubs and the libraries' source. */
  readonly project: Project;
  /** The same with the default options, since the others are for debugging and must not break a `@noalloc`. */
  readonly inlining: Project;
  readonly locate: Locate;
  /** A file with a syntax error has been given stubs too. */
  readonly isLenient: boolean | undefined;
}

export function untouched(fileName: string, diagnostics: readonly Diagnostic[] = []): ExpandedFile {
  return {
    fileName,
    checked: undefined,
    emitted: undefined,
    diagnostics,
    dependencies: [],
    seesSubclasses: false,
    payload: undefined,
    explain: () => [],
  };
}

/** `own` is the file as the user wrote it. */
export function expandFile(
  { project, inlining, locate, isLenient }: Context,
  own: TS.SourceFile,
  checked: CheckedText | undefined,
): ExpandedFile {
  const file = project.program.getSourceFile(own.fileName) ?? own;
  const diagnostics: Diagnostic[] = [];
  const report: Report = (code, node, details) =>
    void diagnostics.push(diagnostic(code, locationOf(node, locate), details));
  const unchanged = { ...untouched(own.fileName, diagnostics), checked };
  try {
    if (hasSyntaxErrors(project, file)) {
      // Only a file that parses is given stubs, and errors in those are hidden.
      if (checked && !isLenient) throw new Error("The declarations that it generated don't parse.");
      return unchanged;
    }
    checkFile(project, file, report);
    if (diagnostics.length > 0) return unchanged;
    const code = writeFile(createModule(project, file, report), checked?.stubs ?? []);
    if (diagnostics.length > 0) return unchanged;
    const emitted = code ? mappedText(code, own, locate) : checked;
    checkNoalloc(inlining, file, report);
    const isChanged = emitted !== undefined && emitted.text !== own.text;
    return {
      ...unchanged,
      emitted: isChanged ? emitted : undefined,
      payload: payloadWriter(project, file),
      explain: () =>
        explainCalls(project, file).map(({ node, ...rest }) => ({ location: locationOf(node, locate), ...rest })),
      get dependencies(): string[] {
        return [...filesIn(code ?? "")].flatMap((each) => (each === file ? [] : each.fileName));
      },
      seesSubclasses: markersIn(project, file).some(({ name }) => name === "noalloc"),
    };
  } catch (error) {
    const missing = error instanceof Unreachable ? error.missing : undefined;
    if (missing) report("unmarked-class", nameOrSelf(project, missing.site), { type: missing.type });
    else diagnostics.push(failure(own, error));
    return unchanged;
  }
}

function locationOf(node: TS.Node, locate: Locate): Location {
  const file = node.getSourceFile();
  const [start = 0, end = 0] = [node.getStart(), node.end].map((pos) => locate(file, pos)?.pos);
  return { fileName: file.fileName, start, length: end - start };
}

export function failure(file: TS.SourceFile, error: unknown): Diagnostic {
  const { fileName } = file;
  if (error instanceof RangeError) {
    const { node } = deepestIn(file);
    const start = node.getStart(file);
    const what = "code, or something that it uses, is too deep or too long to compile";
    return diagnostic("too-large", { fileName, start, length: node.end - start }, { what });
  }
  const location = { fileName, start: 0, length: 0 };
  if (error instanceof Unreachable)
    return diagnostic("unmarked-class", location, { type: "A class that this file places" });
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return diagnostic("internal", location, { file: fileName.replace(/^.*\//, ""), detail });
}
