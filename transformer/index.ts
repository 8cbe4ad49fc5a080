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
import type { ts as TS } from "ts-morph";
import type { CheckedText, ExpandedFile, ExpandInput, Expansion } from "./api.js";
import { declareHalves } from "./declare/index.js";
import { type Context, expandFile, failure, untouched } from "./expand-file.js";
import { concernedFiles } from "./model/reach.js";
import { readOptions } from "./options.js";
import { TooDeepError } from "./overflow.js";
import { payloadsIn, withLibraries } from "./packages/libraries.js";
import { Project } from "./project.js";

export function expand(input: ExpandInput): Expansion {
  const { ts, program, reprogram, memory, isLenient, compilerOptionsOf } = input;
  const { options: given, diagnostics: optionDiagnostics } = readOptions(input.options);
  const options = { ...given, compilerOptionsOf };
  const payloads = payloadsIn(program);
  const concerned = concernedFiles(ts, program, payloads);
  if (concerned.size === 0)
    return { checkedProgram: program, optionDiagnostics, dependsOnHistory: false, file: untouched };

  // A project costs a type checker, which a host with a full memory never needs for this program.
  let made: Project | undefined;
  const original = (): Project => (made ??= new Project(ts, program, options, undefined, isLenient));
  const files = new Map<string, ExpandedFile>();
  const declared = new Map<string, CheckedText>();
  for (const file of program.getSourceFiles().filter((each) => concerned.has(each))) {
    try {
      if (file.isDeclarationFile) continue;
      const text = memory?.has(file.fileName) ? memory.get(file.fileName) : declareHalves(original(), file);
      memory?.set(file.fileName, text);
      if (text) declared.set(file.fileName, text);
    } catch (error) {
      if (error instanceof TooDeepError) throw error;
      files.set(file.fileName, untouched(file.fileName, [failure(file, error)]));
    }
  }
  let checked: TS.Program | undefined;
  const checkedProgram = (): TS.Program => (checked ??= declared.size > 0 ? reprogram(declared) : program);
  let context: Context | undefined;
  const createContext = (): Context => {
    const project =
      withLibraries({ ts, options }, reprogram, declared, payloads) ??
      (declared.size > 0 || isLenient ? new Project(ts, checkedProgram(), options) : original());
    // Looking a file up by its name is slow, and a map asks for each token.
    const written = new Map(program.getSourceFiles().map((file) => [file.fileName, file]));
    return {
      project,
      isLenient,
      inlining:
        options.inline && !options.checks
          ? project
          : new Project(ts, project.program, { ...options, inline: true, checks: false }, project.libraries),
      locate(file, pos) {
        const own = project.libraries.has(file.fileName) ? undefined : written.get(file.fileName);
        return own && { file: own, pos: declared.get(file.fileName)?.toOriginal(pos) ?? pos };
      },
    };
  };
  return {
    get checkedProgram(): TS.Program {
      return checkedProgram();
    },
    optionDiagnostics,
    get dependsOnHistory(): boolean {
      return context?.project.dependsOnHistory ?? false;
    },
    file(fileName) {
      const own = program.getSourceFile(fileName);
      if (!own || own.isDeclarationFile || !concerned.has(own)) return untouched(fileName);
      const expanded =
        files.get(own.fileName) ?? expandFile((context ??= createContext()), own, declared.get(own.fileName));
      files.set(own.fileName, expanded);
      return expanded;
    },
  };
}
