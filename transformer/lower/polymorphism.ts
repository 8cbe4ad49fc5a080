// Copies a value with its class, where its type doesn't fix one.
//
//   place(shape, other)   ->   placing$become(shape, other);     unless both are plain
import type { ts as TS } from "ts-morph";
import { branch, call, logic, member, primary, run, test, text, UNDEFINED } from "../ir/build.js";
import type { Expr, Question, Stmt } from "../ir/nodes.js";
import { becomeHelper, getterHelper, isPlainHelper, isUnlikeHelper } from "../link/class-helpers.js";
import { isScopedKey } from "../model/keys.js";
import { fieldOf, type Layout, mayBeNumber } from "../model/layouts.js";
import { keysThatMayBeGetters, plainLayout } from "../model/polymorphism.js";
import { quoted } from "../text/code.js";
import { adopting } from "./class-changes.js";
import { classAtHand, copyFields, copyKnown, overwriting } from "./copies.js";
import { lowerEitherWay } from "./expressions.js";
import { expectCopyable } from "./ownership.js";
import { type Scope, siteOf } from "./scope.js";
import { isInFrameAs, partFor } from "./untyped-parts.js";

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

/** A type parameter may stand for a union of classes. Otherwise the target keeps its class, and `byKey` fills it. */
export function copyingGeneric(scope: Scope, target: Expr, source: Expr, byKey: Stmt, node: TS.Node): Stmt[] {
  const { linker } = scope.unit.module;
  const isUnlike = text("read", call(isUnlikeHelper(linker), [target, source]));
  const fromReal = branch(isUnlike, [run(call(becomeHelper(linker, []), [target, source]), node)], [byKey], node);
  return branch(test(IS_LITERAL_IN_FRAME, source), [byKey], fromReal, node);
}

const IS_LITERAL_IN_FRAME: Question = { answer: ({ kind }) => kind !== "class", effect: "none" };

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
