import MagicString from "magic-string";
import type { ts as TS } from "ts-morph";
import type { CheckedText } from "../api.js";
import { countBefore } from "./binary-search.js";

export interface Insertion {
  readonly pos: number;
  readonly text: string;
  /** Declarations stand in for code that is written later; the rest only adjusts types. */
  readonly isStub?: boolean;
}

/** Insertions at one offset keep the order in which they are given. */
export function insertInto(file: TS.SourceFile, insertions: readonly Insertion[]): CheckedText {
  const output = new MagicString(file.text);
  let added = 0;
  const ranges = insertions
    .toSorted((a, b) => a.pos - b.pos)
    .map((insertion) => {
      output.appendLeft(insertion.pos, insertion.text);
      const start = insertion.pos + added;
      added += insertion.text.length;
      return { ...insertion, start, end: start + insertion.text.length };
    });
  // A source map asks for each token, so a search from one end would grow with the square of a file's size.
  const lastFrom = (offset: number, side: "start" | "pos"): (typeof ranges)[number] | undefined => {
    const count = countBefore(ranges, (range) => range[side] <= offset);
    return count > 0 ? ranges[count - 1] : undefined;
  };
  return {
    text: output.toString(),
    stubs: ranges.filter((range) => range.isStub),
    map() {
      const { mappings } = output.generateMap({ hires: "boundary" });
      return { version: 3, sources: [file.fileName], sourcesContent: [file.text], names: [], mappings };
    },
    toOriginal(offset) {
      const range = lastFrom(offset, "start");
      return range ? range.pos + Math.max(0, offset - range.end) : offset;
    },
    fromOriginal(offset) {
      const range = lastFrom(offset, "pos");
      return range ? range.end + offset - range.pos : offset;
    },
    isGenerated: (offset) => offset < (lastFrom(offset, "start")?.end ?? 0),
  };
}
