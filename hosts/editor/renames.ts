// Finds the places to rename or list that only the shadow service knows of.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { walk } from "../../transformer/syntax.js";
import { isGenerated } from "./definitions.js";
import type { View } from "./shadow.js";

/** A cast hides a class's literal from its fields, but names each of them right after it. */
export function keysBehindCasts(ts: Compiler, view: View, found: readonly TS.DocumentSpan[]): TS.RenameLocation[] {
  return found
    .filter((each) => isGenerated(view, each))
    .flatMap(({ fileName, textSpan: { start, length } }) => {
      const [checked, file] = [view.checkedText(fileName), view.program.getSourceFile(fileName)];
      if (!checked || !file) return [];
      const [key, end] = [checked.text.slice(start, start + length), checked.toOriginal(start)];
      const keys: TS.RenameLocation[] = [];
      walk(file, (node) => {
        const { name } = ts.isObjectLiteralElement(node) && node.parent.end === end ? node : { name: undefined };
        if (name && ts.isIdentifier(name) && name.text === key) {
          const suffix = ts.isShorthandPropertyAssignment(node) ? { suffixText: `: ${key}` } : {};
          keys.push({ fileName, textSpan: { start: name.getStart(), length }, ...suffix });
        }
        return node.pos < end && end <= node.end;
      });
      return keys;
    });
}

export function merged<Span extends TS.DocumentSpan>(own: readonly Span[], wider: readonly Span[] = []): Span[] {
  const keyOf = ({ fileName, textSpan }: Span): string => `${textSpan.start} ${fileName}`;
  const known = new Set(own.map(keyOf));
  return [...own, ...wider.filter((each) => !known.has(keyOf(each)) && known.add(keyOf(each)))];
}
