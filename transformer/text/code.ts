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

export function copyOf(file: TS.SourceFile, start: number, end: number): Fragment | "" {
  return start < end ? { text: file.text.slice(start, end), file, pos: start, isCopy: true } : "";
}

/** Makes the text that follows map to `node`. */
export function at(node: TS.Node | undefined): Code {
  if (!node) return "";
  const file = node.getSourceFile();
  return { text: "", file, pos: node.getStart(file), isCopy: false };
}

export function joined<Item>(items: readonly Item[], separator: string): (Item | string)[] {
  const all: (Item | string)[] = [];
  for (const item of items) {
    if (all.length > 0) all.push(separator);
    all.push(item);
  }
  return all;
}

export function pieces(code: Code, into: (string | Fragment)[] = []): (string | Fragment)[] {
  for (const part of isList(code) ? code : [code]) {
    if (isList(part)) pieces(part, into);
    else if (part !== "") into.push(part);
  }
  return into;
}

export function filesIn(code: Code): Set<TS.SourceFile> {
  const files = new Set<TS.SourceFile>();
  for (const piece of pieces(code)) if (typeof piece !== "string") files.add(piece.file);
  return files;
}

const isList = Array.isArray as (code: Code) => code is readonly Code[];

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
  if (typeof code === "string") return code;
  if (!isList(code)) return code.text;
  let text = "";
  for (const part of code) text += typeof part === "string" ? part : textOf(part);
  return text;
}

/** A string literal that holds `text`, whatever is in it. */
export function quoted(text: string): string {
  return JSON.stringify(text).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
}
