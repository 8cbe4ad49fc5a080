// Says whether a function's body can be written out in another, and what that costs.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import {
  containsOwn,
  type FunctionNode,
  hasRunes,
  isAccess,
  isAssignment,
  isAsync,
  isClosure,
  isInside,
  isJavaScript,
  isLogical,
  isUpdate,
  isUsing,
  isVarList,
  thisUses,
  walkOwn,
  wrapped,
} from "../syntax.js";
import { markedCalled } from "./callees.js";
import { classInfo, lineage } from "./classes.js";
import { isDecorated } from "./decorators.js";
import { intrinsicCalled } from "./intrinsics.js";
import { isReassigned } from "./symbols.js";
import { usesArguments } from "./usage.js";

/** The inlining budget, in syntax nodes. docs/frames.md states it. */
export const BUDGET = {
  /** The largest function that is inlined. */
  callee: 600,
  /** The largest that is inlined though no object is saved, to keep the engine from boxing its result. */
  smallCallee: 120,
  depth: 12,
  /** What a call costs that puts its result in a spare slot. */
  borrowing: 40,
  /** How far those calls, and small constructors, may go past the budget. Anything else there would allocate. */
  overdraft: 3000,
  /** One function takes in `base`, and `perNode` for each node of its own, up to `most`. */
  base: 1500,
  perNode: 24,
  most: 12_000,
  /** What the loops that are written out in one function may come to. */
  unrolled: 8000,
  /** In a function with such loops, the branches on a list's form and the places that make a list real. */
  listCases: 24,
} as const;

export const sizeOf = fact(({ ts }, node: TS.Node): number => {
  let size = 0;
  walkOwn(ts, node, () => void (size += 1));
  return size;
});

/** Whether code does something that only works in a function of its own. */
export const needsOwnFunction = fact((project, root: TS.Node): boolean => {
  const { ts } = project;
  return containsOwn(ts, root, (node) => {
    if (node === root && isClosure(ts, node)) return !("parameters" in node);
    if (ts.isVariableDeclarationList(node)) return isUsing(ts, node) || isVarList(ts, node);
    if (node.kind === ts.SyntaxKind.SuperKeyword)
      return !ts.isExpressionStatement(node.parent.parent) || isAccess(ts, node.parent);
    const isJsx = ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
    // Each tagged template has an identity, and `import()` is relative to its file.
    const isTiedToPlace =
      ts.isTaggedTemplateExpression(node) || ts.isMetaProperty(node) || node.kind === ts.SyntaxKind.ImportKeyword;
    const intrinsic = intrinsicCalled(project, node);
    if (intrinsic === "here" || intrinsic === "defer" || intrinsic === "array") return true;
    return isClosure(ts, node) || isJsx || isTiedToPlace || ts.isWithStatement(node);
  });
});

const markedCalleesOf = fact((project, fn: FunctionNode): FunctionNode[] => {
  const callees: FunctionNode[] = [];
  walkOwn(project.ts, fn, (node) => {
    const callee = markedCalled(project, node);
    if (callee) callees.push(callee.node);
  });
  return callees;
});

/** Inlining such a function must end in a call all the same, so its copies would only make the output bigger. */
function leadsTooDeep(project: Project, start: FunctionNode): boolean {
  const depths = new Map([[start, 0]]);
  for (const [fn, depth] of depths) {
    if (depth >= BUDGET.depth) return true;
    for (const callee of markedCalleesOf(project, fn)) if (!depths.has(callee)) depths.set(callee, depth + 1);
  }
  return false;
}

/** JavaScript lets a class's name be given another value, as in `Vec = logged(Vec)`. */
export function isReplacedClass(project: Project, node: TS.Node): boolean {
  return project.ts.isClassDeclaration(node) && isJavaScript(node) && !!node.name && isReassigned(project, node.name);
}

export const isInlinable = fact((project, fn: FunctionNode): boolean => {
  const { ts } = project;
  if (fn.asteriskToken || hasRunes(fn) || isAsync(ts, fn) || sizeOf(project, fn) > BUDGET.callee) return false;
  if (needsOwnFunction(project, fn) || usesArguments(project, fn) || leadsTooDeep(project, fn)) return false;
  if (!ts.isClassElement(fn)) return thisUses(ts, fn).length === 0 && !(ts.isFunctionExpression(fn) && fn.name);
  if (isReplacedClass(project, fn.parent)) return false;
  // An instance of a local class may come from another call of the function round it, with other variables.
  return ts.isConstructorDeclaration(fn) || !ts.findAncestor(fn.parent, ts.isFunctionLike);
});

export const isInlinableClass = fact((project, node: TS.ClassLikeDeclaration): boolean => {
  const { ts } = project;
  if (isDecorated(project, node) || isReplacedClass(project, node)) return false;
  const returnsValue = (child: TS.Node): boolean => ts.isReturnStatement(child) && child.expression !== undefined;
  return lineage(classInfo(project, node)).every(({ constructorNode, properties, extended, base }) => {
    if (extended && !base) return false;
    if (
      properties.some(({ name }) => ts.isComputedPropertyName(name)) ||
      properties.some(ts.isAutoAccessorPropertyDeclaration)
    )
      return false;
    if (
      properties.some(
        ({ initializer }) => initializer && (isClosure(ts, initializer) || needsOwnFunction(project, initializer)),
      )
    )
      return false;
    return (
      !constructorNode || (isInlinable(project, constructorNode) && !containsOwn(ts, constructorNode, returnsValue))
    );
  });
});

/** Whether a method reads a property of `this` before it does anything else, and so throws at once if it is null. */
export const readsReceiverFirst = fact(({ ts }, fn: FunctionNode): boolean => {
  const [first] = thisUses(ts, fn);
  if (!first || !isAccess(ts, wrapped(ts, first).parent) || fn.parameters.some(({ initializer }) => initializer))
    return false;
  return !containsOwn(ts, fn, (node) => {
    if (node.end <= first.pos)
      return (
        ts.isCallOrNewExpression(node) ||
        isAssignment(ts, node) ||
        isUpdate(ts, node) ||
        (ts.isStatement(node) && !ts.isVariableStatement(node))
      );
    if (!isInside(first, node)) return false;
    if (ts.isIfStatement(node)) return !isInside(first, node.expression);
    if (ts.isConditionalExpression(node)) return !isInside(first, node.condition);
    if (isLogical(ts, node)) return !isInside(first, node.left);
    return (
      ts.isIterationStatement(node, false) ||
      ts.isTryStatement(node) ||
      ts.isCaseBlock(node) ||
      ts.isOptionalChain(node)
    );
  });
});
