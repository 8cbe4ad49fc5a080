// Compiles with TypeScript 5 or 6, through the same code as the tsc plugin.
import type { InternalCompiler } from "../internals.js";
import { configuredOptions } from "../plugin-entry.js";
import type { Config } from "../project/config.js";
import { createDiskHost } from "../project/disk-host.js";
import type { Overlay } from "../project/overlay.js";
import transformProgram from "../transformer.js";
import type { Compiled } from "./compilers.js";

export function compileClassic(
  ts: InternalCompiler,
  isBundled: boolean,
  config: Config,
  overlay: Overlay,
  emits: boolean,
): Compiled {
  const { options, fileNames: rootNames, projectReferences } = config;
  const host = createDiskHost(ts, options, isBundled, overlay);
  const configFileParsingDiagnostics = ts.getConfigFileParsingDiagnostics(config);
  const written = (ts.originalCreateProgram ?? ts.createProgram)({
    rootNames,
    options,
    projectReferences,
    host,
    configFileParsingDiagnostics,
  });
  const program = transformProgram(written, host, configuredOptions(options), { ts });
  const outputs = new Map<string, string>();
  const syntactic = program.getSyntacticDiagnostics();
  // As with tsc, type errors wait until the code parses.
  const diagnostics = syntactic.length > 0 ? syntactic : ts.getPreEmitDiagnostics(program);
  if (diagnostics.length > 0 || !emits) return { diagnostics, outputs };
  const result = program.emit(undefined, (fileName, text, hasMark) =>
    outputs.set(fileName, hasMark ? `\ufeff${text}` : text),
  );
  return { diagnostics: result.diagnostics, outputs };
}
