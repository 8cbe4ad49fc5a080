// Lowers `defer`. The construction moves into a function of its own, and is given its operands as arguments.
//
//   defer(Cat.new(f()))   ->   { placing$make: () => Cat.newUninit(), placing$fill: ((age, slot) => …).bind(null, age) }
import type { ts as TS } from "ts-morph";
import { call, FALSE, member, operand, primary, text, TRUE } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { classConstructed, functionNamed, isPath, markedCalled } from "../model/callees.js";
import { elementArrow, isConstruction, isPublishedCall, stagesOf, valueLayout } from "../model/constructions.js";
import { isDirect } from "../model/direct.js";
import { differsInParts } from "../model/half-fits.js";
import { hookKindOfName } from "../model/hooks.js";
import { argumentsOf, intrinsicCalled, isBoxNew } from "../model/intrinsics.js";
import { fieldOf, type Layout, layoutOf } from "../model/layouts.js";
import { keyOfElement, plannedLayout, valueOfProperty } from "../model/literals.js";
import { widerThan } from "../model/narrowing.js";
import { APART, CLASS, CLEAR, FILL, KEYS, MAKE } from "../model/names.js";
import { isPolymorphic } from "../model/polymorphism.js";
import { symbolOf } from "../model/symbols.js";
import { isInit } from "../model/targets.js";
import type { Project } from "../project.js";
import { isAccess, isBinary, isClosure, isLogical, outcomes, unwrap, wrapped } from "../syntax.js";
import { canBuildApart } from "./class-changes.js";
import { siteFor } from "./copies.js";
import { goesOn, lower, lowerEachSide, lowerEffect, lowerEitherWay } from "./expressions.js";
import { fillWithin } from "./later-values.js";
import { givesOnly, keyList } from "./leftovers.js";
import { hintOf } from "./operands.js";
import { expectVacant } from "./ownership.js";
import { slotFor } from "./placing.js";
import { clearFunction } from "./clearing.js";
import { type Scope, Unreachable } from "./scope.js";
import { objectLiteral, uninit } from "./shapes.js";
import { prepare } from "./prepare.js";

export const slotOfInit = (init: Expr): Expr => call(member(init, `.${MAKE}`), []);

/** Runs an `Init` on a slot of its own. */
export const buildAnew = (init: Expr): Expr => call(member(init, `.${FILL}`), [slotOfInit(init)]);

interface Deferred {
  readonly node: TS.Expression;
  /** It is a construction inside the deferred one, and so waits too. */
  readonly isInit: boolean;
}

/** `held` is the `T` of the `Init<T>`, which is all that generic code knows of its target. */
export function lowerDefer(scope: Scope, outer: TS.Expression, held?: TS.Type): Expr {
  const { project, unit } = scope;
  const { ts } = project;
  const node = unwrap(ts, outer);
  if (isInit(project, node) === true) return lower(scope, node);
  if (ts.isConditionalExpression(node))
    return lowerEachSide(scope, node, "init", (side) => lowerDefer(scope, side, held));
  if (isBinary(ts, node, ts.SyntaxKind.CommaToken)) {
    lowerEffect(scope, node.left);
    return lowerDefer(scope, node.right, held);
  }
  if (isLogical(ts, node) && fallsBackOnConstruction(project, node)) return deferFallback(scope, node, held);

  const isChain = intrinsicCalled(project, node) === "chain";
  const operands = operandsToEvaluate(scope, node);
  const values = operands.map(({ node: each, isInit: waits }) => {
    const value = waits ? lowerDefer(scope, each, isChain ? held : undefined) : lower(scope, each);
    const { parent } = wrapped(ts, each);
    // What is spread may change before it is used.
    const [open, close] = ts.isSpreadElement(parent)
      ? ["[...", "]"]
      : ts.isSpreadAssignment(parent)
        ? ["{ ...", " }"]
        : ["", ""];
    return unit.keep(primary("none", open, operand(unit.unnamed(value)), close), hintOf(scope, each), each);
  });
  return initOf(scope, node, held, operands, values);
}

/** `values` are those of the operands. If `node` is one itself, the `Init` copies it. */
function initOf(
  scope: Scope,
  node: TS.Expression,
  held: TS.Type | undefined,
  operands: readonly Deferred[],
  values: readonly Expr[],
): Expr {
  const { project, unit } = scope;
  const { ts } = project;
  const isCopy = operands[0]?.node === node;
  const isChain = !isCopy && intrinsicCalled(project, node) === "chain";
  const layout = plannedLayout(project, node) ?? valueLayout(project, node);
  const bound = (extra: string[], lowerValue: (inner: Scope, args: Expr[]) => Expr): Expr => {
    const code = unit.module.printFunction(
      node,
      [...operands.map((each) => hintOf(scope, each.node)), ...extra],
      (inner, args) => {
        inner.evaluated = new Map(
          operands.map((each, index) => [unwrap(ts, each.node), { value: args[index] as Expr, isInit: each.isInit }]),
        );
        prepare(inner);
        inner.unit.emit({ kind: "exit", keyword: "return", value: lowerValue(inner, args), node });
      },
    );
    return values.length > 0 ? call(primary("none", "(", code, ").bind"), ["null", ...values]) : text("none", code);
  };
  const expected = held && !isChain ? layoutOf(project, held) : undefined;
  // Whoever gets the `Init` takes its slot for one of that type.
  const refitted = differsInParts(project, layout, expected) && !isDirect(project, node) ? expected : undefined;
  const make = bound([], (inner) =>
    refitted ? uninit(siteFor(inner, node), refitted) : slotOfValue(inner, node, layout),
  );
  const wider = held && layout && !isChain && !refitted ? widerThan(project, layout, held) : undefined;
  const fill = bound(["slot"], (inner, args) => {
    const target = args.at(-1) as Expr;
    expectVacant(inner, target, layout, false, node);
    return fillWithin(inner, node, { target, layout: refitted ?? layout }, wider);
  });
  const clear = clearFunction(unit.module, refitted ?? layout, node);
  const members = new Map([
    [MAKE, make],
    [FILL, fill],
  ]);
  const copiesOwnKeys = isCopy && !wider && !refitted && !isInit(project, node) && !isPolymorphic(project, layout);
  const keys = layout && (copiesOwnKeys || givesOnly(project, node, layout)) ? keyList(layout) : undefined;
  if (clear) members.set(CLEAR, clear);
  if (isPolymorphic(project, layout)) members.set(CLASS, FALSE);
  else if (canBuildApart(project, node)) members.set(APART, TRUE);
  if (keys) members.set(KEYS, keys);
  return objectLiteral([...members.keys()], [...members.values()]);
}

