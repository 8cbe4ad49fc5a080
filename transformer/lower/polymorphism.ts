// Gives a target the class of its new value, where their type doesn't fix one.
//
//   place(shape, other)           ->   placing$become(shape, other);     unless both are plain
//   place(shape, new Circle(2))   ->   if (shape.constructor !== Circle) placing$adopt(shape, Circle.newUninit());
//                                      shape.r = 2;
import type { ts as TS } from "ts-morph";
import { branch, call, logic, member, not, primary, run, test, text, UNDEFINED } from "../ir/build.js";
import type { Expr, Question, Stmt } from "../ir/nodes.js";
import { adoptHelper, becomeHelper, getterHelper, isPlainHelper, prepareHelper } from "../link/class-helpers.js";
import { markedCalled } from "../model/callees.js";
import { resultType } from "../model/constructions.js";
import { isDecorated } from "../model/decorators.js";
import { isReplacedClass } from "../model/inlinable.js";
import { intrinsicCalled } from "../model/intrinsics.js";
import { isScopedKey } from "../model/keys.js";
import { fieldOf, isSealed, type Layout, layoutOf, mayBeNumber, nameOf } from "../model/layouts.js";
import { isFromLibrary } from "../model/libraries.js";
import { MAKE } from "../model/names.js";
import { owns } from "../model/ownership.js";
import { isPolymorphic, keysThatMayBeGetters, plainLayout } from "../model/polymorphism.js";
import type { FunctionNode } from "../syntax.js";
import { quoted } from "../text/code.js";
import { classAtHand, copyFields, copyKnown, overwriting, siteFor } from "./copies.js";
import { lowerEitherWay } from "./expressions.js";
import { attempt } from "./inline.js";
import { expectCopyable } from "./ownership.js";
import { type Destination, type Scope, siteOf } from "./scope.js";
import { uninit } from "./shapes.js";
import { isInFrameAs, partFor } from "./untyped-parts.js";

const adopting = ({ unit }: Scope, target: Expr, model: Expr, node: TS.Node): Stmt =>
  run(call(adoptHelper(unit.module.linker), [target, model]), node);

function hasClass(scope: Scope, node: TS.Node): Question {
  const object = scope.unit.module.linker.global("Object", siteOf(scope, node));
  const prototypeOf = (value: Expr): Expr => call(member(object, ".getPrototypeOf"), [value]);
  return {
    answer: ({ kind }) => kind !== "object",
    ask: (value, isNegated) => text("read", prototypeOf(value), isNegated ? " === " : " !== ", object, ".prototype"),
    effect: "read",
  };
}

/** Whether a value has no class and no key that the layout lacks, so that its fields are all there is to it. */
export function isPlain({ unit }: Scope, value: Expr, layout: Layout): Expr {
  const helper = isPlainHelper(
    unit.module.linker,
    layout.fields.map(({ key }) => key),
  );
  const question: Question = {
    answer: ({ kind, keys }) => kind === "object" && keys.every((key) => fieldOf(layout, key)),
    ask: (real, isNegated) => text("read", isNegated ? "!" : "", call(helper, [real])),
    effect: "read",
  };
  return test(question, value);
}

/** Copies a stable value of a polymorphic type. Between plain objects that takes only the stores. */
export function copyingWithClass(scope: Scope, target: Expr, source: Expr, layout: Layout, node: TS.Node): Stmt[] {
  const whole = copyingWhole(scope, target, source, layout, node);
  const plain = plainLayout(scope.project, layout);
  if (!plain) return whole;
  const byFields = scope.unit.block(() => copyFields(scope, target, source, plain, node));
  return branch(logic("&&", isPlain(scope, source, plain), isPlain(scope, target, plain)), byFields, whole, node);
}

/** The likely class is copied by its fields, so that it can stay in the frame. */
export function copyUsualOrOther(
  scope: Scope,
  target: Expr,
  source: Expr,
  layout: Layout,
  usual: Layout,
  node: TS.Node,
): void {
  const { unit } = scope;
  const other = copyingWithClass(
    scope,
    target,
    source,
    layout.kind === "open" ? { ...layout, kind: "object", fields: [] } : layout,
    node,
  );
  const owner = usual.classNode && classAtHand(scope, node, usual.classNode);
  if (!owner) return unit.emit(...other);
  const isUsual: Question = {
    answer: ({ classNode }) => classNode === usual.classNode,
    ask: (real, isNegated) => text("read", member(real, ".constructor"), isNegated ? " !== " : " === ", owner),
    effect: "read",
  };
  const byFields = unit.block(() => copyKnown(scope, target, source, { ...layout, ifInstance: usual }, node));
  unit.emit(...branch(test(isUsual, source), byFields, other, node));
}

/** A copy of a stable value. `byFields` makes that of a plain one, which can stay in the frame. */
export function cloneWithClass(
  scope: Scope,
  source: Expr,
  layout: Layout,
  node: TS.Node,
  hint: string,
  byFields: () => Expr,
): Expr {
  const whole = (): Expr => {
    expectCopyable(scope, source, undefined, layout, node);
    const twin = partFor(scope, UNDEFINED, source, hint, node);
    scope.unit.emit(...copyingWhole(scope, twin, source, layout, node));
    return twin;
  };
  return lowerEitherWay(
    scope,
    node,
    hint,
    isPlain(scope, source, layout),
    [{ lower: byFields }, { lower: whole }],
    true,
  );
}

