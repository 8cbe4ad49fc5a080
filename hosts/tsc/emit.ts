// Splits the emit of a changed file in two: JavaScript from its lowered text, declarations from its checked text.
// Every other file is emitted from the checked program, just as it would be without the plugin.
import type { ts as TS } from "ts-morph";
import type { Replacement } from "../../transformer/api.js";
import { type Emit, emitOnlyJs, internalProgram } from "../internals.js";
import type { Build } from "./build.js";
import type { MapDiagnostics } from "./diagnostics.js";
import { addingPayloads } from "./payloads.js";
import { skipNeedlessTyping } from "./quick-resolver.js";
import { composingMaps } from "./source-maps.js";

export function emitLoweredCode(build: Build, mapDiagnostics: MapDiagnostics): void {
  const program = internalProgram(build.checked);
  const options = program.getCompilerOptions();
  // ts-patch's wrapper has to stay outermost: it supplies the other plugins' source transformers.
  const emitChecked = program.originalEmit ?? program.emit;
  let lowered: TS.Program | undefined;

  const emit: Emit = (target, writeFile = program.writeFile, token, only, transformers, force, skipBuildInfo) => {
    // A builder forces declarations to see if a file's types changed. With its source in them, every edit would.
    const writeChecked = composingMaps(build, "checked", force ? writeFile : addingPayloads(build, writeFile));
    const writeLowered = composingMaps(build, "emitted", writeFile);
    const wantsJs = !only && !options.emitDeclarationOnly;
    const wantsDeclarations = only !== emitOnlyJs && (options.declaration || options.composite);

    const fromChecked = (file: TS.SourceFile | undefined, part = only): TS.EmitResult => {
      const result = emitChecked(file, writeChecked, token, part, transformers, force, skipBuildInfo);
      return { ...result, diagnostics: [...mapDiagnostics(result.diagnostics)] };
    };
    const fromLowered = (file: TS.SourceFile | undefined): TS.EmitResult => {
      lowered ??= lower(build);
      const source = file && lowered.getSourceFile(file.fileName);
      // Only a library's file, which has no output, can be missing.
      if (file && !source) return merge([]);
      const faults = brokenSyntax(build, lowered, source);
      if (faults.length > 0) return { emitSkipped: true, diagnostics: faults };
      return internalProgram(lowered).emit(source, writeLowered, token, emitOnlyJs, transformers, false, true);
    };
    const fromBoth = (file: TS.SourceFile | undefined): TS.EmitResult =>
      merge(wantsDeclarations ? [fromLowered(file), fromChecked(file, true)] : [fromLowered(file)]);

    // With errors that block it, the stock emit writes no code and reports them.
    if (!wantsJs || options.noEmit || (options.noEmitOnError && hasErrors(program, target, token))) {
      return fromChecked(target);
    }
    if (options.outFile) return fromBoth(undefined);
    const files = target ? [target] : program.getSourceFiles().filter((file) => !file.isDeclarationFile);
    return merge(files.map((file) => (isRewritten(build, file) ? fromBoth(file) : fromChecked(file))));
  };
  program[program.originalEmit ? "originalEmit" : "emit"] = emit;
}

function isRewritten({ touched }: Build, file: TS.SourceFile): boolean {
  const expanded = touched.get(file.fileName);
  return Boolean(expanded?.checked ?? expanded?.emitted);
}

function lower({ ts, touched, reprogram }: Build): TS.Program {
  const replacements = new Map<string, Replacement>();
  for (const [fileName, { emitted }] of touched) if (emitted) replacements.set(fileName, { text: emitted.text });
  // `noCheck` still resolves what the output depends on: unused imports, const enums and decorator metadata.
  const program = reprogram(replacements, { noCheck: true, noEmitOnError: false });
  skipNeedlessTyping(ts, program);
  return program;
}

/** The test that `noEmitOnError` makes. */
function hasErrors(program: TS.Program, file: TS.SourceFile | undefined, token?: TS.CancellationToken): boolean {
  const { declaration, composite } = program.getCompilerOptions();
  return (
    program.getOptionsDiagnostics(token).length > 0 ||
    program.getSyntacticDiagnostics(file, token).length > 0 ||
    program.getGlobalDiagnostics(token).length > 0 ||
    program.getSemanticDiagnostics(file, token).length > 0 ||
    (Boolean(declaration || composite) && program.getDeclarationDiagnostics(undefined, token).length > 0)
  );
}

/** TypeScript emits whatever it could parse, so a syntax error of ours would silently become wrong code. */
function brokenSyntax({ ts, original }: Build, lowered: TS.Program, file: TS.SourceFile | undefined): TS.Diagnostic[] {
  const [fault] = lowered.getSyntacticDiagnostics(file);
  const source = fault && original.getSourceFile(fault.file.fileName);
  if (!source || original.getSyntacticDiagnostics(source).length > 0) return [];
  const reason = ts.flattenDiagnosticMessageText(fault.messageText, " ");
  const messageText = `[placing/internal] This is a bug in placing: its code for this file doesn't parse. ${reason}`;
  return [{ category: fault.category, code: fault.code, messageText, file: source, start: 0, length: 0 }];
}

function merge(results: readonly TS.EmitResult[]): TS.EmitResult {
  return {
    emitSkipped: results.some((result) => result.emitSkipped),
    diagnostics: results.flatMap((result) => result.diagnostics),
    emittedFiles: results.some((result) => result.emittedFiles)
      ? results.flatMap((result) => result.emittedFiles ?? [])
      : undefined,
  };
}
