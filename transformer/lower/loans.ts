// Calls a function that isn't inlined without allocating for it.
//
// An argument that it only reads is lent: a spare object holds the fields for the length of the call.
// A marked function's result is built in a spare slot, and read into the frame before any other code can run.
import type { ts as TS } from "ts-morph";
import { assign, branch, call, constant, load, primary, read, run, text, TRUE, UNDEFINED } from "../ir/build.js";
import type { Expr, Loan, Shape, Stmt, Variable } from "../ir/nodes.js";
import type { Callee } from "../model/callees.js";
import { alwaysBuilds, resultLayout, returnsFresh, traitsOf } from "../model/constructions.js";
import { gettersAllowLoan, keysNotOnlyRead } from "../model/exposed-parts.js";
import { exposesResult } from "../model/exposure.js";
import { hasPassingHalf } from "../model/halves.js";
import { BUDGET } from "../model/inlinable.js";
import { classLayout, hasEmbedded, isPrimitive, isSealed, type Layout, placeholderOf } from "../model/layouts.js";
import { hasLayoutKeys } from "../model/literals.js";
import { INIT, INTO } from "../model/names.js";
import { typeAt } from "../model/symbols.js";
import { deepUsesOf, type Holder, type Use, usesOf } from "../model/usage.js";
import { isAllFields } from "../model/unnamed-keys.js";
import type { Project } from "../project.js";
import { type FunctionNode, unwrap, valueParameters } from "../syntax.js";
import { clone } from "./copies.js";
import { resultVariable } from "./expressions.js";
import { halfOf } from "./halves.js";
import type { Inputs } from "./inputs.js";
import { hintOf } from "./operands.js";
import { invoke } from "./plain-calls.js";
import { mayBeInFrame, record, type Scope } from "./scope.js";
import { resultSpares } from "./shapes.js";

/** `copiesResult` says that an argument which the callee returns is copied, and so not kept. */
export function callWithLoans(
  scope: Scope,
  node: TS.Node,
  callee: Callee,
  inputs: Inputs,
  copiesResult: boolean,
  make: (inputs: Inputs) => Expr,
): Expr {
  const { project, unit } = scope;
  const parameters = valueParameters(project.ts, callee.node);
  const onlyReads = (uses: ReadonlySet<Use>, canReturn: boolean): boolean =>
    !uses.has("escapes") && !uses.has("writes") && (canReturn || !uses.has(callee.node));
  const loans: Pick<Loan, "source" | "target" | "isDeep" | "exposed" | "accepts">[] = [];
  const lends = [inputs.self, ...inputs.args].some((value) => value && mayBeInFrame(value));
  const pass = (value: Expr, holder: Holder | undefined): Expr => {
    // A variable that isn't tracked may still be another name for a frame value, as the result of `place` is.
    const isObject = !holder || !project.ts.isParameter(holder) || !isPrimitive(project, typeAt(project, holder));
    const mayAlias = lends && isObject && value.kind === "variable" && !value.variable.isPinned;
    if (!mayBeInFrame(value) && !mayAlias) return value;
    const hint = value.kind === "variable" ? value.variable.hint : "value";
    // It escapes before anything is lent, in case it is one of those. A primitive's uses aren't followed.
    if (!holder || !isObject || !mayBeInFrame(value) || !onlyReads(usesOf(project, holder), copiesResult))
      return unit.keep(primary("none", value), hint, node);
    const target: Variable = { hint, isFixed: true };
    const isDeep = onlyReads(deepUsesOf(project, holder), false);
    const accepts = ({ classNode }: Shape): boolean =>
      !classNode || gettersAllowLoan(project, holder, classLayout(project, classNode), isDeep);
    loans.push({ source: value, target, isDeep, exposed: keysNotOnlyRead(project, holder), accepts });
    return read(target);
  };
  const self = inputs.self && pass(inputs.self, callee.node);
  const value = make({ self, args: inputs.args.map((argument, index) => pass(argument, parameters[index])) });
  if (loans.length === 0) return value;
  unit.isChanged = true;
  const result = resultVariable(hintOf(scope, node), false);
  // A shallow loan makes the objects in its fields real, which the others must know before they are made.
  const ordered = loans.toSorted((a, b) => Number(b.isDeep) - Number(a.isDeep));
  unit.emit(
    ...ordered.reduce((body, loan): Stmt[] => [{ kind: "loan", ...loan, body, node }], [assign(result, value, node)]),
  );
  return read(result, node);
}

/** Whether a slot holds all that there is to know of a value, so that a copy of it is the value. */
function isExact(project: Project, layout: Layout): boolean {
  if (layout.kind !== "class" && layout.kind !== "object" && layout.kind !== "tuple") return false;
  const hasEveryKey =
    layout.kind === "class" ? isAllFields(project, layout) : layout.fields.every((field) => !field.isOptional);
  return (
    hasEveryKey && !isSealed(layout) && layout.fields.every(({ embedded }) => !embedded || isExact(project, embedded))
  );
}

/** Whether a copy by the layout can stand for each new object that a function returns. */
function isLikeItsCopy(project: Project, fn: FunctionNode, layout: Layout): boolean {
  // The passing half gives a real object back as it is, but copies one of which only a part has escaped.
  const isExposed = (returnsFresh(project, fn) || hasEmbedded(layout)) && exposesResult(project, fn);
  return hasLayoutKeys(project, fn) && !traitsOf(project, fn).has("unmarked") && !isExposed;
}

export function callForFrame(
  scope: Scope,
  node: TS.CallExpression,
  callee: Callee,
  inputs: Inputs,
  hint: string,
): Expr | undefined {
  const { project, unit } = scope;
  const layout = resultLayout(project, callee.node);
  const isAllowed = layout && isExact(project, layout) && !unit.blocked.has(node.expression);
  const spares =
    isAllowed && isLikeItsCopy(project, callee.node, layout) ? resultSpares(unit.module, layout) : undefined;
  const suffix = returnsFresh(project, callee.node) ? INIT : INTO;
  const half = (self: Expr | undefined): Expr | undefined =>
    halfOf(scope, unwrap(project.ts, node.expression), suffix, () => self ?? UNDEFINED);
  const hasHalf = callee.marked && (suffix === INIT || hasPassingHalf(project, callee.marked));
  if (!layout || !spares || !hasHalf || !half(inputs.self) || !unit.spend(BUDGET.borrowing, true)) return undefined;
  record(scope, node, "borrowed");

  const spare = unit.keep(call(spares.borrow, []), "spare", node);
  const returned = unit.keep(
    callWithLoans(scope, node, callee, inputs, false, ({ self, args }) =>
      invoke(node, half(self) as Expr, [spare, ...args]),
    ),
    "returned",
    node,
  );
  const result = resultVariable(hint, true);
  const reading = unit.block(() => {
    unit.emit(assign(result, clone(scope, spare, layout, node, hint, node.expression), node));
    forgetReferences(scope, spare, layout);
  });
  const isFilled =
    suffix === INIT && alwaysBuilds(project, callee.node) ? TRUE : text("none", returned, " === ", spare);
  unit.emit(...branch(isFilled, reading, [assign(result, returned, node)], node));
  unit.emit(run(call(spares.giveBack, [spare]), node));
  return read(result, node);
}

function forgetReferences(scope: Scope, object: Expr, layout: Layout): void {
  const { project, unit } = scope;
  for (const field of layout.fields) {
    const { key, type, embedded } = field;
    if (embedded) forgetReferences(scope, load(object, key), embedded);
    else if (!isPrimitive(project, type))
      unit.emit({ kind: "store", object, key, value: constant(placeholderOf(project, field)) });
  }
}
