// Gives a polymorphic target the class that is about to be built in it.
//
//   place(shape, new Circle(2))   ->   if (shape.constructor !== Circle) placing$adopt(shape, Circle.newUninit());
//                                      shape.r = 2;
//   place(shape, orbit(shape))    ->   shape.constructor !== Orbit ? placing$rebuild(shape, …) : orbitInit(shape, shape)
import type { ts as TS } from "ts-morph";
import {
  assign,
  branch,
  call,
  choice,
  member,
  not,
  operand,
  primary,
  read,
  run,
  test,
  text,
  UNDEFINED,
} from "../ir/build.js";
import type { Expr, Stmt, Variable } from "../ir/nodes.js";
import { adoptHelper, buildApartHelper, modelForHelper, rebuildHelper } from "../link/class-helpers.js";
import { classConstructed, markedCalled } from "../model/callees.js";
import { isAsyncConstruction, isLiteral, isPublishedCall, resultType, valueLayout } from "../model/constructions.js";
import { isDecorated } from "../model/decorators.js";
import { isDirect } from "../model/direct.js";
import { isReplacedClass } from "../model/inlinable.js";
import { intrinsicCalled } from "../model/intrinsics.js";
import { isList, isSealed, type Layout, nameOf } from "../model/layouts.js";
import { isFromLibrary } from "../model/libraries.js";
import { APART } from "../model/names.js";
import { varyingLayout } from "../model/narrowing.js";
import { owns } from "../model/ownership.js";
import { isPolymorphic } from "../model/polymorphism.js";
import { symbolOf } from "../model/symbols.js";
import { isInit } from "../model/targets.js";
import type { Project } from "../project.js";
import { type FunctionNode, isAbstract } from "../syntax.js";
import { joined, quoted } from "../text/code.js";
import { classAtHand, siteFor } from "./copies.js";
import { slotOfInit } from "./defer.js";
import { attempt } from "./inline.js";
import type { Inputs } from "./inputs.js";
import { invoke } from "./plain-calls.js";
import { type Destination, type Scope, siteOf } from "./scope.js";
import { uninit } from "./shapes.js";

export const adopting = ({ unit }: Scope, target: Expr, model: Expr, node: TS.Node): Stmt =>
  run(call(adoptHelper(unit.module.linker), [target, model]), node);

/** Makes the target fit to be filled as `own`. Nothing if that class is out of reach. */
export const takingClass = (scope: Scope, target: Expr, own: Layout, node: TS.Node): Stmt[] | undefined =>
  unlessOfClass(scope, target, own, node, (model) => adopting(scope, target, model, node));

/** `change` gets a new slot of the class. */
function unlessOfClass(
  scope: Scope,
  target: Expr,
  own: Layout,
  node: TS.Node,
  change: (model: Expr) => Stmt,
): Stmt[] | undefined {
  const { classNode } = own;
  const owner = classNode && classAtHand(scope, node, classNode);
  if (!owner) return undefined;
  const refusal = isSealed(own)
    ? unlessInstance(target, owner, refusing(scope, own, "can't gain that class's hidden fields", node), node)
    : undefined;
  const changing = attempt(scope, () => change(uninit(siteFor(scope, node), own)));
  if (!changing) return refusal;
  if (isReplaced(scope.project, classNode)) return refusal ?? unlessInstance(target, owner, changing, node);
  return [...(refusal ?? []), ...unlessMadeBy(target, owner, changing, node)];
}

/** Then the class's name is not its instances' constructor. */
const isReplaced = (project: Project, classNode: TS.ClassLikeDeclaration): boolean =>
  isDecorated(project, classNode) || isReplacedClass(project, classNode);

/** An owner's fields would be disposed by the hooks of whatever class its target has, so that must be its own. */
export function expectOwnClass(scope: Scope, { target, isNew }: Destination, own: Layout, node: TS.Node): void {
  const { project, unit } = scope;
  const { classNode } = own;
  if (isNew || !classNode || isReplaced(project, classNode)) return;
  const owner = classAtHand(scope, node, classNode);
  if (!owner) return;
  const refusal = refusing(scope, own, "can't change class to own resources", node);
  const unless = isAbstract(project.ts, classNode) ? unlessInstance : unlessMadeBy;
  unit.emit(...unless(target, owner, refusal, node));
}

/**
 * An init half fills by its own class. This gives a slot of that class, which is `undefined` if the target has it already.
 * Where the class is unknown or out of reach, only the half's own `slot` can show it.
 */
