// Evaluates the receiver and arguments of a call whose callee is known.
import type { ts as TS } from "ts-morph";
import { load, run } from "../ir/build.js";
import type { Expr, Stmt, Variable } from "../ir/nodes.js";
import { bodiesOf, effectOf, exprsOf } from "../ir/traverse.js";
import type { Callee } from "../model/callees.js";
import { readsReceiverFirst } from "../model/inlinable.js";
import { isScopedKey, keyOfAccess } from "../model/keys.js";
import { type Access, type FunctionNode, isAccess, isStatic, unwrap, valueParameters } from "../syntax.js";
import { lowerObject } from "./chains.js";
import { lower } from "./expressions.js";
import { hintOf } from "./operands.js";
import type { Scope } from "./scope.js";

/** A call's receiver and arguments, evaluated in order and stable. */
export interface Inputs {
  readonly self: Expr | undefined;
  readonly args: readonly Expr[];
}

export function lowerInputs(scope: Scope, node: TS.CallExpression | Access, callee: Callee): Inputs {
  const { project, unit } = scope;
  const { ts } = project;
  const name = isAccess(ts, node) ? node : unwrap(ts, node.expression);
  const { receiver } = callee;
  const lowerOwn = (): Expr[] => (isAccess(ts, node) ? [] : lowerArguments(scope, node, callee.node));
  if (!receiver || !isAccess(ts, name)) return { self: undefined, args: lowerOwn() };

  const self = unit.keep(lowerObject(scope, name, { frame: true }), hintOf(scope, receiver), receiver);
  const [stmts, args] = unit.capture(lowerOwn);
  // The method is looked up before its arguments run, which throws if there is no receiver.
  const exists = name.questionDotToken || receiver.kind === ts.SyntaxKind.ThisKeyword || isStatic(ts, callee.node);
  if (!exists && !(isCalm(stmts) && readsReceiverFirst(project, callee.node))) {
    const key = node === name ? undefined : keyOfAccess(project, name);
    const probe = load(self, key === undefined || isScopedKey(key) ? "constructor" : key, { isProbe: true });
    unit.emit(run(probe, name));
  }
  unit.emit(...stmts);
  return { self, args };
}

/** With an `owner`, the variables are named as the parts of that. */
export function lowerArguments(
  scope: Scope,
  node: TS.CallExpression | TS.NewExpression,
  fn: FunctionNode | undefined,
  owner?: Variable,
): Expr[] {
  const { ts } = scope.project;
  const parameters = fn ? valueParameters(ts, fn) : [];
  return (node.arguments ?? []).map((argument, index) => {
    const parameter = !owner && ts.isIdentifier(argument) ? undefined : parameters[index];
    const hint = hintOf(scope, parameter?.name ?? argument);
    return scope.unit.keep(lower(scope, argument, { frame: true }), hint, argument, owner);
  });
}

/** Whether statements change nothing that was there before them. */
export function isCalm(stmts: readonly Stmt[], fresh = new Set<Variable>()): boolean {
  return stmts.every((stmt) => {
    const isOwnStore = stmt.kind === "store" && stmt.object.kind === "variable" && fresh.has(stmt.object.variable);
    if (stmt.kind === "allocate") fresh.add(stmt.target);
    const isSimple = ["assign", "allocate", "run", "if", "block", "jump"].includes(stmt.kind) || isOwnStore;
    return (
      isSimple &&
      exprsOf(stmt).every((expr) => effectOf(expr) !== "any") &&
      bodiesOf(stmt).every((body) => isCalm(body, fresh))
    );
  });
}
