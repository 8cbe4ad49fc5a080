// Generated text that remembers where each piece came from.
import type { ts as TS } from "ts-morph";

/** Text that maps to `pos` in `file`. A copy maps token by token; anything else maps as a whole. */
export interface Fragment {
  readonly text: string;
  readonly file: TS.SourceFile;
  readonly pos: number;
  readonly isCopy: boolean;
}

export type Code = string | Fragment | readonly Code[];

export function copyOf(file: TS.SourceFile, start: number, end: number): Fragment {
  return { text: file.text.slice(start, end), file, pos: start, isCopy: true };
}

/** Makes the text that follows map to `node`. */
export function at(node: TS.Node | undefined): Code {
  return node ? { text: "", file: node.getSourceFile(), pos: node.getStart(), isCopy: false } : "";
}

export function joined<Item>(items: readonly Item[], separator: string): (Item | string)[] {
  return items.flatMap((item, index) => (index === 0 ? [item] : [separator, item]));
}

export function pieces(code: Code, into: (string | Fragment)[] = []): (string | Fragment)[] {
  if (!isList(code)) into.push(code);
  else for (const part of code) if (part !== "") pieces(part, into);
  return into;
}

const isList = (code: Code): code is readonly Code[] => Array.isArray(code);

export function holdsCopy(piece: string | Fragment, node: TS.Node): piece is Fragment {
  if (typeof piece === "string" || !piece.isCopy || piece.pos + piece.text.length < node.end) return false;
  return piece.pos < node.end && piece.pos <= node.getStart() && piece.file === node.getSourceFile();
}

/** The same code, with `text` wherever it holds a copy of `node`. */
export function replacing(code: Code, node: TS.Node, text: string): Code {
  const file = node.getSourceFile();
  return pieces(code).map((piece): Code => {
    if (!holdsCopy(piece, node)) return piece;
    return [
      copyOf(file, piece.pos, node.getStart()),
      at(node),
      text,
      copyOf(file, node.end, piece.pos + piece.text.length),
    ];
  });
}

export function textOfPiece(piece: string | Fragment): string {
  return typeof piece === "string" ? piece : piece.text;
}

export function textOf(code: Code): string {
  if (!isList(code)) return textOfPiece(code);
  let text = "";
  for (const part of code) text += textOf(part);
  return text;
}

/** A string literal that holds `text`, whatever is in it. */
export function quoted(text: string): string {
  return JSON.stringify(text).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
}
