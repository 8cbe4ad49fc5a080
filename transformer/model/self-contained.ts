// An object can't stay in the frame once its setter or a method of its embedded list is called, so building it elsewhere
// would allocate. A constructor that reads no other object and can't throw runs on the target, which nothing can tell.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { type Access, containsOwn, isAccess, isClosure, isVariableName, unwrap, wrapped, writerOf } from "../syntax.js";
import { classConstructed, markedCalled } from "./callees.js";
import { constructionCode } from "./classes.js";
import { constantOf, isMath } from "./constants.js";
import { isPublishedCall, returnedBy } from "./constructions.js";
import { isDecorated } from "./decorators.js";
import { buildsDirectly } from "./direct.js";
import { classLayout, hasEmbedded, isPrimitive } from "./layouts.js";
import { listCall } from "./lists.js";
import { isMarkedClass } from "./marks.js";
import { symbolOf, typeAt } from "./symbols.js";

function reachesOut(project: Project, node: TS.Node): boolean {
  const { ts } = project;
  if (ts.isNewExpression(node)) {
    const built = classConstructed(project, node);
    return !built || !isSelfContained(project, built);
  }
  if (ts.isCallExpression(node)) {
    const callee = unwrap(ts, node.expression);
    if (callee.kind === ts.SyntaxKind.SuperKeyword) return false;
    return !(isAccess(ts, callee) && isMath(project, callee.expression)) && !listCall(project, node);
  }
  if (isAccess(ts, node)) {
    const { name } = symbolOf(project, node) ?? {};
    const mayThrow = name === "with" || (name === "length" && writerOf(ts, node) !== undefined);
    return (
      mayThrow ||
      !accessorsOf(project, node).every((each) => isMarkedClass(project, each.parent) && staysIn(project, each))
    );
  }
  if (!isVariableName(ts, node))
    return ts.isThrowStatement(node) || ts.isTaggedTemplateExpression(node) || ts.isBigIntLiteral(node);
  const { parent } = wrapped(ts, node);
  if (ts.isDecorator(parent) || (ts.isNewExpression(parent) && parent.expression === node)) return false;
  const isConstant = isAccess(ts, parent) && constantOf(project, parent) !== undefined;
  const type = typeAt(project, node);
  // Arithmetic on bigints can throw.
  return (
    !isMath(project, node) &&
    !isConstant &&
    (!isPrimitive(project, type) || (type.flags & ts.TypeFlags.BigIntLike) !== 0)
  );
}

function accessorsOf(project: Project, node: Access): TS.AccessorDeclaration[] {
  return symbolOf(project, node)?.declarations?.filter(project.ts.isAccessor) ?? [];
}

const staysIn = fact(
  (project, code: TS.Node): boolean => {
    const { ts } = project;
    const isOwn = (inner: TS.Node): boolean => inner === code && ts.isClassElement(inner);
    return !containsOwn(ts, code, (inner) => (isClosure(ts, inner) && !isOwn(inner)) || reachesOut(project, inner));
  },
  { value: false },
);

export const isSelfContained = (project: Project, node: TS.ClassLikeDeclaration): boolean =>
  !isDecorated(project, node) && constructionCode(project, node).every((code) => staysIn(project, code));

const needsRealObject = fact(
  (project, node: TS.ClassLikeDeclaration): boolean => {
    const { ts } = project;
    const layout = classLayout(project, node);
    const usesList = (inner: TS.Node): boolean =>
      ts.isForOfStatement(inner) ||
      ts.isSpreadElement(inner) ||
      (ts.isCallExpression(inner) && listCall(project, inner) !== undefined);
    const needsOne = (inner: TS.Node): boolean => {
      const built = classConstructed(project, inner);
      if (built) return needsRealObject(project, built);
      if (isAccess(ts, inner)) return writerOf(ts, inner) !== undefined && accessorsOf(project, inner).length > 0;
      return layout !== undefined && hasEmbedded(layout) && usesList(inner);
    };
    return constructionCode(project, node).some((code) => containsOwn(ts, code, needsOne));
  },
  { value: false },
);

const constructsInTarget = (project: Project, node: TS.ClassLikeDeclaration): boolean =>
  needsRealObject(project, node) && isSelfContained(project, node);

/** Whether a class's init half runs its constructor on the slot, because it must or because it may. */
export const constructsInSlot = (project: Project, node: TS.ClassLikeDeclaration): boolean =>
  buildsDirectly(project, node) || constructsInTarget(project, node);

/**
 * Whether a placed `new` or call should go to its init half, since it may end in such a constructor,
 * or in a library with no source, whose value may refer to itself.
 */
export const prefersTarget = fact(
  (project, node: TS.Expression): boolean => {
    const built = classConstructed(project, node);
    if (built) return constructsInTarget(project, built);
    const callee = markedCalled(project, node);
    if (!callee) return isPublishedCall(project, node);
    return returnedBy(project, callee.node).values.some((each) => prefersTarget(project, each));
  },
  { value: false },
);
