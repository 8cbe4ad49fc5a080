// Lowers `place` and `slot`, and the values of embedded fields and boxes.
//
//   place(b.pos, b.pos.add(v))   ->   const pos = b.pos; r = allocate …; pos.x = r.x; …
//
// The value is built as a frame value and then copied, which is what makes aliasing and throwing safe.
import type { ts as TS } from "ts-morph";
import { assign, branch, call, load, member, read, run, test, text } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { functionNamed, markedCalled, markedClassNamed } from "../model/callees.js";
import { constructorStem } from "../model/classes.js";
import { isConstruction, isFresh, isLiteral, resultLayout, valueLayout } from "../model/constructions.js";
import { isDirect } from "../model/direct.js";
import { isBoxNew } from "../model/intrinsics.js";
import { keyLabel } from "../model/keys.js";
import type { Layout } from "../model/layouts.js";
import { CLOSE, OPEN, UNINIT } from "../model/names.js";
import { fillLayout, targetLayout } from "../model/targets.js";
import { isBinary, isNullish, outcomes, unwrap } from "../syntax.js";
import { clone, copyUnlessNullish, siteFor } from "./copies.js";
import { lower, lowerCondition, lowerEffect, resultVariable } from "./expressions.js";
import { halfOf } from "./halves.js";
import { placeLiteral } from "./literals.js";
import { hintOf } from "./operands.js";
import { placeCall, placeNew } from "./placed-calls.js";
import { type Destination, mayBeInFrame, record, type Scope, Unreachable } from "./scope.js";
import { uninit } from "./shapes.js";
import { yields } from "./tracking.js";
import { verbatim } from "./verbatim.js";

export function lowerPlace(scope: Scope, node: TS.CallExpression): Expr {
  const [targetNode, value] = node.arguments;
  if (!targetNode || !value) throw new Unreachable();
  record(scope, node, "placed");
  const hint = isCallOf(scope, targetNode) ? "target" : hintOf(scope, targetNode);
  const target = scope.unit.keep(lower(scope, targetNode, { frame: yields(scope, targetNode) }), hint, targetNode);
  return lowerInto(scope, value, { target, layout: targetLayout(scope.project, targetNode) });
}

const isCallOf = ({ project }: Scope, node: TS.Expression): boolean =>
  project.ts.isCallExpression(unwrap(project.ts, node));

/** Builds a value in a target. The result is the target, or the null that the value turned out to be. */
export function lowerInto(scope: Scope, outer: TS.Expression, destination: Destination): Expr {
  const { project, unit } = scope;
  const { ts } = project;
  const node = unwrap(ts, outer);
  if (isNullish(ts, node)) return lower(scope, node);
  if (isBinary(ts, node, ts.SyntaxKind.CommaToken)) {
    lowerEffect(scope, node.left);
    return lowerInto(scope, node.right, destination);
  }
  if (ts.isConditionalExpression(node)) {
    const condition = lowerCondition(scope, node.condition);
    const result = resultVariable("placed", false);
    const [whenTrue, whenFalse] = [node.whenTrue, node.whenFalse].map((side) =>
      unit.block(() => unit.emit(assign(result, lowerInto(scope, side, destination), side))),
    );
    unit.emit(...branch(condition, whenTrue ?? [], whenFalse, node));
    return read(result, node);
  }
  const layout = fillLayout(project, destination.layout, node);
  let placed: Expr | undefined;
  if (ts.isCallExpression(node) && isBoxNew(project, node))
    placed = placeBox(scope, node, destination.target, layout?.inner);
  else if (isLiteral(project, node)) placed = placeLiteral(scope, node, destination.target);
  else if (ts.isNewExpression(node)) placed = placeNew(scope, node, destination.target, layout);
  else if (ts.isCallExpression(node) && !ts.isOptionalChain(node))
    placed = placeCall(scope, node, destination.target, layout);
  return placed ?? copyUnlessNullish(scope, destination.target, lower(scope, node, { frame: true }), layout, node);
}

