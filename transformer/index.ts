// The core, from a program to each file's new text. The route:
//
//   model/      facts about the program, each worked out on first use
//   declare/    inserts typed stubs for the halves, which gives the program that is type-checked
//   packages/   brings in the source that libraries carry in their declaration files
//   check/      diagnostics
//   lower/      turns the code that uses marked things into the intermediate form of ir/, inlining as it goes
//   optimize/   keeps objects in local variables until they escape
//   write/      prints that, the halves and the rewritten classes, as edits to the file
//   explain/    looks at what is left, for `@noalloc` and for tools
import type { ExpandedFile, ExpandInput, Expansion } from "./api.js";
import { declareHalves } from "./declare/index.js";
import { type Context, expandFile, failure, untouched } from "./expand-file.js";
import { usesPlacing } from "./model/marks.js";
import { readOptions } from "./options.js";
import { payloadsIn, withLibraries } from "./packages/libraries.js";
import { Project } from "./project.js";
import type { InsertedText } from "./text/insertions.js";

export function expand({ ts, program, reprogram, options: given }: ExpandInput): Expansion {
  const { options, diagnostics: optionDiagnostics } = readOptions(given);
  const payloads = payloadsIn(program);
  if (payloads.size === 0 && !usesPlacing(program))
    return { checkedProgram: program, optionDiagnostics, file: untouched };

  const original = new Project(ts, program, options);
  const files = new Map<string, ExpandedFile>();
  const declared = new Map<string, InsertedText>();
  for (const file of program.getSourceFiles()) {
    try {
      const text = declareHalves(original, file);
      if (text) declared.set(file.fileName, text);
    } catch (error) {
      files.set(file.fileName, untouched(file.fileName, [failure(file, error)]));
    }
  }
  const checkedProgram = declared.size > 0 ? reprogram(declared) : program;
  const project =
    withLibraries(original, reprogram, declared, payloads) ??
    (declared.size > 0 ? new Project(ts, checkedProgram, options) : original);

  const context: Context = {
    project,
    inlining:
      options.inline && !options.checks
        ? project
        : new Project(ts, project.program, { inline: true, checks: false }, project.libraries),
    locate(file, pos) {
      const written = project.libraries.has(file.fileName) ? undefined : program.getSourceFile(file.fileName);
      return written && { file: written, pos: declared.get(file.fileName)?.toOriginal(pos) ?? pos };
    },
  };
  return {
    checkedProgram,
    optionDiagnostics,
    file(fileName) {
      const own = program.getSourceFile(fileName);
      if (!own || own.isDeclarationFile) return untouched(fileName);
      const expanded = files.get(own.fileName) ?? expandFile(context, own, declared.get(own.fileName));
      files.set(own.fileName, expanded);
      return expanded;
    },
  };
}
