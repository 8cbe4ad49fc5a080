// An embedded list can't stay in the frame once one of its methods is called, so building it elsewhere would allocate.
// A constructor that reads no other object and can't throw is run on the target instead, which nothing can tell.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { containsOwn, isAccess, isClosure, isVariableName, unwrap, walkOwn, wrapped, writerOf } from "../syntax.js";
import { classConstructed, markedCalled } from "./callees.js";
import { constructionCode } from "./classes.js";
import { constantOf, isBuiltIn } from "./constants.js";
import { returnedBy } from "./constructions.js";
import { isPrimitive } from "./layouts.js";
import { listCall } from "./lists.js";
import { symbolOf, typeAt } from "./symbols.js";

function reachesOut(project: Project, node: TS.Node): boolean {
  const { ts } = project;
  const isMath = (name: TS.Expression): boolean =>
    ts.isIdentifier(name) && name.text === "Math" && isBuiltIn(project, symbolOf(project, name));
  if (ts.isNewExpression(node)) {
    const built = classConstructed(project, node);
    return !built || !isSelfContained(project, built);
  }
  if (ts.isCallExpression(node)) {
    const callee = unwrap(ts, node.expression);
    if (callee.kind === ts.SyntaxKind.SuperKeyword) return false;
    return !(isAccess(ts, callee) && isMath(callee.expression)) && !listCall(project, node);
  }
  if (isAccess(ts, node)) {
    const { flags = 0, name } = symbolOf(project, node) ?? {};
    const mayThrow = name === "with" || (name === "length" && writerOf(ts, node) !== undefined);
    return mayThrow || (flags & ts.SymbolFlags.Accessor) !== 0;
  }
  if (!isVariableName(ts, node)) return ts.isThrowStatement(node) || ts.isTaggedTemplateExpression(node);
  const { parent } = wrapped(ts, node);
  if (ts.isDecorator(parent) || (ts.isNewExpression(parent) && parent.expression === node)) return false;
  const isConstant = isAccess(ts, parent) && constantOf(project, parent) !== undefined;
  return !isMath(node) && !isConstant && !isPrimitive(project, typeAt(project, node));
}

const isSelfContained = fact(
  (project, node: TS.ClassLikeDeclaration): boolean => {
    const { ts } = project;
    const isForeign = (inner: TS.Node): boolean =>
      (isClosure(ts, inner) && !ts.isConstructorDeclaration(inner)) || reachesOut(project, inner);
    return !constructionCode(project, node).some((code) => containsOwn(ts, code, isForeign));
  },
  { value: false },
);

const callsOnLists = fact(
  (project, node: TS.ClassLikeDeclaration): boolean => {
    const { ts } = project;
    let found = false;
    for (const code of constructionCode(project, node)) {
      walkOwn(ts, code, (inner) => {
        const built = classConstructed(project, inner);
        const iterates = ts.isForOfStatement(inner) || ts.isSpreadElement(inner);
        found ||= built
          ? callsOnLists(project, built)
          : iterates || (ts.isCallExpression(inner) && listCall(project, inner) !== undefined);
      });
    }
    return found;
  },
  { value: false },
);

export const constructsInTarget = (project: Project, node: TS.ClassLikeDeclaration): boolean =>
  callsOnLists(project, node) && isSelfContained(project, node);

/** Whether a placed `new` or call should go to its init half, since it may end in such a constructor. */
export const prefersTarget = fact(
  (project, node: TS.Expression): boolean => {
    const built = classConstructed(project, node);
    if (built) return constructsInTarget(project, built);
    const callee = markedCalled(project, node);
    return callee !== undefined && returnedBy(project, callee.node).values.some((each) => prefersTarget(project, each));
  },
  { value: false },
);
