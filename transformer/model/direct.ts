// A construction is direct when its object owns resources, or its identity matters while it is built.
// It then runs on the target itself, and never in a frame or on a temporary.
import type { ts as TS } from "ts-morph";
import { fact, gathered, type Project } from "../project.js";
import {
  containsOwn,
  enclosingFunction,
  type FunctionNode,
  isInside,
  isUsing,
  outcomes,
  returnedExpressions,
  writerOf,
} from "../syntax.js";
import { classConstructed, functionNamed, markedCalled } from "./callees.js";
import { classInfo, lineage } from "./classes.js";
import {
  elementArrow,
  isAllBuilt,
  isConstruction,
  isLiteral,
  isPublishedCall,
  operandBuilt,
  resultLayout,
  returnedBy,
  stagesOf,
  valueLayout,
} from "./constructions.js";
import { escapesFrom } from "./exposed-parts.js";
import { isHereTarget, isSeenEarly, usesOwnSlot } from "./here.js";
import { argumentsOf, intrinsicCalled, isBoxNew } from "./intrinsics.js";
import { classLayout, type Layout } from "./layouts.js";
import { embeddedValues, keysGiven, plannedLayout } from "./literals.js";
import { isMarked, markedFunction } from "./marks.js";
import { isOwner, isOwningList, owns } from "./ownership.js";
import { mayReferToItself } from "./self-reference.js";
import { sitesIn } from "./sites.js";
import { isReassigned, typeAt, valuesOf } from "./symbols.js";
import { isInit } from "./targets.js";
import type { Holder } from "./usage.js";

type Builder = FunctionNode | TS.ClassLikeDeclaration;

interface Reasons {
  readonly items: true[];
  readonly edges: Builder[];
}

const leaksThis = (project: Project, holder: Holder, layout: Layout | undefined): boolean =>
  escapesFrom(project, holder, layout) || isHereTarget(project, holder);

const reasonsOf = gathered<Builder, true>((project, node) => {
  const { ts } = project;
  const reasons: Reasons = { items: [], edges: [] };
  if (!ts.isClassLike(node)) {
    if (needsSlotThroughout(project, node)) reasons.items.push(true);
    for (const value of returnedBy(project, node).values) collect(project, value, reasons);
    return reasons;
  }
  if (owns(project, classLayout(project, node))) reasons.items.push(true);
  for (const { constructorNode, properties } of lineage(classInfo(project, node))) {
    const holders = constructorNode ? [constructorNode, ...properties] : properties;
    if (holders.some((holder) => leaksThis(project, holder, classLayout(project, node)))) reasons.items.push(true);
    for (const property of properties) {
      if (property.initializer && isMarked(project, property)) collect(project, property.initializer, reasons);
    }
    for (const access of constructorNode ? sitesIn(project, constructorNode.getSourceFile()).embeddedWrites : []) {
      const writer = enclosingFunction(ts, access) === constructorNode ? writerOf(ts, access) : undefined;
      if (writer && ts.isBinaryExpression(writer)) collect(project, writer.right, reasons);
    }
  }
  return reasons;
});

function collect(project: Project, expression: TS.Expression, reasons: Reasons): void {
  const { ts } = project;
  for (const node of stagesOf(project, expression)) {
    const builder = classConstructed(project, node) ?? markedCalled(project, node)?.node;
    if (builder) reasons.edges.push(builder);
    const layout = plannedLayout(project, node);
    if (isDirectByItself(project, node, layout)) reasons.items.push(true);
    const [, elements] = argumentsOf(project, node, "array") ?? [];
    const arrow = elementArrow(project, node);
    const named = elements && functionNamed(project, elements);
    if (named && markedFunction(project, named)) reasons.edges.push(named);
    for (const value of arrow ? returnedExpressions(ts, arrow) : []) collect(project, value, reasons);
    if (!layout || !isLiteral(project, node) || !ts.isObjectLiteralExpression(node)) continue;
    for (const part of embeddedValues(project, node, layout)) collect(project, part.value, reasons);
    const { keys } = keysGiven(project, node);
    for (const { key, declaration, embedded } of layout.fields) {
      if (keys.has(key) || !declaration || !ts.isPropertyDeclaration(declaration) || !declaration.initializer) continue;
      if (leaksThis(project, declaration, layout)) reasons.items.push(true);
      if (embedded && !isInside(node, declaration)) collect(project, declaration.initializer, reasons);
    }
  }
}

