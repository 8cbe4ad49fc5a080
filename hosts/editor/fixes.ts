// Keeps the editor's fixes from damaging code that uses the generated names.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { INIT, UNINIT } from "../../transformer/model/names.js";
import { identifiersIn, walk } from "../../transformer/syntax.js";
import { spanAtUserLines } from "../user-lines.js";
import type { View } from "./shadow.js";

/** Where the file names a function that it may only use through a half, and which the editor then thinks unused. */
export function usedByHalves(ts: Compiler, file: TS.SourceFile | undefined): number[] {
  const positions: number[] = [];
  if (!file?.text.includes("placing")) return positions;
  const words = identifiersIn(ts, file);
  walk(file, (node) => {
    const isNamed = ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isVariableDeclaration(node);
    const name = isNamed ? node.name : undefined;
    if (name && [INIT, UNINIT].some((half) => words.has(name.getText() + half))) positions.push(name.getStart());
  });
  return positions;
}

export const holdsAny = ({ start, length }: TS.TextSpan, positions: readonly number[]): boolean =>
  positions.some((position) => start <= position && position < start + length);

export function keepingUsed(
  ts: Compiler,
  program: TS.Program | undefined,
  fix: TS.CombinedCodeActions,
): TS.CombinedCodeActions {
  const changes = fix.changes.map((change) => {
    const used = usedByHalves(ts, program?.getSourceFile(change.fileName));
    return { ...change, textChanges: change.textChanges.filter(({ span }) => !holdsAny(span, used)) };
  });
  return { ...fix, changes };
}

export function fixAtUserLines(view: View, fix: TS.CombinedCodeActions): TS.CombinedCodeActions {
  const changes = fix.changes.map((change) => {
    const text = view.checkedText(change.fileName);
    return {
      ...change,
      textChanges: change.textChanges.map(({ span, newText }) => ({ newText, span: spanAtUserLines(text, span) })),
    };
  });
  return { ...fix, changes };
}
