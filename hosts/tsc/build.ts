import type { ts as TS } from "ts-morph";
import type { Compiler, Diagnostic, Expansion } from "../../transformer/api.js";
import { expand } from "../../transformer/index.js";
import type { InternalCompiler } from "../internals.js";
import { createReprogram, type HostReprogram } from "../reprogram.js";
import { type TouchedFiles, touchedFiles } from "../touched-files.js";
import { emptyMemory, type Memory, watcherOf } from "./rebuilds.js";
import { upstreamDigests } from "./upstream.js";

/** One expansion of a project. */
export interface Build {
  readonly ts: Compiler;
  /** The program as the user wrote it. */
  readonly original: TS.Program;
  /** The program that tsc gets back. It may be `original` itself. */
  readonly checked: TS.Program;
  readonly touched: TouchedFiles;
  /** A digest of the other projects' declarations that each file imports. */
  readonly upstream: ReadonlyMap<string, string>;
  readonly optionDiagnostics: readonly Diagnostic[];
  readonly reprogram: HostReprogram;
}

export function expandBuild(
  ts: InternalCompiler,
  original: TS.Program,
  host: TS.CompilerHost | undefined,
  options: object,
): Build {
  const reprogram = createReprogram(ts, original, host);
  const expandRest = (program: TS.Program, { checked, files }: Memory): Expansion => {
    const expansion = expand({ ts, program, reprogram, options, memory: checked });
    for (const { fileName } of program.getSourceFiles().filter((file) => !file.isDeclarationFile))
      if (!files.has(fileName)) files.set(fileName, expansion.file(fileName));
    return expansion;
  };

  const watcher = watcherOf(original);
  let memory = watcher?.recall(ts, original, options) ?? emptyMemory();
  const isPartial = memory.files.size + memory.checked.size > 0;
  let expansion = expandRest(original, memory);
  // Only a checker that is asked the same questions as a clean build's would give the same code.
  if (isPartial && expansion.dependsOnHistory) expansion = expandRest(reprogram(new Map()), (memory = emptyMemory()));
  if (!expansion.dependsOnHistory) watcher?.keep(memory, original.getCompilerOptions());

  const { checkedProgram: checked, optionDiagnostics } = expansion;
  const upstream = upstreamDigests(ts, original);
  return { ts, original, checked, touched: touchedFiles(memory.files), upstream, optionDiagnostics, reprogram };
}
