// Says whether a function keeps hold of the new object that it returns, or adds to it, so that a copy is not as good.
import type { ts as TS } from "ts-morph";
import { gathered, type Project } from "../project.js";
import {
  type FunctionNode,
  isBinary,
  isJavaScript,
  isLogical,
  isNullish,
  unwrap,
  wrapped,
  writerOf,
} from "../syntax.js";
import { markedCalled } from "./callees.js";
import { resultLayout, returnedBy } from "./constructions.js";
import { escapesFrom } from "./exposed-parts.js";
import { referencesTo } from "./symbols.js";
import { extendsResult } from "./unnamed-keys.js";

const exposuresOf = gathered<FunctionNode, true>((project, fn) => {
  const { ts } = project;
  const { values, locals } = returnedBy(project, fn);
  const layout = resultLayout(project, fn);
  const isExposed = (local: TS.Identifier): boolean =>
    referencesTo(project, local)
      .flatMap((reference) => writerOf(ts, reference) ?? [])
      .some((writer) => isPassedOn(project, writer)) ||
    escapesFrom(project, local.parent as TS.VariableDeclaration, layout);
  const isExtended = isJavaScript(fn) && extendsResult(project, fn);
  return {
    items: isExtended || locals.some(isExposed) ? [true] : [],
    edges: values.flatMap((value) => markedCalled(project, value)?.node ?? []),
  };
});

export const exposesResult = (project: Project, fn: FunctionNode): boolean => exposuresOf(project, fn).size > 0;

/** Whether the value of an assignment goes anywhere but to a test. */
function isPassedOn(project: Project, assignment: TS.Node): boolean {
  const { ts } = project;
  const { parent } = wrapped(ts, assignment);
  if (ts.isStatement(parent)) return ts.isThrowStatement(parent);
  if (isLogical(ts, parent) || ts.isConditionalExpression(parent) || isBinary(ts, parent, ts.SyntaxKind.CommaToken))
    return isPassedOn(project, parent);
  if (ts.isBinaryExpression(parent))
    return ![parent.left, parent.right].some((side) => isNullish(ts, unwrap(ts, side)));
  return !ts.isPrefixUnaryExpression(parent);
}
