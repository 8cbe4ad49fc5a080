// Builds the result of a marked call in a target: inlined and then copied, or by a call of its init half.
// Each function gives nothing, and has emitted nothing, where the caller must copy the ordinary result instead.
import type { ts as TS } from "ts-morph";
import { call, member, UNDEFINED } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { classConstructed, isPath, markedCalled } from "../model/callees.js";
import { constructorStem } from "../model/classes.js";
import {
  buildsHiddenField,
  isAsyncConstruction,
  isPublishedCall,
  resultLayout,
  valueLayout,
} from "../model/constructions.js";
import { isDirect } from "../model/direct.js";
import { isInlinable, isReplacedClass } from "../model/inlinable.js";
import { classLayout, isSealed, type Layout } from "../model/layouts.js";
import { passesOther } from "../model/mixed-results.js";
import { INIT, UNINIT } from "../model/names.js";
import { owns } from "../model/ownership.js";
import { isPolymorphic } from "../model/polymorphism.js";
import { prefersTarget } from "../model/self-contained.js";
import { fillsAllOf } from "../model/half-fits.js";
import { type Access, isAccess, isInside, unwrap } from "../syntax.js";
import { knownCallee, tryInline } from "./calls.js";
import { copyUnlessNullish, wantFor } from "./copies.js";
import { lowerChain, lowerObject } from "./chains.js";
import { callHalf, modelForHalf } from "./class-changes.js";
import { halfOf } from "./halves.js";
import { affords } from "./inline.js";
import { lowerInputs } from "./inputs.js";
import { completed } from "./leftovers.js";
import { callWithLoans } from "./loans.js";
import { inlinesClass, tryConstruct } from "./new.js";
import { hintOf, inOrder, operandFor } from "./operands.js";
import { calleeText, invoke } from "./plain-calls.js";
import { type Destination, record, type Scope, siteOf, Unreachable } from "./scope.js";
import { verbatim } from "./verbatim.js";

/** Names one of a callee's halves. */
type Half = (suffix: string) => Expr;

export function placeNew(scope: Scope, node: TS.NewExpression, destination: Destination): Expr | undefined {
  const { target, layout } = destination;
  const { project } = scope;
  const built = classConstructed(project, node);
  const own = built && classLayout(project, built);
  if (own ? !canFill(scope, node, own, layout) : !isPublishedCall(project, node)) return undefined;
  if (built && isReplacedClass(project, built) && !isDirect(project, node)) return undefined;
  const half: Half = (suffix) =>
    member(verbatim(scope, node.expression), `.${built ? constructorStem(project, built) : "new"}${suffix}`);
  if (!own || !canStore(scope, node, own) || prefersTarget(project, node) || !inlinesClass(scope, node, built))
    return callInit(scope, node, half, destination, () => verbatim(scope, node.expression));
  const { framed, args } = tryConstruct(scope, node, built, hintOf(scope, node));
  if (framed) return copyResult(scope, node, target, framed, layout);
  record(scope, node, "placed");
  return completed(scope, node, invoke(node, half(INIT), [target, ...args]), layout);
}

export function placeCall(scope: Scope, node: TS.CallExpression, destination: Destination): Expr | undefined {
  const { target, layout } = destination;
  const { project, unit } = scope;
  const marked = markedCalled(project, node);
  const own = marked && resultLayout(project, marked.node);
  if (own ? !canFill(scope, node, own, layout) : !isPublishedCall(project, node)) return undefined;
  const name = unwrap(project.ts, node.expression);
  let receiver: Expr | undefined;
  const lowerReceiver = (): Expr => (receiver ??= unit.keep(lowerObject(scope, name as Access, {}), "receiver", name));
  const halfOn = (self: Expr | undefined, suffix = INIT): Expr | undefined =>
    halfOf(scope, name, suffix, () => self ?? lowerReceiver());
  const halvesOn =
    (self: Expr | undefined): Half =>
    (suffix) => {
      const half = halfOn(self, suffix);
      if (!half) throw new Unreachable();
      return half;
    };
  const callee = project.options.inline ? knownCallee(scope, node) : undefined;
  if (!own || !callee)
    return halfOn(undefined) && callInit(scope, node, halvesOn(undefined), destination, () => receiver);

  const inlines =
    canStore(scope, node, own) &&
    !isDirect(project, node) &&
    !prefersTarget(project, node) &&
    !buildsHiddenField(project, callee.node) &&
    isInlinable(project, callee.node) &&
    affords(scope, node, [callee.node]);
  const inputs = lowerInputs(scope, node, callee);
  const framed = inlines
    ? tryInline(scope, node, callee, inputs, { ...wantFor(project, layout), hint: hintOf(scope, node) })
    : undefined;
  if (framed) return copyResult(scope, node, target, framed, layout);
  if (!halfOn(inputs.self)) {
    if (isDirect(project, node) || isAsyncConstruction(project, node)) throw new Unreachable();
    return copyUnlessNullish(
      scope,
      target,
      invoke(node, calleeText(scope, node, inputs.self), inputs.args),
      layout,
      node,
    );
  }
  record(scope, node, "placed");
  const model = handOver(scope, node, halvesOn(inputs.self), destination);
  const filled = callWithLoans(scope, node, callee, inputs, true, (lent) =>
    callHalf(scope, halvesOn(lent.self)(INIT), target, model, { ...lent, self: lent.self ?? receiver }, node),
  );
  return completed(scope, node, filled, layout);
}

