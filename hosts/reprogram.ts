// Makes a program like another with some files' text replaced. No other file is read, parsed or resolved again.
import type { ts as TS } from "ts-morph";
import type { Compiler, Replacement } from "../transformer/api.js";
import { type InternalCompiler, internalFile, internalProgram } from "./internals.js";
import { parseReplacement } from "./parse-replacement.js";
import { hostOf } from "./program-host.js";

type Replacements = ReadonlyMap<string, Replacement>;

/** The core's `Reprogram`, which a host can also use to override compiler options. */
export type HostReprogram = (replacements: Replacements, overrides?: TS.CompilerOptions) => TS.Program;

export function createReprogram(ts: InternalCompiler, program: TS.Program, host?: TS.CompilerHost): HostReprogram {
  // ts-patch's own `createProgram` would run this plugin again.
  const createProgram = ts.originalCreateProgram ?? ts.createProgram;

  return (replacements, overrides) => {
    const base = host ?? hostOf(ts, program);
    // No `oldProgram`: reusing one skips the check that stops an output from overwriting an input.
    const request: TS.CreateProgramOptions = {
      rootNames: program.getRootFileNames(),
      options: overridden(program.getCompilerOptions(), overrides),
      projectReferences: program.getProjectReferences(),
      configFileParsingDiagnostics: program.getConfigFileParsingDiagnostics(),
      host: Object.assign(
        Object.create(base) as TS.CompilerHost,
        reusingFiles(ts, program, base, replacements),
        reusingResolutions(ts, program, base),
      ),
    };
    const result = createProgram(request);
    const lost = sourcesMissingFrom(result, program);
    return lost.length === 0 ? result : createProgram({ ...request, rootNames: [...request.rootNames, ...lost] });
  };
}

function overridden(options: TS.CompilerOptions, overrides: TS.CompilerOptions | undefined): TS.CompilerOptions {
  if (!overrides) return options;
  // A spread would lose `configFile`, which is not enumerable.
  return Object.assign(Object.defineProperties({}, Object.getOwnPropertyDescriptors(options)), overrides);
}

/** The files that only a removed import led to. Without them, the other outputs could move to another folder. */
function sourcesMissingFrom(result: TS.Program, program: TS.Program): string[] {
  return program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file))
    .map((file) => file.fileName)
    .filter((fileName) => !result.getSourceFile(fileName));
}

function reusingFiles(
  ts: Compiler,
  program: TS.Program,
  host: TS.CompilerHost,
  replacements: Replacements,
): Partial<TS.CompilerHost> {
  return {
    getSourceFile(fileName, target, onError) {
      const original = program.getSourceFile(fileName);
      if (!original) return host.getSourceFile(fileName, target, onError);
      const replacement = replacements.get(original.fileName);
      if (!replacement) return internalFile(original).redirectInfo?.unredirected ?? original;
      const options = typeof target === "object" ? target : { languageVersion: target };
      return parseReplacement(ts, original, replacement, { ...options, impliedNodeFormat: original.impliedNodeFormat });
    },
  };
}

/** Generated imports are resolved without the host's resolver, which in a watcher would forget the file's others. */
export function reusingResolutions(ts: Compiler, program: TS.Program, host: TS.CompilerHost): Partial<TS.CompilerHost> {
  const internal = internalProgram(program);
  const cache = internal.getModuleResolutionCache();
  return {
    getModuleResolutionCache: () => cache,
    resolveModuleNameLiterals: (literals, fileName, redirect, options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, redirect?.commandLine.options ?? options);
        return (
          internal.getResolvedModule(file, literal.text, mode) ??
          ts.resolveModuleName(literal.text, fileName, options, host, undefined, redirect, mode)
        );
      }),
    resolveTypeReferenceDirectiveReferences: (references, fileName, redirect, options, file) =>
      references.map((reference: TS.FileReference | string) => {
        const name = typeof reference === "string" ? reference : reference.fileName;
        const known =
          typeof reference === "string"
            ? internal.getAutomaticTypeDirectiveResolutions()?.get(name, undefined)
            : file && internal.getResolvedTypeReferenceDirectiveFromTypeReferenceDirective(reference, file);
        return known ?? ts.resolveTypeReferenceDirective(name, fileName, options, host, redirect);
      }),
  };
}
