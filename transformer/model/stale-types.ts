// TypeScript keeps a type narrowed across a call, though the call may put another class there.
//
//   if (this.state instanceof Idle) { this.start(); this.state.tick(); }
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { enclosingFunction, isAccess, isClosure, isInside, unwrap, walk, writerOf } from "../syntax.js";
import type { Callee } from "./callees.js";
import { isBuiltIn } from "./constants.js";
import { argumentsOf, intrinsicCalled } from "./intrinsics.js";
import { elementType, layoutOf, membersOf } from "./layouts.js";
import { isMarked, isMarkedClass } from "./marks.js";
import { declaredName, referencesTo, symbolOf, typeAt } from "./symbols.js";

/** The type that a name or an access has before any test or assignment narrows it. */
export function declaredType(project: Project, target: TS.Expression): TS.Type | undefined {
  const { ts, checker } = project;
  if (ts.isAssertionExpression(target)) return undefined;
  const node = unwrap(ts, target);
  const symbol = symbolOf(project, node);
  if (symbol) return checker.getTypeOfSymbol(symbol);
  const list = ts.isElementAccessExpression(node) ? typeAt(project, node.expression) : undefined;
  return list && checker.isArrayType(list) ? elementType(project, list) : undefined;
}

/** Whether only a narrowing says that this is the receiver's method, and that may no longer hold. */
export function mayHaveOtherReceiver(project: Project, { node, receiver }: Callee): boolean {
  const { ts, checker } = project;
  const declared = receiver && node.name && declaredType(project, receiver);
  if (!declared) return false;
  const name = "text" in node.name ? node.name.text : "";
  const hasIt = (type: TS.Type): boolean =>
    checker.getApparentType(type).getProperty(name)?.declarations?.includes(node) === true;
  const isOwn = ts.isPrivateIdentifier(node.name) || membersOf(declared.getNonNullableType()).every(hasIt);
  return !isOwn && mayHaveChanged(project, unwrap(ts, receiver), node.parent);
}

function mayHaveChanged(project: Project, use: TS.Expression, classNode: TS.Node): boolean {
  const { ts } = project;
  const text = use.getText();
  const isAssignable = canBeAssignedElsewhere(project, use);
  const changes = (node: TS.Node): boolean => {
    const [target, value] = argumentsOf(project, node, "place") ?? [];
    if (value && target?.getText() === text) return layoutOf(project, typeAt(project, value))?.classNode !== classNode;
    return isAssignable && runsOtherCode(project, node);
  };
  let first: TS.Node | undefined;
  let isChanged = false;
  walk(enclosingFunction(ts, use) ?? use.getSourceFile(), (node) => {
    if (node.kind === use.kind && !first && node.getText() === text) first = node;
    else if (first && changes(node)) isChanged ||= mayRunBetween(project, first, node, use);
  });
  return isChanged;
}

function mayRunBetween({ ts }: Project, first: TS.Node, node: TS.Node, use: TS.Node): boolean {
  const shared = ts.findAncestor(node, (each) => isInside(use, each)) ?? node;
  const loop = ts.findAncestor(shared, (each) => ts.isIterationStatement(each, false));
  if (loop && !isInside(first, loop)) return true;
  const isOtherBranch = ts.isIfStatement(shared) && !isInside(node, shared.expression);
  const clause = ts.findAncestor(node, (each) => each.parent === shared);
  const last = clause && ts.isCaseClause(clause) ? clause.statements.at(-1) : undefined;
  const isOtherCase = last !== undefined && (ts.isBreakStatement(last) || ts.isReturnStatement(last));
  return node.end <= use.pos && !isOtherBranch && !isOtherCase;
}

function canBeAssignedElsewhere(project: Project, node: TS.Expression): boolean {
  const { ts } = project;
  const symbol = symbolOf(project, node);
  if (isAccess(ts, node)) {
    const field = symbol?.valueDeclaration;
    const isReadonly = field && ts.getCombinedModifierFlags(field) & ts.ModifierFlags.Readonly;
    return !isReadonly || canBeAssignedElsewhere(project, unwrap(ts, node.expression));
  }
  const name = ts.isIdentifier(node) ? declaredName(project, symbol) : undefined;
  const isElsewhere = (each: TS.Node): boolean =>
    writerOf(ts, each) !== undefined && enclosingFunction(ts, each) !== enclosingFunction(ts, node);
  return name !== undefined && referencesTo(project, name).some(isElsewhere);
}

/** Marked code is taken to compute values, and built-in code to leave the user's fields alone. */
function runsOtherCode(project: Project, node: TS.Node): boolean {
  const { ts } = project;
  if (ts.isAwaitExpression(node) || ts.isYieldExpression(node)) return true;
  if (!ts.isCallOrNewExpression(node) || intrinsicCalled(project, node)) return false;
  const callee = symbolOf(project, node.expression);
  if (isBuiltIn(project, callee)) return node.arguments?.some((each) => isClosure(ts, each)) ?? false;
  const code = callee?.valueDeclaration;
  return !code || !(isMarked(project, code) || (isMarkedClass(project, code.parent) && onlyReturns(project, code)));
}

function onlyReturns({ ts }: Project, code: TS.Node): boolean {
  const [first] = ts.isMethodDeclaration(code) ? (code.body?.statements ?? []) : [];
  return first !== undefined && ts.isReturnStatement(first);
}
