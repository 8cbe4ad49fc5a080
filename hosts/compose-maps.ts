// TypeScript's maps end at the core's text. Composing them with the core's own leads on to the user's lines.
import path from "node:path";
import remapping from "@jridgewell/remapping";
import type { SourceMap } from "../transformer/api.js";

interface OutputMap extends Omit<SourceMap, "sourcesContent"> {
  readonly sourceRoot?: string;
  readonly sourcesContent?: string[];
}

/** The core's map for one of the compiler's sources. Its first source is that file. */
type InnerMap = (source: string) => SourceMap | undefined;

export const INLINE_MAP = "//# sourceMappingURL=data:application/json;base64,";

/** One of the compiler's outputs, which may be a map or end in one. */
export function withComposedMap(output: string, text: string, innerMap: InnerMap): string {
  if (output.endsWith(".map")) return compose(text, innerMap);
  const comment = /\.[cm]?jsx?$/.test(output) ? text.lastIndexOf(`\n${INLINE_MAP}`) : -1;
  const start = comment + 1 + INLINE_MAP.length;
  if (comment < 0 || !/^[\w+/=]+\s*$/.test(text.slice(start))) return text;
  const json = compose(Buffer.from(text.slice(start), "base64").toString(), innerMap);
  return text.slice(0, start) + Buffer.from(json).toString("base64");
}

export function compose(json: string, innerMap: InnerMap): string {
  const map = JSON.parse(json) as OutputMap;
  const { sources, names, mappings, sourcesContent } = remapping({ ...map, sourceRoot: undefined }, (source, step) => {
    const inner = step.depth === 1 ? innerMap(source) : undefined;
    if (!inner) return null;
    // The names below are final. Left alone, remapping would resolve them against `source` again.
    step.source = "";
    return {
      ...inner,
      sources: inner.sources.map((fileName) => nameBeside(source, inner.sources[0] ?? fileName, fileName)),
    };
  });
  return JSON.stringify({ ...map, sources, names, mappings, sourcesContent: map.sourcesContent && sourcesContent });
}

/** What a map that calls the file `known` by the name `source` would call the file `wanted`. */
function nameBeside(source: string, known: string, wanted: string): string {
  if (wanted === known) return source;
  const way = path.relative(path.dirname(known), wanted).replaceAll(path.sep, "/");
  return source.startsWith("file://") ? new URL(way, source).href : path.posix.join(path.posix.dirname(source), way);
}
