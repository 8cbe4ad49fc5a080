// Lowers a function's own body: as it is, as an init half, or as the half that passes old objects on.
import type { ts as TS } from "ts-morph";
import { assign, branch, operand, primary, read, run, test, text, UNDEFINED } from "../ir/build.js";
import type { Expr, Label, Question, Stmt } from "../ir/nodes.js";
import { endsAbruptly } from "../ir/traverse.js";
import {
  isAsyncConstruction,
  isConstruction,
  isThenable,
  operandBuilt,
  resultType,
  returnedBy,
} from "../model/constructions.js";
import { buildsDirectly, runsAfterReturn, slotValues } from "../model/direct.js";
import { isHereTarget } from "../model/here.js";
import { isList, isNullable, isUntyped, type Layout, layoutOf } from "../model/layouts.js";
import { keyOrder } from "../model/literals.js";
import { isOwner, owns } from "../model/ownership.js";
import { isPolymorphic } from "../model/polymorphism.js";
import { typeAt } from "../model/symbols.js";
import type { Project } from "../project.js";
import { type FunctionNode, isAsync, isNullish, outcomes } from "../syntax.js";
import { trackedVariable } from "./assignments.js";
import { openBox } from "./boxes.js";
import { copy, copyUnlessNullish, siteFor } from "./copies.js";
import { lower, resultVariable } from "./expressions.js";
import { declareHere } from "./intrinsics.js";
import { clearBeyond, givesOnly } from "./leftovers.js";
import { expectVacant, guarded, runtime } from "./ownership.js";
import { lowerInto } from "./placing.js";
import type { Destination, Scope } from "./scope.js";
import { shapeOf, uninit } from "./shapes.js";
import { declareUsedEarly, lowerStatements } from "./statements.js";
import { prepare } from "./prepare.js";

const returning = (value: Expr | undefined, node?: TS.Node): Stmt => ({ kind: "exit", keyword: "return", value, node });

/** `start` runs once the scope knows its variables, before the body. */
export function lowerBody(scope: Scope, fn: FunctionNode, start?: () => void): void {
  const { ts } = scope.project;
  prepare(scope);
  for (const { name } of fn.parameters) {
    const variable = trackedVariable(scope, name);
    if (variable) scope.unit.emit(assign(variable, primary("none", name.getText()), name));
  }
  if (fn.body && ts.isBlock(fn.body)) declareUsedEarly(scope, fn.body);
  start?.();
  if (!fn.body) return;
  if (ts.isBlock(fn.body)) lowerStatements(scope, fn.body.statements, fn.body.getLastToken());
  else if (scope.onReturn) scope.onReturn(fn.body, fn.body);
  else scope.unit.emit(returning(lower(scope, fn.body), fn.body));
}

/** Has every `return` hand its value to `deliver`, as the last thing that the function does. */
function lowerDelivering(scope: Scope, fn: FunctionNode, deliver: (value: Expr, node: TS.Node) => void): void {
  const { unit } = scope;
  const valueOf = (node: TS.Expression | undefined): Expr =>
    node ? lower(scope, node, { frame: true, hint: "result" }) : UNDEFINED;
  if (!runsAfterReturn(scope.project, fn)) {
    scope.onReturn = (value, node) => deliver(unit.keep(valueOf(value), "result", node), node);
    return lowerBody(scope, fn);
  }
  const result = resultVariable("result", true);
  const label: Label = { hint: "build" };
  scope.onReturn = (value, node) =>
    unit.emit(assign(result, valueOf(value), node), { kind: "jump", keyword: "break", label });
  const body = unit.block(() => lowerBody(scope, fn));
  unit.emit({ kind: "block", label, isScope: true, body: endsAbruptly(body) ? body : [...body, returning(undefined)] });
  deliver(read(result), fn);
}

export function lowerInit(scope: Scope, fn: FunctionNode, slot: Expr, layout: Layout): void {
  const { project, unit } = scope;
  const isAwaited = isAsync(project.ts, fn);
  expectVacant(scope, slot, layout, isAwaited, fn);
  if (!isAwaited) return lowerFilling(scope, fn, { target: slot, layout });
  const life = unit.keep(runtime(scope, "lifeOf", slot), "life");
  const turn = unit.keep(primary("any", "(", life, ".turn = {})"), "turn");
  const handOver: Stmt = { kind: "store", object: life, key: "turn", value: UNDEFINED };
  const body = unit.block(() => lowerFilling(scope, fn, { target: slot, layout, handOver }));
  // An async init that this one has returned may have the turn by now.
  unit.emit({ kind: "try", body, finalizer: branch(text("read", life, ".turn === ", turn), [handOver]) });
}

/** The ordinary body of a function that needs its object before it has built it. */
export function lowerWithOwnSlot(scope: Scope, fn: FunctionNode, layout: Layout): void {
  const { project, unit } = scope;
  const order = keyOrder(project, returnedBy(project, fn).values);
  unit.isChanged = true;
  const target = unit.keep(uninit(siteFor(scope, fn.parent), layout, order), "slot", fn);
  lowerFilling(scope, fn, { target, layout, passesOn: true, isNew: true });
}

