// Compiles with TypeScript 5 or 6, through the same code as the tsc plugin.
import type { ts as TS } from "ts-morph";
import type { InternalCompiler } from "../internals.js";
import { configuredOptions } from "../plugin-entry.js";
import type { Config } from "../project/config.js";
import { quickCompiler } from "../quick-compiler.js";
import { type Build, expandBuild } from "../tsc/build.js";
import { programOf } from "../tsc/program.js";
import type { Compiled } from "./compilers.js";

export function expandProject(ts: InternalCompiler, config: Config, host: TS.CompilerHost): Build {
  const { options, fileNames: rootNames, projectReferences } = config;
  const configFileParsingDiagnostics = ts.getConfigFileParsingDiagnostics(config);
  const written = (ts.originalCreateProgram ?? ts.createProgram)({
    rootNames,
    options,
    projectReferences,
    host,
    configFileParsingDiagnostics,
  });
  return expandBuild(quickCompiler(ts), written, host, configuredOptions(options));
}

export function compileClassic(build: Build, emits: boolean): Compiled {
  const program = programOf(build);
  const outputs = new Map<string, string>();
  const syntactic = program.getSyntacticDiagnostics();
  // As with tsc, type errors wait until the code parses.
  const diagnostics = syntactic.length > 0 ? syntactic : build.ts.getPreEmitDiagnostics(program);
  if (diagnostics.length > 0 || !emits) return { diagnostics, outputs };
  const result = program.emit(undefined, (fileName, text, hasMark) =>
    outputs.set(fileName, hasMark ? `\ufeff${text}` : text),
  );
  return { diagnostics: result.diagnostics, outputs };
}