/** A literal in the frame is stored from there. */
function copyingWhole(scope: Scope, target: Expr, source: Expr, layout: Layout, node: TS.Node): Stmt[] {
  const { project, unit } = scope;
  const byKey = (): Stmt => {
    const stmt = overwriting(scope, target, source, layout, node);
    return stmt.kind === "overwrite" && layout.kind === "object" ? { ...stmt, trustsSpreads: true } : stmt;
  };
  const losingClass = branch(test(hasClass(scope, node), target), [
    adopting(scope, target, primary("none", "{}"), node),
  ]);
  const numbers = layout.fields
    .filter(({ key, type }) => !isScopedKey(key) && mayBeNumber(project, type))
    .map(({ key }) => key);
  const fromReal = [run(call(becomeHelper(unit.module.linker, numbers), [target, source]), node)];
  // A type that leaves its keys open may have symbols, which only the slower copy finds.
  if (layout.kind === "open") {
    unit.copiedByKey.add(node);
    fromReal.push(byKey());
  }
  for (const key of keysThatMayBeGetters(project, layout))
    fromReal.push(run(call(getterHelper(unit.module.linker), [target, source, quoted(key)]), node));
  return branch(isInFrameAs("object", source), [...losingClass, byKey()], fromReal, node);
}

/** Makes the target fit to be filled as `own`. Nothing if that class is out of reach. */
export function takingClass(scope: Scope, target: Expr, own: Layout, node: TS.Node): Stmt[] | undefined {
  const { classNode } = own;
  const owner = classNode && classAtHand(scope, node, classNode);
  if (!owner) return undefined;
  const refusal = isSealed(own) ? unlessInstance(target, owner, refusing(scope, own, node), node) : undefined;
  const change = attempt(scope, () => adopting(scope, target, uninit(siteFor(scope, node), own), node));
  if (!change) return refusal;
  // Where the class is replaced, its name is not its instances' constructor.
  const isReplaced = isDecorated(scope.project, classNode) || isReplacedClass(scope.project, classNode);
  if (isReplaced) return refusal ?? unlessInstance(target, owner, change, node);
  return [...(refusal ?? []), ...unlessMadeBy(target, owner, change, node)];
}

/**
 * An init half fills by its own class, so the target changes before it runs.
 * Where that class is out of reach, only the half's own `slot` can show it.
 */
export function takeClassForInit(scope: Scope, { target, layout }: Destination, slot: () => Expr, node: TS.Node): void {
  const { project, unit } = scope;
  // A half that may give another class changes the target itself, unless an earlier release compiled it.
  const callee = markedCalled(project, node);
  const own = layout?.ifInstance ?? (callee && isFromLibrary(project, callee.node) ? layout?.usual : undefined);
  if (!own || !isPolymorphic(project, layout)) return;
  const taking = takingClass(scope, target, own, node);
  if (taking) return unit.emit(...taking);
  const model = unit.keep(slot(), "model", node);
  unit.emit(...unlessMadeBy(target, member(model, ".constructor"), adopting(scope, target, model, node), node));
}

/** For a caller that knows the function only by its type, and so can't know the class. */
export function takeClassInHalf(scope: Scope, fn: FunctionNode, slot: Expr, own: Layout): void {
  const { project, unit } = scope;
  if (own.usual || owns(project, own) || isPolymorphic(project, own)) return;
  if (own.classNode && isPolymorphic(project, layoutOf(project, resultType(project, fn))))
    unit.emit(...(takingClass(scope, slot, own, fn) ?? []));
}

/** An `Init` that is only known by a polymorphic type has to be asked for its class. */
export function takeClassOfInit(scope: Scope, destination: Destination, init: Expr, node: TS.Node): void {
  const { project, unit } = scope;
  const { target, layout } = destination;
  const isExact = layout?.ifInstance && (isSealed(layout.ifInstance) || intrinsicCalled(project, node) === "defer");
  if (isExact) takeClassForInit(scope, destination, () => call(member(init, `.${MAKE}`), []), node);
  else if (isPolymorphic(project, layout))
    unit.emit(run(call(prepareHelper(unit.module.linker), [target, init]), node));
}

const unlessMadeBy = (target: Expr, owner: Expr, stmt: Stmt, node: TS.Node): Stmt[] =>
  branch(text("read", member(target, ".constructor"), " !== ", owner), [stmt], [], node);

const unlessInstance = (target: Expr, owner: Expr, stmt: Stmt, node: TS.Node): Stmt[] =>
  branch(not(text("read", target, " instanceof ", owner)), [stmt], [], node);

function refusing(scope: Scope, own: Layout, node: TS.Node): Stmt {
  const error = scope.unit.module.linker.global("TypeError", siteOf(scope, node));
  const message = `The target is no ${nameOf(scope.project, own)}, and can't gain that class's hidden fields.`;
  return { kind: "exit", keyword: "throw", value: primary("none", "new ", error, `(${quoted(message)})`), node };
}
