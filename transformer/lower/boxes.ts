// Lowers `Box.new` and `Rc.new`.
import type { ts as TS } from "ts-morph";
import { assign, branch, call, member, read, run, test, text } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { markedCalled } from "../model/callees.js";
import { isAllBuilt, isAsyncConstruction, isFresh, isLiteral, valueLayout } from "../model/constructions.js";
import { isDirect } from "../model/direct.js";
import { argumentsOf } from "../model/intrinsics.js";
import { hasEmbedded, isList, type Layout } from "../model/layouts.js";
import { HOLD, OPEN } from "../model/names.js";
import { owns } from "../model/ownership.js";
import { isInit } from "../model/targets.js";
import { isUntypedPart } from "../model/untyped-parts.js";
import { isNullish, outcomes, unwrap } from "../syntax.js";
import { clone, siteFor } from "./copies.js";
import { lower, resultVariable } from "./expressions.js";
import { ownElements, runtime } from "./ownership.js";
import { publishedInNewSlot } from "./placed-calls.js";
import { lowerInto } from "./placing.js";
import { type Destination, record, type Scope } from "./scope.js";
import { uninit } from "./shapes.js";
import { verbatim } from "./verbatim.js";

/** As an ordinary expression. A marked call's result is the holder's own, even if it was an old object. */
export function lowerHolder(scope: Scope, node: TS.CallExpression): Expr {
  const { project, unit } = scope;
  const argument = node.arguments[0] as TS.Expression;
  const inner = unwrap(project.ts, argument);
  // Left as text, the call would be lowered again on its own, where no statement can go before it.
  unit.isChanged = true;
  const mayBeOld = markedCalled(project, inner) && !isFresh(project, inner) && !isAsyncConstruction(project, inner);
  const layout = mayBeOld ? valueLayout(project, inner) : undefined;
  const maker = verbatim(scope, node.expression);
  const hold = (value: Expr, isInSlot: boolean): Expr => {
    const holder = call(maker, [value]);
    return isInSlot ? owningElements(scope, holder, valueLayout(project, inner), node) : holder;
  };
  if (!layout) {
    const published = publishedInNewSlot(scope, inner);
    const isPlaced = !!published || isInit(project, inner) === true || !!argumentsOf(project, inner, "place");
    return hold(published ?? lower(scope, argument), isPlaced);
  }
  record(scope, node, "placed");
  if (isDirect(project, inner)) {
    const target = unit.keep(uninit(siteFor(scope, node), layout), "value", node);
    return hold(lowerInto(scope, inner, { target, layout }), true);
  }
  const value = unit.keep(lower(scope, argument, { frame: true }), "value", argument);
  const result = resultVariable("value", true);
  const copying = unit.block(() => unit.emit(assign(result, clone(scope, value, layout, argument, "value"))));
  unit.emit(...branch(test("nullish", value), [assign(result, value)], copying));
  return hold(read(result, argument), true);
}

/** A holder disposes any ordinary list's elements. A list that was built in a slot must be told that it owns them. */
function owningElements(scope: Scope, holder: Expr, layout: Layout | undefined, node: TS.Node): Expr {
  const { project, unit } = scope;
  if (!layout || !isList(layout) || !owns(project, layout)) return holder;
  const kept = unit.keep(holder, "holder", node);
  const list = unit.keep(member(kept, ".value"), "list", node);
  const owning = unit.block(() => ownElements(scope, list, layout, node));
  unit.emit(...branch(test("truthy", list), owning));
  return kept;
}

/** The place that an empty box keeps for its value. */
export function openBox(scope: Scope, box: Expr, layout: Layout, node: TS.Node): Expr {
  const open = (...args: Expr[]): Expr => call(member(box, `.${OPEN}`), args);
  return scope.unit.keep(text("any", open(), " ?? ", open(uninit(siteFor(scope, node), layout))), "place", node);
}

export function placeBox(scope: Scope, node: TS.CallExpression, { target: box, layout, handOver }: Destination): Expr {
  const { project, unit } = scope;
  const argument = node.arguments[0] as TS.Expression;
  record(scope, node, "placed");
  const isBuilt =
    isAllBuilt(project, argument) &&
    !outcomes(project.ts, argument).some((value) => isAsyncConstruction(project, value));
  // The box's place is of the class that its type names. A value of another is made apart.
  // Where the type names no layout, the place is an empty plain object.
  const isBare = layout?.inner !== undefined && isUntypedPart(project, layout.inner);
  const fits = (value: TS.Expression): boolean => {
    if (isNullish(project.ts, value)) return true;
    const own = valueLayout(project, value);
    if (isBare && own && (isList(own) || own.kind === "box" || hasEmbedded(own))) return false;
    return isLiteral(project, value) || own?.classNode === layout?.inner?.classNode;
  };
  const inner = isBuilt && outcomes(project.ts, argument).every(fits) ? layout?.inner : undefined;
  // An async init's own mark on the box must not stop it here, but it stays until the box is full.
  const mark = handOver && unit.keep(member(runtime(scope, "lifeOf", box), ".turn"), "turn", node);
  if (handOver) unit.emit(handOver);
  const place = inner
    ? openBox(scope, box, inner, node)
    : (unit.emit(run(call(member(box, `.${OPEN}`), []), node)), undefined);
  if (mark) unit.emit({ kind: "store", object: runtime(scope, "lifeOf", box), key: "turn", value: mark });
  const value = place ? lowerInto(scope, argument, { target: place, layout: inner }) : lower(scope, argument);
  unit.emit(run(call(member(box, `.${HOLD}`), [value]), node));
  return place ? owningElements(scope, box, inner, node) : box;
}
