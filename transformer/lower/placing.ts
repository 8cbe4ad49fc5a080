// Lowers `place` and `slot`.
//
//   place(b.pos, b.pos.add(v))   ->   const pos = b.pos; r = allocate …; pos.x = r.x; …
//
// The value is built as a frame value and then copied, which is what makes aliasing and throwing safe.
import type { ts as TS } from "ts-morph";
import { call, member, operand, text } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { functionNamed, markedClassNamed } from "../model/callees.js";
import { constructorStem } from "../model/classes.js";
import {
  isAsyncConstruction,
  isConstruction,
  isLiteral,
  operandBuilt,
  resultLayout,
  stagesOf,
  valueLayout,
} from "../model/constructions.js";
import { isDirect } from "../model/direct.js";
import { intrinsicCalled, isBoxNew } from "../model/intrinsics.js";
import { isNullable, isPrimitive, membersOf } from "../model/layouts.js";
import { UNINIT } from "../model/names.js";
import { owns } from "../model/ownership.js";
import { prefersTarget } from "../model/self-contained.js";
import { typeAt } from "../model/symbols.js";
import { fillLayout, isInit, isPool, targetLayout } from "../model/targets.js";
import { isBinary, isLogical, isNullish, outcomes, unwrap } from "../syntax.js";
import { placeArray } from "./arrays.js";
import { placeBox } from "./boxes.js";
import { copyUnlessNullish, siteFor, wantFor } from "./copies.js";
import { slotOfInit } from "./defer.js";
import { placeLiteral } from "./direct-literals.js";
import { goesOn, lower, lowerEachSide, lowerEffect, lowerEitherWay } from "./expressions.js";
import { halfOf } from "./halves.js";
import { runAfter } from "./intrinsics.js";
import { copyWhenSettled, placeInit, runInit, whicheverSuits } from "./later-values.js";
import { hintOf } from "./operands.js";
import { expectVacant } from "./ownership.js";
import { placeCall, placeNew, placeOptionalCall } from "./placed-calls.js";
import { placeInPool } from "./pools.js";
import { type Destination, record, type Scope, Unreachable } from "./scope.js";
import { uninit } from "./shapes.js";
import { yields } from "./tracking.js";

export function lowerPlace(
  scope: Scope,
  node: TS.CallExpression,
  targetNode: TS.Expression,
  value: TS.Expression,
): Expr {
  const { project, unit } = scope;
  record(scope, node, "placed");
  const hint = isCallOf(scope, targetNode) ? "target" : hintOf(scope, targetNode);
  const target = unit.keep(lower(scope, targetNode, { frame: yields(scope, targetNode) }), hint, targetNode);
  const layout = targetLayout(project, node);
  const pool = isPool(project, targetNode);
  if (pool) return placeInPool(scope, value, { target, layout }, pool === true);
  if (intrinsicCalled(project, unwrap(project.ts, targetNode)) !== "slot") {
    const stages = stagesOf(project, value);
    // The init half would check too, but only once its arguments have been built.
    const owner = [layout, ...stages.map((each) => valueLayout(project, each))].find((each) => owns(project, each));
    expectVacant(
      scope,
      target,
      owner,
      stages.some((each) => isAsyncConstruction(project, each)),
      node,
    );
  }
  return lowerInto(scope, value, { target, layout });
}

const isCallOf = ({ project }: Scope, node: TS.Expression): boolean =>
  project.ts.isCallExpression(unwrap(project.ts, node));