export function modelForHalf(
  scope: Scope,
  { target, layout }: Destination,
  slot: () => Expr,
  node: TS.Node,
): Expr | undefined {
  const { project, unit } = scope;
  if (!layout || !isPolymorphic(project, layout)) return undefined;
  const own = classOfHalf(project, layout, node);
  if (!own && !isPublishedCall(project, node)) return undefined;
  const model: Variable = { hint: "model" };
  const choose = (value: Expr): Stmt => assign(model, value, node);
  unit.emit(choose(UNDEFINED));
  const choosing = own && unlessOfClass(scope, target, own, node, choose);
  const made = choosing ? UNDEFINED : unit.keep(slot(), "made", node);
  unit.emit(...(choosing ?? unlessMadeBy(target, member(made, ".constructor"), choose(made), node)));
  return read(model, node);
}

function classOfHalf(project: Project, { ifInstance, usual }: Layout, node: TS.Node): Layout | undefined {
  if (isPublishedCall(project, node)) {
    // With no source at hand, a type may only name a base of what is built.
    const named = project.ts.isNewExpression(node) && symbolOf(project, node.expression)?.valueDeclaration;
    return named === ifInstance?.classNode ? ifInstance : undefined;
  }
  // A half that may give another class changes the target itself, unless an earlier release compiled it.
  const callee = markedCalled(project, node);
  return ifInstance ?? (callee && isFromLibrary(project, callee.node) ? usual : undefined);
}

/** An `Init` that is only known by a polymorphic type has to be asked for its class. */
export function modelForInit(scope: Scope, destination: Destination, init: Expr, node: TS.Node): Expr | undefined {
  const { project, unit } = scope;
  const { target, layout } = destination;
  const isExact = layout?.ifInstance && (isSealed(layout.ifInstance) || intrinsicCalled(project, node) === "defer");
  if (isExact) return modelForHalf(scope, destination, () => slotOfInit(init), node);
  if (!isPolymorphic(project, layout)) return undefined;
  return unit.keep(call(modelForHelper(unit.module.linker), [target, init]), "model", node);
}

/** Calls a half that fills the target, which first takes the class of the model if there is one. */
export function callHalf(
  scope: Scope,
  half: Expr,
  target: Expr,
  model: Expr | undefined,
  { self = UNDEFINED, args }: Inputs,
  node: TS.Expression,
): Expr {
  const asItIs = invoke(node, half, [target, ...args]);
  if (!model) return asItIs;
  const list = primary("none", "[", ...joined(args, ", "), "]");
  const changed = invoke(node, changingHelper(scope, self, node), [target, model, half, self, list]);
  return choice(test("undefined", model), asItIs, changed);
}

function changingHelper({ project, unit }: Scope, self: Expr, node: TS.Expression): Expr {
  const apart = buildApartHelper(unit.module.linker);
  const inTarget = rebuildHelper(unit.module.linker);
  if (isInit(project, node)) return operand(text("none", choice(member(self, `.${APART}`), apart, inTarget)));
  return isAsyncConstruction(project, node) && canBuildApart(project, node) ? apart : inTarget;
}

/** Whether a construction gives a value that a copy would stand for just as well. */
export function canBuildApart(project: Project, node: TS.Expression): boolean {
  const layout = valueLayout(project, node);
  const isKnown = markedCalled(project, node) ?? classConstructed(project, node) ?? isLiteral(project, node);
  return !!isKnown && !!layout && !isList(layout) && !isDirect(project, node) && !isSealed(layout);
}

/** For a caller that knows the function only by its type, and so can't know the class. */
export function takeClassInHalf(scope: Scope, fn: FunctionNode, slot: Expr, own: Layout): void {
  const { project, unit } = scope;
  if (own.usual || owns(project, own) || isPolymorphic(project, own)) return;
  if (own.classNode && isPolymorphic(project, varyingLayout(project, resultType(project, fn))))
    unit.emit(...(takingClass(scope, slot, own, fn) ?? []));
}

const unlessMadeBy = (target: Expr, owner: Expr, stmt: Stmt, node: TS.Node): Stmt[] =>
  branch(text("read", member(target, ".constructor"), " !== ", owner), [stmt], [], node);

const unlessInstance = (target: Expr, owner: Expr, stmt: Stmt, node: TS.Node): Stmt[] =>
  branch(not(text("read", target, " instanceof ", owner)), [stmt], [], node);

function refusing(scope: Scope, own: Layout, reason: string, node: TS.Node): Stmt {
  const error = scope.unit.module.linker.global("TypeError", siteOf(scope, node));
  const message = `The target is no ${nameOf(scope.project, own)}, and ${reason}.`;
  return { kind: "exit", keyword: "throw", value: primary("none", "new ", error, `(${quoted(message)})`), node };
}