function lowerFilling(scope: Scope, fn: FunctionNode, destination: Destination): void {
  const { project, unit } = scope;
  const { ts } = project;
  const { target: slot } = destination;
  const layout = destination.layout as Layout;
  const deliver = (value: Expr, node: TS.Node): void => {
    const settled = isAsync(ts, fn) ? text("any", "await ", operand(value)) : value;
    unit.emit(returning(copyUnlessNullish(scope, slot, settled, layout, node), node));
  };
  scope.framesLiterals = true;
  if (!buildsDirectly(project, fn) && runsAfterReturn(scope.project, fn)) return lowerDelivering(scope, fn, deliver);

  const early = slotValues(project, fn);
  scope.slotValues = new Map(early.map((value) => [value, { ...destination, passesOn: false }]));
  declareHere(scope, fn, slot);
  if (layout.inner && fn.body && isHereTarget(project, fn.body))
    declareHere(scope, fn.body, openBox(scope, slot, layout.inner, fn));
  // A promise that is returned is awaited last, outside the body's own `try` blocks.
  const promised = resultVariable("promised", false);
  const label: Label = { hint: "build" };
  let isPromised = false;
  scope.onReturn = (value, node) => {
    if (value && !destination.passesOn && isAsync(ts, fn) && mayBeOtherPromise(project, value)) {
      isPromised = true;
      return unit.emit(assign(promised, lower(scope, value), node), { kind: "jump", keyword: "break", label });
    }
    const result = value ? lowerResult(scope, fn, value, destination) : UNDEFINED;
    const mayAbandon =
      early.length > 0 &&
      isOwner(project, layout) &&
      !destination.passesOn &&
      isNullable(project, resultType(project, fn));
    if (!mayAbandon) return unit.emit(returning(value && result, node));
    const kept = unit.keep(result, "result", node);
    const dropping = isAsync(ts, fn)
      ? text("any", "await ", runtime(scope, "drop", slot, "true"))
      : runtime(scope, "drop", slot);
    unit.emit(...branch(test("nullish", kept), [run(dropping, node)]), returning(kept, node));
  };
  const body = unit.block(() => {
    const own = unit.block(() => lowerBody(scope, fn));
    if (!isPromised) return unit.emit(...own);
    unit.emit({ kind: "block", label, isScope: true, body: endsAbruptly(own) ? own : [...own, returning(undefined)] });
    deliver(read(promised), fn);
  });
  // The value may be complete before the function is.
  const mayFailLate = owns(project, layout) && (early.length > 0 || runsAfterReturn(scope.project, fn));
  const whole = layout.kind === "box" ? primary("none", "[", slot, "]") : slot;
  if (mayFailLate && isList(layout)) unit.emit(run(runtime(scope, "vacant", slot)));
  unit.emit(...(mayFailLate ? [guarded(scope, fn, whole, body)] : body));
}

/** The slot of a function that builds a class may be any value of its result's type, with optional fields of its own. */
function lowerResult(scope: Scope, fn: FunctionNode, value: TS.Expression, destination: Destination): Expr {
  const { project } = scope;
  const filled = lowerInto(scope, value, destination);
  const { layout: own, isNew } = destination;
  const declared = own?.kind === "class" && !isNew ? layoutOf(project, resultType(project, fn)) : undefined;
  if (!own || declared?.kind !== "object" || isPolymorphic(project, declared)) return filled;
  // A callback or a passed object may set any field that its type has.
  const isExact = (each: TS.Expression): boolean =>
    isConstruction(project, each) && !operandBuilt(project, each)
      ? !isAsyncConstruction(project, each) && givesOnly(project, each, own)
      : isNullish(project.ts, each) || layoutOf(project, typeAt(project, each))?.classNode === own.classNode;
  return returnedBy(project, fn).values.every(isExact) ? clearBeyond(scope, value, filled, own, declared) : filled;
}

/** Whether a returned value may be a promise that is not an init half's. */
function mayBeOtherPromise(project: Project, value: TS.Expression): boolean {
  return outcomes(project.ts, value).some((node) => {
    if (isConstruction(project, node) || project.ts.isAwaitExpression(node)) return false;
    const type = typeAt(project, node);
    return isUntyped(project, type) || isThenable(project, type);
  });
}

export function lowerPassingOn(scope: Scope, fn: FunctionNode, slot: Expr, layout: Layout): void {
  const { unit } = scope;
  const own = shapeOf(unit, layout);
  // An inlined helper may give a frame value of another class, or with other keys.
  const isNew: Question = { answer: (shape) => shape === own, effect: "none" };
  scope.framesLiterals = true;
  lowerDelivering(scope, fn, (value, node) => {
    const filling = unit.block(() => copy(scope, slot, value, layout, node));
    unit.emit(...branch(test(isNew, value), [...filling, returning(slot, node)], [returning(value, node)], node));
  });
}
