// The core, from a program to each file's new text. The route:
//
//   model/      facts about the program, each worked out on first use
//   declare/    inserts typed stubs for the halves, which gives the program that is type-checked
//   check/      diagnostics
//   lower/      turns the code that uses marked things into the intermediate form of ir/, inlining as it goes
//   optimize/   keeps objects in local variables until they escape
//   write/      prints that, the halves and the rewritten classes, as edits to the file
import type { ts as TS } from "ts-morph";
import type { Diagnostic, ExpandedFile, ExpandInput, Expansion, Location } from "./api.js";
import { checkFile } from "./check/index.js";
import type { Report } from "./check/report.js";
import { declareHalves } from "./declare/index.js";
import { diagnostic } from "./diagnostics.js";
import { closureOfTypes } from "./link/modules.js";
import { Unreachable } from "./lower/scope.js";
import { hasSyntaxErrors, usesPlacing } from "./model/marks.js";
import { readOptions } from "./options.js";
import { Project } from "./project.js";
import type { InsertedText } from "./text/insertions.js";
import { type Locate, mappedText } from "./text/source-map.js";
import { createModule, writeFile } from "./write/index.js";

export function expand({ ts, program, reprogram, options: given }: ExpandInput): Expansion {
  const { options, diagnostics: optionDiagnostics } = readOptions(given);
  const original = new Project(ts, program, options);
  const isInUse = usesPlacing(program);
  // Nodes only know their parents once a checker has bound them.
  if (isInUse) program.getTypeChecker();

  const declared = new Map<string, InsertedText>();
  const failures = new Map<string, Diagnostic>();
  for (const file of isInUse ? program.getSourceFiles() : []) {
    try {
      const text = declareHalves(original, file);
      if (text) declared.set(file.fileName, text);
    } catch (error) {
      failures.set(file.fileName, failure(file, error));
    }
  }
  const checkedProgram = declared.size > 0 ? reprogram(declared) : program;
  if (isInUse) checkedProgram.getTypeChecker();
  const project = declared.size > 0 ? new Project(ts, checkedProgram, options) : original;

  const locate: Locate = (file, pos) => {
    const written = program.getSourceFile(file.fileName);
    return written && { file: written, pos: declared.get(file.fileName)?.toOriginal(pos) ?? pos };
  };

  function expandFile(fileName: string): ExpandedFile {
    const file = project.program.getSourceFile(fileName);
    const checked = file && declared.get(file.fileName);
    const failed = file && failures.get(file.fileName);
    const diagnostics = failed ? [failed] : [];
    const result = { fileName, checked, emitted: undefined, diagnostics, dependencies: [] };
    if (!isInUse || !file || file.isDeclarationFile || failed) return result;

    const report: Report = (code, node, details) =>
      void diagnostics.push(diagnostic(code, locationOf(node, locate), details));
    try {
      if (hasSyntaxErrors(project, file)) return result;
      checkFile(project, file, report);
      const code =
        diagnostics.length === 0 ? writeFile(createModule(project, file, report), checked?.stubs ?? []) : undefined;
      const own = program.getSourceFile(fileName) ?? file;
      const emitted = code ? mappedText(code, own, locate) : diagnostics.length === 0 ? checked : undefined;
      if (!emitted || emitted.text === own.text || diagnostics.length > 0) return result;
      return {
        ...result,
        emitted,
        get dependencies(): string[] {
          return closureOfTypes(project, file).map((each) => each.fileName);
        },
      };
    } catch (error) {
      diagnostics.push(failure(file, error));
      return result;
    }
  }

  const files = new Map<string, ExpandedFile>();
  return {
    checkedProgram,
    optionDiagnostics,
    file(fileName) {
      if (!files.has(fileName)) files.set(fileName, expandFile(fileName));
      return files.get(fileName) as ExpandedFile;
    },
  };
}

function locationOf(node: TS.Node, locate: Locate): Location {
  const file = node.getSourceFile();
  const [start = 0, end = 0] = [node.getStart(), node.end].map((pos) => locate(file, pos)?.pos);
  return { fileName: file.fileName, start, length: end - start };
}

function failure({ fileName }: TS.SourceFile, error: unknown): Diagnostic {
  const location = { fileName, start: 0, length: 0 };
  if (error instanceof Unreachable)
    return diagnostic("unmarked-class", location, { type: "A class that this file places" });
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return diagnostic("internal", location, { file: fileName.replace(/^.*\//, ""), detail });
}