/** Builds a value in a target. The result is the target, or the null that the value turned out to be. */
export function lowerInto(scope: Scope, outer: TS.Expression, destination: Destination): Expr {
  const { project } = scope;
  const { ts } = project;
  const node = unwrap(ts, outer);
  const given = scope.evaluated?.get(node);
  if (given?.isInit) return runInit(scope, node, given.value, destination);
  if (given) return copyUnlessNullish(scope, destination.target, given.value, destination.layout, node);
  if (isNullish(ts, node)) return lower(scope, node);
  if (isLogical(ts, node) && (goesToTarget(scope, node) || mayBeFalsyValue(scope, node)))
    return placeLogical(scope, node, destination);
  if (isBinary(ts, node, ts.SyntaxKind.CommaToken)) {
    lowerEffect(scope, node.left);
    return lowerInto(scope, node.right, destination);
  }
  if (ts.isConditionalExpression(node))
    return lowerEachSide(scope, node, "placed", (side) => lowerInto(scope, side, destination));
  const built = operandBuilt(project, node);
  if (built && intrinsicCalled(project, node) === "chain")
    return runAfter(scope, node as TS.CallExpression, lowerInto(scope, built, destination));
  if (built && intrinsicCalled(project, node) === "place") {
    record(scope, node, "placed");
    return lowerInto(scope, built, destination);
  }
  // Any other awaited value only reaches the target after the wait.
  const fillsWhileWaiting = (value: TS.Expression): boolean =>
    isAsyncConstruction(project, value) || isDirect(project, value) || isNullish(ts, value);
  if (built && outcomes(ts, built).every(fillsWhileWaiting))
    return text("any", "await ", operand(lowerInto(scope, built, destination)));
  if (isInit(project, node)) return placeInit(scope, node, destination);
  const layout = fillLayout(project, destination.layout, node);
  const inTarget = (): Expr => {
    const placed = placeConstruction(scope, node, { ...destination, layout });
    if (placed) return placed;
    if (destination.passesOn && !isConstruction(project, node)) return lower(scope, node);
    return copyUnlessNullish(scope, destination.target, lower(scope, node, wantFor(project, layout)), layout, node);
  };
  if (!isAsyncConstruction(project, node)) return inTarget();
  const apart = (): Expr => copyWhenSettled(scope, node, { ...destination, layout });
  return whicheverSuits(scope, node, valueLayout(project, node), destination, { inTarget, apart });
}

function placeConstruction(scope: Scope, node: TS.Expression, destination: Destination): Expr | undefined {
  const { project } = scope;
  const { ts } = project;
  if (isLiteral(project, node)) return placeLiteral(scope, node, destination);
  if (ts.isNewExpression(node)) return placeNew(scope, node, destination);
  if (!ts.isCallExpression(node)) return undefined;
  if (ts.isOptionalChain(node)) return placeOptionalCall(scope, node, destination);
  if (isBoxNew(project, node)) return placeBox(scope, node, destination);
  if (intrinsicCalled(project, node) !== "array") return placeCall(scope, node, destination);
  return isDirect(project, node) ? placeArray(scope, node, destination) : undefined;
}

const goesToTarget = ({ project }: Scope, node: TS.Expression): boolean =>
  isDirect(project, node) || outcomes(project.ts, node).some((value) => prefersTarget(project, value));

/** As in `isOn && new Vec(…)`, where `false` is passed on as `null` would be. */
function mayBeFalsyValue({ project }: Scope, node: TS.Expression): boolean {
  return membersOf(typeAt(project, node)).some((type) => isPrimitive(project, type) && !isNullable(project, type));
}

/** `a ?? b` and its like, where a side can't be built first and copied. */
function placeLogical(scope: Scope, node: TS.BinaryExpression, destination: Destination): Expr {
  const { unit } = scope;
  const operator = node.operatorToken.getText();
  const isBuilt = operator !== "&&" && goesToTarget(scope, node.left);
  const left = unit.keep(
    isBuilt ? lowerInto(scope, node.left, destination) : lower(scope, node.left, { frame: operator !== "&&" }),
    "left",
    node.left,
  );
  const isDone = isBuilt || operator === "&&" || destination.passesOn;
  return lowerEitherWay(scope, node, "placed", goesOn(operator, left), [
    { lower: () => lowerInto(scope, node.right, destination) },
    { lower: () => (isDone ? left : copyUnlessNullish(scope, destination.target, left, destination.layout, node)) },
  ]);
}

/** The uninit half of the function, class or `Init` that an expression names. */
export function slotFor(scope: Scope, argument: TS.Expression): Expr {
  const { project } = scope;
  const { ts } = project;
  const inner = unwrap(ts, argument);
  const maker = ts.isExpressionWithTypeArguments(inner) ? inner.expression : inner;
  if (isInit(project, maker) === true) return slotOfInit(lower(scope, maker));
  const built = markedClassNamed(project, maker);
  if (built) return call(member(lower(scope, maker), `.${constructorStem(project, built)}${UNINIT}`), []);
  const half = halfOf(scope, maker, UNINIT, () => lower(scope, (maker as TS.PropertyAccessExpression).expression));
  if (half) return call(half, []);
  const fn = functionNamed(project, maker);
  const layout = fn ? resultLayout(project, fn) : undefined;
  if (!layout) throw new Unreachable();
  return uninit(siteFor(scope, argument), layout);
}
