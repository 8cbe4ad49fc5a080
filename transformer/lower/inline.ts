// Writes a function's body out in its caller.
//
//   use(v.scale(2))   ->   scale: { r = allocate { x: v.x * 2, … }; break scale; }  use(r)
import type { ts as TS } from "ts-morph";
import { assign, isStable, read, UNDEFINED } from "../ir/build.js";
import type { Expr, Label } from "../ir/nodes.js";
import { endsAbruptly } from "../ir/traverse.js";
import { BUDGET, sizeOf } from "../model/inlinable.js";
import { isReassigned, variableOf } from "../model/symbols.js";
import { fact } from "../project.js";
import { boundNames, containsOwn, type FunctionNode, returnedExpressions, valueParameters } from "../syntax.js";

import { bind, withDefault } from "./assignments.js";
import { allocate } from "./copies.js";
import { lower, resultVariable } from "./expressions.js";
import { createScope, mayBeInFrame, type Scope, siteOf, Unreachable, type Want } from "./scope.js";
import { arrayShape } from "./shapes.js";
import { lowerStatements } from "./statements.js";
import { prepare } from "./prepare.js";

/** Takes a callee's size from the budget, if there is room and the call isn't recursive. */
export function affords(scope: Scope, call: TS.Node, owners: readonly TS.Node[]): boolean {
  const { unit, project } = scope;
  const size = owners.reduce((sum, owner) => sum + sizeOf(project, owner), 0);
  const mayOverdraw = project.ts.isNewExpression(call) && size <= BUDGET.smallCallee;
  if (size > unit.fuel && scope.parent) unit.starved.add(siteOf(scope, call));
  if (unit.blocked.has(call) || scope.trail.length >= BUDGET.depth) return false;
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent)
    if (owners.includes(outer.owner)) return false;
  return unit.spend(size, mayOverdraw);
}

/** Keeps what `lowerInlined` emits, unless it needs something that is out of reach. */
export function attempt<Result>(scope: Scope, lowerInlined: () => Result): Result | undefined {
  const count = scope.children.length;
  try {
    const [stmts, result] = scope.unit.capture(lowerInlined);
    scope.unit.emit(...stmts);
    return result;
  } catch (error) {
    if (!(error instanceof Unreachable)) throw error;
    scope.children.length = count;
    return undefined;
  }
}

export function enter(caller: Scope, owner: TS.Node, call: TS.Node, self: Expr | undefined): Scope {
  const scope = createScope(caller.unit, owner, caller, call);
  scope.self = self;
  caller.children.push(scope);
  return scope;
}

/** The arguments are stable. */
export function bindParameters(scope: Scope, fn: FunctionNode, args: readonly Expr[]): void {
  const { project } = scope;
  const { ts } = project;
  const parameters = valueParameters(ts, fn);
  const framed = parameters.filter(
    ({ dotDotDotToken }, index) => dotDotDotToken || mayBeInFrame(args[index] ?? UNDEFINED),
  );
  prepare(
    scope,
    framed.flatMap(({ name }) => boundNames(ts, name)),
  );
  for (const [index, parameter] of parameters.entries()) {
    const { name } = parameter;
    const rest = args.slice(index);
    const value = parameter.dotDotDotToken
      ? restArray(scope, rest, parameter)
      : withDefault(scope, rest[0] ?? UNDEFINED, parameter);
    const symbol = ts.isIdentifier(name) && !isReassigned(project, name) ? variableOf(project, name) : undefined;
    if (symbol && isStable(value) && mayBeInFrame(value) === scope.tracked.has(symbol))
      scope.bindings.set(symbol, value);
    else bind(scope, name, symbol ? "const" : "let", value);
  }
}

function restArray(scope: Scope, values: readonly Expr[], node: TS.Node): Expr {
  return allocate(scope, arrayShape(scope.unit, values.length), values, node, "rest");
}

export function inlineFunction(
  caller: Scope,
  call: TS.Node,
  fn: FunctionNode,
  self: Expr | undefined,
  args: readonly Expr[],
  want: Want,
): Expr {
  const { unit, project } = caller;
  const { ts } = project;
  const scope = enter(caller, fn, call, self);
  const hint = want.hint ?? "result";
  const label: Label = { hint };
  const result = resultVariable(
    hint,
    want.frame === true || args.some(mayBeInFrame) || mayBeInFrame(self ?? UNDEFINED),
  );
  scope.onReturn = (value, node) =>
    unit.emit(assign(result, value ? lower(scope, value, want) : UNDEFINED, node), {
      kind: "jump",
      keyword: "break",
      label,
    });
  bindParameters(scope, fn, args);

  const statements = fn.body && ts.isBlock(fn.body) ? fn.body.statements : [];
  const only = soleResult(project, fn);
  if (only) {
    lowerStatements(scope, statements.slice(0, -1));
    return lower(scope, only, want);
  }
  const body = unit.block(() => lowerStatements(scope, statements));
  unit.emit({ kind: "block", label, body: endsAbruptly(body) ? body : [...body, assign(result, UNDEFINED)] });
  return read(result, call);
}

/** What a function returns, if it only does so at its very end. */
const soleResult = fact(({ ts }, fn: FunctionNode): TS.Expression | undefined => {
  const last = fn.body && ts.isBlock(fn.body) ? fn.body.statements.at(-1) : undefined;
  const [only, other] = returnedExpressions(ts, fn);
  const hasBareReturn = containsOwn(ts, fn, (node) => ts.isReturnStatement(node) && !node.expression);
  return !other && !hasBareReturn && (!last || only?.parent === last) ? only : undefined;
});
