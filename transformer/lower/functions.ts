// Lowers a function's own body: as it is, as an init half, or as the half that passes old objects on.
import type { ts as TS } from "ts-morph";
import { assign, branch, primary, read, test, UNDEFINED } from "../ir/build.js";
import type { Expr, Label, Stmt } from "../ir/nodes.js";
import { endsAbruptly } from "../ir/traverse.js";
import { buildsDirectly, resultLocal } from "../model/direct.js";
import type { Layout } from "../model/layouts.js";
import { variableOf } from "../model/symbols.js";
import { containsOwn, type FunctionNode, isUsing, outcomes } from "../syntax.js";
import { trackedVariable } from "./assignments.js";
import { copy, copyUnlessNullish } from "./copies.js";
import { lower, resultVariable } from "./expressions.js";
import { lowerInto } from "./placing.js";
import type { Scope } from "./scope.js";
import { lowerStatements } from "./statements.js";
import { prepare } from "./tracking.js";

const returning = (value: Expr | undefined, node?: TS.Node): Stmt => ({ kind: "exit", keyword: "return", value, node });

/** `start` runs once the scope knows its variables, before the body. */
export function lowerBody(scope: Scope, fn: FunctionNode, start?: () => void): void {
  const { ts } = scope.project;
  prepare(scope);
  for (const { name } of fn.parameters) {
    const variable = trackedVariable(scope, name);
    if (variable) scope.unit.emit(assign(variable, primary("none", name.getText()), name));
  }
  start?.();
  if (!fn.body) return;
  if (ts.isBlock(fn.body)) lowerStatements(scope, fn.body.statements, fn.body.getLastToken());
  else if (scope.onReturn) scope.onReturn(fn.body, fn.body);
  else scope.unit.emit(returning(lower(scope, fn.body), fn.body));
}

/** Whether some of the user's code may still run, or throw, once a `return` has its value. */
function runsAfterReturn({ project }: Scope, fn: FunctionNode): boolean {
  const { ts, checker } = project;
  const closesIterator = (node: TS.Node): boolean =>
    ts.isForOfStatement(node) && !checker.isArrayLikeType(checker.getTypeAtLocation(node.expression));
  return containsOwn(
    ts,
    fn,
    (node) => (ts.isTryStatement(node) && node.finallyBlock !== undefined) || isUsing(ts, node) || closesIterator(node),
  );
}

/** Has every `return` hand its value to `deliver`, as the last thing that the function does. */
function lowerDelivering(scope: Scope, fn: FunctionNode, deliver: (value: Expr, node: TS.Node) => void): void {
  const { unit } = scope;
  const valueOf = (node: TS.Expression | undefined): Expr =>
    node ? lower(scope, node, { frame: true, hint: "result" }) : UNDEFINED;
  if (!runsAfterReturn(scope, fn)) {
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
  const { ts } = project;
  const destination = { target: slot, layout };
  const isDirect = buildsDirectly(project, fn);
  scope.framesLiterals = true;
  if (!isDirect && runsAfterReturn(scope, fn)) {
    return lowerDelivering(scope, fn, (value, node) =>
      unit.emit(returning(copyUnlessNullish(scope, slot, value, layout, node), node)),
    );
  }
  const local = isDirect ? resultLocal(project, fn) : undefined;
  if (local) scope.slotLocal = { node: local, destination };
  const isSlot = (value: TS.Expression): boolean =>
    ts.isIdentifier(value) && variableOf(project, value)?.valueDeclaration === local;
  scope.onReturn = (value, node) => {
    const isBuilt = value && local && outcomes(ts, value).every(isSlot);
    unit.emit(returning(value && (isBuilt ? lower(scope, value) : lowerInto(scope, value, destination)), node));
  };
  lowerBody(scope, fn);
}

export function lowerPassingOn(scope: Scope, fn: FunctionNode, slot: Expr, layout: Layout): void {
  const { unit } = scope;
  scope.framesLiterals = true;
  lowerDelivering(scope, fn, (value, node) => {
    const filling = unit.block(() => copy(scope, slot, value, layout, node));
    unit.emit(...branch(test("inFrame", value), [...filling, returning(slot, node)], [returning(value, node)], node));
  });
}
