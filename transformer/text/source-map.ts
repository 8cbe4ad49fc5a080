import { GenMapping, maybeAddSegment, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import type { ts as TS } from "ts-morph";
import type { MappedText, SourceMap } from "../api.js";
import { type Code, pieces, textOf, textOfPiece } from "./code.js";

/** Where an offset of a fragment's file lies in what the user wrote, if the user's build can show it. */
export type Locate = (file: TS.SourceFile, pos: number) => { file: TS.SourceFile; pos: number } | undefined;

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;
const TOKEN = new RegExp(`(${LINE_BREAK.source})|[\\w$]+|\\S`, "g");
/** Generated text has one origin, so each line of it needs one mapping. */
const LINE = new RegExp(`(${LINE_BREAK.source})|\\S.*`, "g");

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
  let origin: (TS.LineAndCharacter & { file: TS.SourceFile }) | undefined;
  let isMapped = false;
  const moveTo = (file: TS.SourceFile, pos: number): void => {
    const found = locate(file, pos);
    if (!found) return;
    const { line: sourceLine, character } = found.file.getLineAndCharacterOfPosition(found.pos);
    origin = { file: found.file, line: sourceLine, character };
    isMapped = false;
  };
  for (const piece of pieces(code)) {
    const text = textOfPiece(piece);
    const copy = typeof piece !== "string" && piece.isCopy ? piece : undefined;
    if (typeof piece !== "string" && !copy) moveTo(piece.file, piece.pos);
    const pattern = copy ? TOKEN : LINE;
    let lineStart = -column;
    for (let match = text && pattern.exec(text); match; match = pattern.exec(text)) {
      if (match[1]) {
        line += 1;
        lineStart = pattern.lastIndex;
        isMapped = false;
        continue;
      }
      if (copy) moveTo(copy.file, copy.pos + match.index);
      if (!origin || isMapped) continue;
      isMapped = true;
      sources.set(origin.file.fileName, origin.file.text);
      maybeAddSegment(map, line, match.index - lineStart, origin.file.fileName, origin.line, origin.character);
    }
    column = text.length - lineStart;
  }
  const { mappings } = toEncodedMap(map);
  return { version: 3, sources: [...sources.keys()], sourcesContent: [...sources.values()], names: [], mappings };
}
