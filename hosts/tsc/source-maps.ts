// Leads the maps of a tsc build on to the user's lines.
import path from "node:path";
import type { ts as TS } from "ts-morph";
import type { MappedText, SourceMap } from "../../transformer/api.js";
import { withComposedMap } from "../compose-maps.js";
import { internalProgram } from "../internals.js";
import type { Build } from "./build.js";

type Stage = "checked" | "emitted";

/** Wraps `writeFile` for output that is compiled from the texts of one stage. */
export function composingMaps(build: Build, stage: Stage, writeFile: TS.WriteFileCallback): TS.WriteFileCallback {
  return (output, text, byteOrderMark, onError, inputs = [], data) => {
    const textOf = (input: TS.SourceFile | undefined): MappedText | undefined =>
      input && build.touched.get(input.fileName)?.[stage];
    const innerMap = (source: string): SourceMap | undefined =>
      textOf(
        inputs.length === 1
          ? inputs[0]
          : build.checked.getSourceFile(path.resolve(bundleSourcesFolder(build.checked, output), source)),
      )?.map();
    writeFile(
      output,
      inputs.some(textOf) ? withComposedMap(output, text, innerMap) : text,
      byteOrderMark,
      onError,
      inputs,
      data,
    );
  };
}

/** The folder that the sources of an `outFile` map are relative to. */
function bundleSourcesFolder(program: TS.Program, output: string): string {
  const { sourceRoot, mapRoot } = program.getCompilerOptions();
  const common = internalProgram(program).getCommonSourceDirectory();
  if (sourceRoot) return common;
  return mapRoot ? path.resolve(common, mapRoot) : path.dirname(output);
}