function isDirectByItself(project: Project, node: TS.Expression, planned: Layout | undefined): boolean {
  const intrinsic = intrinsicCalled(project, node);
  if (isBoxNew(project, node) || intrinsic === "chain" || isOwningList(project, node)) return true;
  if (planned) return isOwner(project, planned) || isSeenEarly(project, node);
  if (intrinsic === "array" || isPublishedCall(project, node)) return owns(project, valueLayout(project, node));
  // Nothing is known of what an `Init` does.
  const operand = intrinsic === "place" ? operandBuilt(project, node) : undefined;
  return operand !== undefined && isInit(project, operand) === true;
}

/** Whether every construction that a function may return has to be built in the slot. */
function needsSlotThroughout(project: Project, fn: FunctionNode): boolean {
  return isOwner(project, resultLayout(project, fn)) || usesOwnSlot(project, fn) || selfReferringLocal(project, fn);
}

export const buildsDirectly = (project: Project, node: Builder): boolean => reasonsOf(project, node).size > 0;

export const isDirect = fact((project, node: TS.Expression): boolean => {
  const reasons: Reasons = { items: [], edges: [] };
  collect(project, node, reasons);
  return reasons.items.length > 0 || reasons.edges.some((builder) => buildsDirectly(project, builder));
});

/** The constructions that are given to a returned local, and can't be copied to the slot afterwards. */
export const slotValues = fact((project, fn: FunctionNode): TS.Expression[] => {
  const values = returnedBy(project, fn).locals.flatMap((local) => valuesOf(project, local));
  const isAll = needsSlotThroughout(project, fn);
  return values.filter((value) => isAllBuilt(project, value) && (isAll || isDirect(project, value)));
});

export const fillsSlotOnce = (project: Project, fn: FunctionNode): boolean =>
  runOnce(project, fn, slotValues(project, fn));

/** Whether at most one of the values is evaluated in a call, and once. */
function runOnce({ ts }: Project, fn: FunctionNode, unordered: readonly TS.Expression[]): boolean {
  const values = unordered.toSorted((a, b) => a.pos - b.pos);
  const isRepeated = (value: TS.Node): boolean =>
    ts.findAncestor(value, (node) => ts.isFunctionLike(node) || ts.isIterationStatement(node, false)) !== fn;
  const leaves = (node: TS.Node): boolean => {
    const last = ts.isBlock(node) || ts.isCaseOrDefaultClause(node) ? node.statements.at(-1) : undefined;
    return (
      last !== undefined && (ts.isReturnStatement(last) || (ts.isBreakStatement(last) && ts.isCaseBlock(node.parent)))
    );
  };
  const excludes = (first: TS.Node, second: TS.Node): boolean => {
    const shared = ts.findAncestor(first, (node) => isInside(second, node)) ?? fn;
    if (ts.isIfStatement(shared)) return !isInside(first, shared.expression);
    const exit = ts.findAncestor(first, (node) => node === shared || leaves(node));
    return exit !== shared && !ts.isTryStatement(shared);
  };
  return (
    !values.some(isRepeated) &&
    values.every((value, index) => values.slice(index + 1).every((later) => excludes(value, later)))
  );
}

/** Whether some of the user's code may still run, or throw, once a `return` has its value. */
export function runsAfterReturn(project: Project, fn: FunctionNode): boolean {
  const { ts, checker } = project;
  const closesIterator = (node: TS.Node): boolean =>
    ts.isForOfStatement(node) && !checker.isArrayLikeType(typeAt(project, node.expression));
  return containsOwn(
    ts,
    fn,
    (node) => (ts.isTryStatement(node) && node.finallyBlock !== undefined) || isUsing(ts, node) || closesIterator(node),
  );
}

/** Whether the ordinary call, too, makes a slot first and then fills it. */
export function startsWithSlot(project: Project, fn: FunctionNode): boolean {
  if (!markedFunction(project, fn)) return false;
  const mayFailLate = (): boolean => slotValues(project, fn).length > 0 || runsAfterReturn(project, fn);
  const rollsBack =
    owns(project, resultLayout(project, fn)) &&
    buildsDirectly(project, fn) &&
    mayFailLate() &&
    fillsSlotOnce(project, fn);
  return rollsBack || usesOwnSlot(project, fn);
}

/** Whether the returned locals can be the slot itself, and one of them has to be. */
function selfReferringLocal(project: Project, fn: FunctionNode): boolean {
  const { locals } = returnedBy(project, fn);
  const values = locals.flatMap((local) => valuesOf(project, local));
  const holdsOne = (local: TS.Identifier): boolean => !isReassigned(project, local);
  const isBuilt = (value: TS.Expression): boolean =>
    outcomes(project.ts, value).every((each) => isConstruction(project, each));
  return (
    locals.every(holdsOne) &&
    values.every(isBuilt) &&
    locals.some((local) => mayReferToItself(project, local, resultLayout(project, fn))) &&
    runOnce(project, fn, values)
  );
}
