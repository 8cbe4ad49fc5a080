// Lowers optional chains. Each `?.` becomes a jump out of a block.
//
//   a?.scale(2).x   ->   x = undefined; chain: { if (a == null) break chain; x = a.x * 2; }
import type { ts as TS } from "ts-morph";
import { assign, branch, read, test } from "../ir/build.js";
import type { Expr, Label } from "../ir/nodes.js";
import { type Access, continuesChain, unwrap } from "../syntax.js";
import { lower, lowerLink, resultVariable } from "./expressions.js";
import { hintOf } from "./operands.js";
import { mayBeInFrame, type Scope, type Want } from "./scope.js";

/** `skipped` is the value if a `?.` ends the chain early. */
export function lowerChain(
  scope: Scope,
  node: TS.Expression,
  hint: string | undefined,
  skipped: Expr,
  lowerLinks: () => Expr,
): Expr {
  const { unit, chainExit } = scope;
  const label: Label = (scope.chainExit = { hint: "chain" });
  const [stmts, value] = unit.capture(lowerLinks);
  scope.chainExit = chainExit;
  const result = resultVariable(hint ?? hintOf(scope, node), mayBeInFrame(value));
  unit.emit(assign(result, skipped, node), { kind: "block", label, body: [...stmts, assign(result, value, node)] });
  return read(result, node);
}

/** The object of an access or a call. A `?.` after it becomes a jump out of the chain. */
export function lowerObject(scope: Scope, link: Access | TS.CallExpression, want: Want): Expr {
  const { ts } = scope.project;
  const inner = unwrap(ts, link.expression);
  // An earlier `?.` in the same chain must skip this link too.
  const isLinked = ts.isOptionalChain(link) && ts.isOptionalChain(inner) && continuesChain(ts, inner);
  const object = isLinked ? lowerLink(scope, inner, want) : lower(scope, inner, want);
  return link.questionDotToken ? unlessNullish(scope, object, link.expression) : object;
}

export function unlessNullish(scope: Scope, value: Expr, node: TS.Node): Expr {
  const kept = scope.unit.keep(value, hintOf(scope, node), node);
  scope.unit.emit(
    ...branch(test("nullish", kept), [{ kind: "jump", keyword: "break", label: scope.chainExit as Label }], [], node),
  );
  return kept;
}
