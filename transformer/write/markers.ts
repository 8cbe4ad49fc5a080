// Takes out what only the compiler needed: markers, the stubs that typed the halves, and the user's `declare`s of them.
import type { ts as TS } from "ts-morph";
import type { Module } from "../lower/scope.js";
import { generatedNamesIn } from "../model/generated.js";
import { declarationsOf } from "../model/halves.js";
import { markersIn, withoutMarkers } from "../model/marks.js";
import { walk } from "../syntax.js";

export function removeMarkers({ project, edits }: Module): void {
  const { text } = edits.file;
  const spaceAfter = (pos: number): number => pos + (/^\s*/.exec(text.slice(pos, pos + 200))?.[0].length ?? 0);
  for (const { pos, end, comment } of markersIn(project, edits.file)) {
    if (!comment) edits.remove(pos, spaceAfter(end));
    else {
      const rest = withoutMarkers(text.slice(comment.pos, comment.end));
      const isEmpty = /^\/\*\*[\s*]*\/$/.test(rest);
      edits.replace(comment.pos, comment.end, isEmpty ? "" : rest);
      if (isEmpty) edits.remove(comment.end, spaceAfter(comment.end));
    }
  }
}

export function removeStubs(
  { project, edits, removed }: Module,
  stubs: readonly { start: number; end: number }[],
): void {
  const { ts } = project;
  const remove = (node: TS.Node): void => {
    removed.add(node);
    edits.remove(node.pos, node.end);
  };
  if (stubs.length > 0) {
    walk(edits.file, (node) => {
      const isStub =
        (ts.isStatement(node) || ts.isClassElement(node)) &&
        stubs.some(({ start, end }) => node.getStart() >= start && node.end <= end);
      if (isStub) remove(node);
      return !isStub && stubs.some(({ start }) => start >= node.pos && start <= node.end);
    });
  }
  for (const { place, name } of generatedNamesIn(project, edits.file)) {
    for (const node of declarationsOf(project, place, name).ambient) {
      const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
      if (statement.parent === (place.kind === "scope" ? place.node.parent : place.node)) remove(statement);
    }
  }
}
