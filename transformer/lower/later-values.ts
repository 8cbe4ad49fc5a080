// Places the values that only an init half can build in a target: an `Init`'s, and an async call's.
// Where the half's layout doesn't suit the target, the value is made apart and copied.
import type { ts as TS } from "ts-morph";
import { call, member, primary, text } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { valueLayout } from "../model/constructions.js";
import { isDirect } from "../model/direct.js";
import { differsInParts, suitsOnlyInstances } from "../model/half-fits.js";
import type { Layout } from "../model/layouts.js";
import { FILL } from "../model/names.js";
import { isPolymorphic } from "../model/polymorphism.js";
import { fillLayout, isInit } from "../model/targets.js";
import { callHalf, modelForInit } from "./class-changes.js";
import { classAtHand, copyUnlessNullish } from "./copies.js";
import { buildAnew, slotOfInit } from "./defer.js";
import { lower, lowerEitherWay } from "./expressions.js";
import { clearBeyond, completed, givesOnly } from "./leftovers.js";
import { hintOf } from "./operands.js";
import { lowerInto } from "./placing.js";
import type { Destination, Scope } from "./scope.js";

interface Ways {
  readonly inTarget: () => Expr;
  readonly apart: () => Expr;
}

/** `own` is the value's layout. */
export function whicheverSuits(
  scope: Scope,
  node: TS.Expression,
  own: Layout | undefined,
  { target, layout }: Destination,
  { inTarget, apart }: Ways,
): Expr {
  const { project } = scope;
  if (isDirect(project, node)) return inTarget();
  if (differsInParts(project, own, layout)) return apart();
  const owner = own?.classNode && suitsOnlyInstances(project, own, layout) && classAtHand(scope, node, own.classNode);
  if (!owner) return inTarget();
  const isInstance = text("read", target, " instanceof ", owner);
  return lowerEitherWay(scope, node, "placed", isInstance, [{ lower: inTarget }, { lower: apart }]);
}

/** Builds a value in a place that was made for its layout, but may since have been used as one of a wider type. */
export function fillWithin(
  scope: Scope,
  node: TS.Expression,
  destination: Destination,
  wider: Layout | undefined,
): Expr {
  const { project } = scope;
  const { layout: own } = destination;
  const into = (layout: Layout | undefined): Expr => lowerInto(scope, node, { ...destination, layout });
  if (!own || wider?.kind !== "object" || isPolymorphic(project, wider) || !givesOnly(project, node, own))
    return into(wider ?? own);
  const ways = { inTarget: () => clearBeyond(scope, node, into(own), own, wider), apart: () => into(wider) };
  return whicheverSuits(scope, node, own, { ...destination, layout: wider }, ways);
}

/** Gives a promise of the target. */
export function copyWhenSettled(scope: Scope, node: TS.Expression, { target, layout }: Destination): Expr {
  const copying = scope.unit.module.printFunction(node, ["target", "value"], (inner, [into, value]) => {
    const placed = copyUnlessNullish(inner, into as Expr, value as Expr, layout, node);
    inner.unit.emit({ kind: "exit", keyword: "return", value: placed, node });
  });
  const bound = call(primary("none", "(", copying, ").bind"), ["null", target]);
  return call(member(lower(scope, node), "?.then"), [bound]);
}

function fillFrom(scope: Scope, init: Expr, destination: Destination, node: TS.Expression): Expr {
  const model = modelForInit(scope, destination, init, node);
  if (destination.handOver) scope.unit.emit(destination.handOver);
  return callHalf(scope, member(init, `.${FILL}`), destination.target, model, { self: init, args: [] }, node);
}

/** `init` is the value of `node`. */
export function runInit(scope: Scope, node: TS.Expression, init: Expr, destination: Destination): Expr {
  const { project } = scope;
  const layout = fillLayout(project, destination.layout, node);
  const slot = (): Expr => slotOfInit(init);
  return whicheverSuits(scope, node, valueLayout(project, node), destination, {
    inTarget: () =>
      completed(scope, node, fillFrom(scope, init, { ...destination, layout }, node), layout, { init, slot }),
    apart: () => copyUnlessNullish(scope, destination.target, buildAnew(init), layout, node),
  });
}

/** The value's type says that it is an `Init`, or may be. */
export function placeInit(scope: Scope, node: TS.Expression, destination: Destination): Expr {
  const { project, unit } = scope;
  const value = unit.keep(lower(scope, node), hintOf(scope, node), node);
  const fill = (): Expr => runInit(scope, node, value, destination);
  if (isInit(project, node) === true) return fill();
  const layout = fillLayout(project, destination.layout, node);
  return lowerEitherWay(scope, node, "placed", member(value, `?.${FILL}`), [
    { lower: fill },
    { lower: () => copyUnlessNullish(scope, destination.target, value, layout, node) },
  ]);
}
