import { GenMapping, maybeAddSegment, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import type { ts as TS } from "ts-morph";
import type { MappedText, SourceMap } from "../api.js";
import { type Code, pieces, textOf } from "./code.js";

/** Where an offset of a fragment's file lies in what the user wrote, if the user's build can show it. */
export type Locate = (file: TS.SourceFile, pos: number) => { file: TS.SourceFile; pos: number } | undefined;

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;
const TOKEN = new RegExp(`(${LINE_BREAK.source})|[\\w$]+|\\S`, "g");

export function mappedText(code: Code, own: TS.SourceFile, locate: Locate): MappedText {
  let map: SourceMap | undefined;
  return { text: textOf(code), map: () => (map ??= buildMap(code, own, locate)) };
}

function buildMap(code: Code, own: TS.SourceFile, locate: Locate): SourceMap {
  const map = new GenMapping();
  const sources = new Map([[own.fileName, own.text]]);
  setSourceContent(map, own.fileName, own.text);
  let line = 0;
  let column = 0;
  let origin: ReturnType<Locate>;
  for (const piece of pieces(code)) {
    const text = typeof piece === "string" ? piece : piece.text;
    if (typeof piece !== "string" && !piece.isCopy) origin = locate(piece.file, piece.pos) ?? origin;
    let lineStart = -column;
    for (const { 0: token, 1: lineBreak, index } of text.matchAll(TOKEN)) {
      if (lineBreak) {
        line += 1;
        lineStart = index + token.length;
        continue;
      }
      if (typeof piece !== "string" && piece.isCopy) origin = locate(piece.file, piece.pos + index) ?? origin;
      if (!origin) continue;
      const source = origin.file.getLineAndCharacterOfPosition(origin.pos);
      sources.set(origin.file.fileName, origin.file.text);
      maybeAddSegment(map, line, index - lineStart, origin.file.fileName, source.line, source.character);
    }
    column = text.length - lineStart;
  }
  const { mappings } = toEncodedMap(map);
  return { version: 3, sources: [...sources.keys()], sourcesContent: [...sources.values()], names: [], mappings };
}
