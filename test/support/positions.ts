/** Where `part` first occurs, as source maps count: lines from 1 and columns from 0. */
export function positionOf(text: string, part: string) {
  const offset = text.indexOf(part);
  if (offset < 0) throw new Error(`Found no ${part} in:\n${text}`);
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length, column: lines.at(-1)!.length };
}