function fallsBackOnConstruction(project: Project, { left, operatorToken, right }: TS.BinaryExpression): boolean {
  const { ts } = project;
  if (operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken) return false;
  const sides = [unwrap(ts, left), ...outcomes(ts, right)];
  const isValue = (side: TS.Expression): boolean => !isInit(project, side) && !!valueLayout(project, side);
  return sides.every(isValue) && outcomes(ts, right).some((side) => isConstruction(project, side));
}

/** `a ?? f(x)`, where only `a` has to be known now. */
function deferFallback(scope: Scope, node: TS.BinaryExpression, held: TS.Type | undefined): Expr {
  const left = unwrap(scope.project.ts, node.left);
  const value = scope.unit.keep(lower(scope, left), "left", left);
  return lowerEitherWay(scope, node, "init", goesOn(node.operatorToken.getText(), value), [
    { lower: () => lowerDefer(scope, node.right, held) },
    { lower: () => initOf(scope, left, held, [{ node: left, isInit: false }], [value]) },
  ]);
}

function slotOfValue(scope: Scope, node: TS.Expression, layout: Layout | undefined): Expr {
  const { project } = scope;
  const chained = argumentsOf(project, node, "chain")?.[0];
  const given = chained && scope.evaluated?.get(unwrap(project.ts, chained));
  if (given) return slotOfInit(given.value);
  const isMade = markedCalled(project, node) ?? classConstructed(project, node) ?? isPublishedCall(project, node);
  // A call that has run already is only a value, and its receiver must not be evaluated again.
  if (isMade && !scope.evaluated?.has(node)) return slotFor(scope, (node as TS.CallExpression).expression);
  if (!layout) throw new Unreachable();
  return uninit(siteFor(scope, node), layout);
}

function operandsToEvaluate({ project }: Scope, node: TS.Expression): Deferred[] {
  const { ts } = project;
  const now = (each: TS.Expression): Deferred[] => {
    const value = ts.isSpreadElement(each) ? each.expression : each;
    return ts.isOmittedExpression(value) || intrinsicCalled(project, unwrap(ts, value)) === "zeroed"
      ? []
      : [{ node: value, isInit: false }];
  };
  const later = (each: TS.Expression): Deferred[] => {
    const waits = stagesOf(project, each).every(
      (value) => isConstruction(project, value) && !ts.isAwaitExpression(value),
    );
    return waits && valueLayout(project, unwrap(ts, each)) ? [{ node: each, isInit: true }] : now(each);
  };
  if (!isConstruction(project, node) || ts.isAwaitExpression(node) || intrinsicCalled(project, node) === "place")
    return now(node);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(now);
  if (ts.isObjectLiteralExpression(node)) {
    const layout = plannedLayout(project, node);
    return node.properties.flatMap((property) => {
      if (ts.isSpreadAssignment(property)) return now(property.expression);
      const key =
        ts.isComputedPropertyName(property.name) && !hookKindOfName(property.name) ? now(property.name.expression) : [];
      const value = valueOfProperty(project, property);
      if (!value || isClosure(ts, unwrap(ts, value))) return key;
      return [...key, ...(layout && fieldOf(layout, keyOfElement(project, property))?.embedded ? later : now)(value)];
    });
  }
  const { expression, arguments: given } = node as TS.CallExpression | TS.NewExpression;
  const [first, ...rest] = given ?? [];
  if (!first) return receiverOf(project, expression).flatMap(now);
  if (intrinsicCalled(project, node) === "chain") return [{ node: first, isInit: true }, ...rest.flatMap(now)];
  if (isBoxNew(project, node)) return later(first);
  if (intrinsicCalled(project, node) === "array") {
    const isFixed = (each: TS.Expression): boolean =>
      elementArrow(project, node) !== undefined ||
      (isPath(project, each) && functionNamed(project, each) !== undefined);
    return [...now(first), ...rest.filter((each) => !isFixed(each)).flatMap(now)];
  }
  return [...receiverOf(project, expression), first, ...rest].flatMap(now);
}

function receiverOf(project: Project, callee: TS.Expression): TS.Expression[] {
  const { ts } = project;
  const name = unwrap(ts, callee);
  if (!isAccess(ts, name) || isPath(project, name) || name.expression.kind === ts.SyntaxKind.SuperKeyword) return [];
  return ts.isClassLike(symbolOf(project, name.expression)?.valueDeclaration ?? name) ? [] : [name.expression];
}
