// TypeScript's maps end at the core's text. Composing them with the core's own leads on to the user's lines.
import path from "node:path";
import remapping from "@jridgewell/remapping";
import type { ts as TS } from "ts-morph";
import type { SourceMap } from "../../transformer/api.js";
import { internalProgram } from "../internals.js";
import type { Build } from "./build.js";

type Stage = "checked" | "emitted";

interface OutputMap extends Omit<SourceMap, "sourcesContent"> {
  readonly sourceRoot?: string;
  readonly sourcesContent?: string[];
}

const inlinePrefix = "//# sourceMappingURL=data:application/json;base64,";

/** Wraps `writeFile` for output that is compiled from the texts of one stage. */
export function composingMaps(build: Build, stage: Stage, writeFile: TS.WriteFileCallback): TS.WriteFileCallback {
  const { inlineSourceMap } = build.checked.getCompilerOptions();

  function composedText(output: string, text: string, inputs: readonly TS.SourceFile[]): string {
    if (!inputs.some((input) => build.touched.get(input.fileName)?.[stage])) return text;
    if (output.endsWith(".map")) return compose(build, stage, output, text, inputs);
    const comment = inlineSourceMap && /\.[cm]?jsx?$/.test(output) ? text.lastIndexOf(inlinePrefix) : -1;
    if (comment < 0) return text;
    const start = comment + inlinePrefix.length;
    const json = compose(build, stage, output, Buffer.from(text.slice(start), "base64").toString(), inputs);
    return text.slice(0, start) + Buffer.from(json).toString("base64");
  }

  return (output, text, byteOrderMark, onError, inputs, data) =>
    writeFile(output, composedText(output, text, inputs ?? []), byteOrderMark, onError, inputs, data);
}

function compose(build: Build, stage: Stage, output: string, json: string, inputs: readonly TS.SourceFile[]): string {
  const map = JSON.parse(json) as OutputMap;
  const inputOf = (source: string): TS.SourceFile | undefined =>
    map.sources.length === 1 && inputs.length === 1
      ? inputs[0]
      : build.checked.getSourceFile(path.resolve(bundleSourcesFolder(build.checked, output), source));

  const { sources, names, mappings, sourcesContent } = remapping({ ...map, sourceRoot: undefined }, (source, step) => {
    const input = step.depth === 1 ? inputOf(source) : undefined;
    const inner = input && build.touched.get(input.fileName)?.[stage]?.map();
    if (!inner) return null;
    // The names below are final. Left alone, remapping would resolve them against `source` again.
    step.source = "";
    return { ...inner, sources: inner.sources.map((fileName) => nameBeside(source, input.fileName, fileName)) };
  });
  return JSON.stringify({ ...map, sources, names, mappings, sourcesContent: map.sourcesContent && sourcesContent });
}

/** The folder that the sources of an `outFile` map are relative to. */
function bundleSourcesFolder(program: TS.Program, output: string): string {
  const { sourceRoot, mapRoot } = program.getCompilerOptions();
  const common = internalProgram(program).getCommonSourceDirectory();
  if (sourceRoot) return common;
  return mapRoot ? path.resolve(common, mapRoot) : path.dirname(output);
}

/** What a map that calls the file `known` by the name `source` would call the file `wanted`. */
function nameBeside(source: string, known: string, wanted: string): string {
  if (wanted === known) return source;
  const way = path.relative(path.dirname(known), wanted).replaceAll(path.sep, "/");
  return source.startsWith("file://") ? new URL(way, source).href : path.posix.join(path.posix.dirname(source), way);
}