/** A library's function with no source may return an old object. Its halves give one that nothing else holds. */
export function publishedInNewSlot(scope: Scope, node: TS.Expression): Expr | undefined {
  const { project, unit } = scope;
  const { ts } = project;
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node) || !isPublishedCall(project, node)) return undefined;
  const layout = isAsyncConstruction(project, node) ? undefined : valueLayout(project, node);
  if (!layout || isPolymorphic(project, layout)) return undefined;
  const name = unwrap(ts, node.expression);
  const isMethod = isAccess(ts, name) && !isPath(project, name);
  if (![UNINIT, INIT].every((suffix) => halfOf(scope, name, suffix, () => UNDEFINED))) return undefined;
  const receiver = isMethod ? unit.keep(lowerObject(scope, name, {}), "receiver", name) : UNDEFINED;
  const half: Half = (suffix) => halfOf(scope, name, suffix, () => receiver) as Expr;
  const target = unit.keep(call(half(UNINIT), []), "value", node);
  return callInit(scope, node, half, { target, layout }, () => receiver);
}

/** A call after a `?.`, if its result can't be built first and copied. */
export function placeOptionalCall(scope: Scope, node: TS.CallExpression, destination: Destination): Expr | undefined {
  const { project } = scope;
  if (passesOther(project, node)) return undefined;
  if (!markedCalled(project, node) || !(isDirect(project, node) || isAsyncConstruction(project, node)))
    return undefined;
  return lowerChain(scope, node, "placed", UNDEFINED, () => {
    const placed = placeCall(scope, node, destination);
    if (!placed) throw new Unreachable();
    return placed;
  });
}

/** False where the init half would leave some of this target as it was. */
function canFill({ project }: Scope, node: TS.Expression, own: Layout, layout: Layout | undefined): boolean {
  if (passesOther(project, node)) return false;
  if (isDirect(project, node) || isAsyncConstruction(project, node)) return true;
  return !valueLayout(project, node)?.usual && (!layout || fillsAllOf(project, own, layout));
}

function canStore(scope: Scope, node: TS.Node, own: Layout): boolean {
  return !isSealed(own) || isInside(siteOf(scope, node), own.classNode ?? node);
}

function copyResult(scope: Scope, node: TS.Node, target: Expr, value: Expr, layout: Layout | undefined): Expr {
  scope.placed.add(node);
  return copyUnlessNullish(scope, target, value, layout, node);
}

/** Only an init that checks its slot needs it handed over. Gives the model of the class that it must take, if any. */
function handOver(scope: Scope, node: TS.Expression, half: Half, destination: Destination): Expr | undefined {
  const { project, unit } = scope;
  const model = modelForHalf(scope, destination, () => call(half(UNINIT), []), node);
  const checks = isAsyncConstruction(project, node) || owns(project, valueLayout(project, node));
  if (destination.handOver && checks) unit.emit(destination.handOver);
  return model;
}

function callInit(
  scope: Scope,
  node: TS.CallExpression | TS.NewExpression,
  half: Half,
  destination: Destination,
  receiver: () => Expr | undefined,
): Expr {
  record(scope, node, "placed");
  const init = half(INIT);
  const operands = (node.arguments ?? []).map((argument) => operandFor(scope, argument));
  const values = inOrder(scope, [...operands, { lower: () => handOver(scope, node, half, destination) ?? UNDEFINED }]);
  const [args, model] = [values.slice(0, -1), values.at(-1) === UNDEFINED ? undefined : values.at(-1)];
  const filled = callHalf(scope, init, destination.target, model, { self: model && receiver(), args }, node);
  const slot = isPublishedCall(scope.project, node) ? (): Expr => call(half(UNINIT), []) : undefined;
  return completed(scope, node, filled, destination.layout, { slot });
}