export function lowerSlot(scope: Scope, node: TS.CallExpression): Expr {
  const { project } = scope;
  const { ts } = project;
  const [argument] = node.arguments;
  let maker = argument && unwrap(ts, argument);
  if (maker && ts.isExpressionWithTypeArguments(maker)) maker = maker.expression;
  if (!maker) throw new Unreachable();
  scope.unit.isChanged = true;
  const built = markedClassNamed(project, maker);
  if (built) return call(member(lower(scope, maker), `.${constructorStem(project, built)}${UNINIT}`), []);
  const half = halfOf(scope, maker, UNINIT, () => lower(scope, (maker as TS.PropertyAccessExpression).expression));
  if (half) return call(half, []);
  const fn = functionNamed(project, maker);
  const layout = fn ? resultLayout(project, fn) : undefined;
  if (!layout) throw new Unreachable();
  scope.unit.module.linker.bypass(maker);
  return uninit(siteFor(scope, node), layout);
}

/** A value that nothing else holds, for an owner to keep. */
export function lowerFresh(scope: Scope, node: TS.Expression, layout: Layout, hint: string, inFrame: boolean): Expr {
  const { project } = scope;
  const values = outcomes(project.ts, node);
  if (values.every((value) => isFresh(project, value))) return lower(scope, node, { frame: inFrame, hint });
  if (!values.some((value) => isDirect(project, value)))
    return clone(scope, lower(scope, node, { frame: true }), layout, node, hint);
  const target = scope.unit.keep(uninit(siteFor(scope, node), layout), hint, node);
  return lowerInto(scope, node, { target, layout });
}

export interface EmbeddedField {
  readonly object: Expr;
  readonly key: string;
  readonly layout: Layout | undefined;
  readonly blame?: TS.Node;
  /** The object has its part already. Otherwise it is given one. */
  readonly inPlace: boolean;
}

export function initEmbedded(
  scope: Scope,
  { object, key, layout, blame, inPlace }: EmbeddedField,
  node: TS.Expression,
): Expr {
  const { unit } = scope;
  const hint = keyLabel(key);
  unit.isChanged = true;
  if (inPlace) return lowerInto(scope, node, { target: unit.keep(load(object, key, { blame }), hint, node), layout });
  const value = unit.keep(
    layout ? lowerFresh(scope, node, layout, hint, mayBeInFrame(object)) : lower(scope, node),
    hint,
    node,
  );
  unit.emit({ kind: "store", object, key, value, node, blame });
  return value;
}

/** `Box.new(value)` as an ordinary expression. A marked call's result is the box's own, even if it was an old object. */
export function lowerBoxNew(scope: Scope, node: TS.CallExpression): Expr {
  const { project, unit } = scope;
  const [argument] = node.arguments;
  if (!argument) throw new Unreachable();
  const inner = unwrap(project.ts, argument);
  const layout = markedCalled(project, inner) && !isFresh(project, inner) ? valueLayout(project, inner) : undefined;
  const maker = verbatim(scope, node.expression);
  if (!layout) return call(maker, [lower(scope, argument)]);
  record(scope, node, "placed");
  const value = unit.keep(lower(scope, argument, { frame: true }), "value", argument);
  const result = resultVariable("value", true);
  const copying = unit.block(() => unit.emit(assign(result, clone(scope, value, layout, argument, "value"))));
  unit.emit(...branch(test("nullish", value), [assign(result, value)], copying));
  return call(maker, [read(result, argument)]);
}

function placeBox(scope: Scope, node: TS.CallExpression, box: Expr, layout: Layout | undefined): Expr {
  const { project, unit } = scope;
  const [argument] = node.arguments;
  if (!argument) throw new Unreachable();
  record(scope, node, "placed");
  const opening = call(member(box, `.${OPEN}`), []);
  const isBuilt = layout && outcomes(project.ts, argument).every((value) => isConstruction(project, value));
  if (!isBuilt) {
    unit.emit(run(opening, node));
    unit.emit(run(call(member(box, `.${CLOSE}`), [lower(scope, argument)]), node));
    return box;
  }
  const target = unit.keep(text("any", opening, " ?? ", uninit(siteFor(scope, node), layout)), "place", node);
  const value = lowerInto(scope, argument, { target, layout });
  unit.emit(run(call(member(box, `.${CLOSE}`), [value, target]), node));
  return box;
}
