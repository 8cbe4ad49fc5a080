// Makes the text that is type-checked: the user's own, with stubs and casts inserted and nothing taken out.
import type { ts as TS } from "ts-morph";
import type { CheckedText } from "../api.js";
import { generatedNamesIn } from "../model/generated.js";
import { declarationsOf } from "../model/halves.js";
import { hasSyntaxErrors, markersIn } from "../model/marks.js";
import { typeLongChains } from "../model/type-order.js";
import type { Project } from "../project.js";
import { indentOf, memberIndent } from "../syntax.js";
import { insertInto, type Insertion } from "../text/insertions.js";
import { literalCasts } from "./casts.js";
import { exportedHalves } from "./exports.js";
import { hookOverrides, hookStubs } from "./hooks.js";
import { stubLines } from "./signatures.js";

export function declareHalves(project: Project, file: TS.SourceFile): CheckedText | undefined {
  const isMarked = markersIn(project, file).length > 0;
  if (isMarked) typeLongChains(project, file);
  const insertions = [
    ...(isMarked
      ? [
          ...literalCasts(project, file),
          ...hookStubs(project, file),
          ...stubs(project, file),
          ...markerBreaks(project, file),
        ]
      : []),
    ...hookOverrides(project, file),
    ...exportedHalves(project, file),
  ];
  return insertions.length > 0 && !hasSyntaxErrors(project, file) ? insertInto(file, insertions) : undefined;
}

/** TypeScript leaves a comment out of a declaration file unless it starts a line. */
function markerBreaks(project: Project, file: TS.SourceFile): Insertion[] {
  const starts = markersIn(project, file).flatMap(({ target, comment }) =>
    comment && project.ts.isPropertySignature(target) && !file.text.slice(target.pos, comment.pos).includes("\n")
      ? comment.pos
      : [],
  );
  return [...new Set(starts)].map((pos) => ({ pos, text: "\n" }));
}

function stubs(project: Project, file: TS.SourceFile): Insertion[] {
  const closed = new Set<number>();
  return generatedNamesIn(project, file).flatMap((generated): Insertion[] => {
    const { original, place, name } = generated;
    const { ambient, clashing } = declarationsOf(project, place, name);
    if (ambient.length > 0 || clashing.some((node) => place.kind === "scope" || node.parent === place.node)) return [];
    const previous = "form" in original ? original.holder : original.members.at(-1);
    const pos = previous?.end ?? ("form" in original ? 0 : original.members.pos);
    const indent = "form" in original ? indentOf(original.holder) : memberIndent(original);
    const text = stubLines(project, generated)
      .map((line) => `\n${indent}${line}`)
      .join("");
    const isOpen = previous && !closed.has(pos) && file.text[pos - 1] !== ";" && !project.ts.isFunctionLike(previous);
    closed.add(pos);
    return [...(isOpen ? [{ pos, text: ";" }] : []), { pos, text, isStub: true }];
  });
}
