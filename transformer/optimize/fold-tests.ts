// Settles the tests of a variable that is only ever given primitives, as the fields of a frame value often are.
//
//   sum_x = a.x + b.x;                  ->   sum_x = a.x + b.x;
//   if (sum_x === void 0) … else use;        use;
import { outcomeForPrimitive, primitiveIn } from "../ir/build.js";
import type { Expr, Stmt, Variable } from "../ir/nodes.js";
import { mapExprs, mapOperands, rewrite, visitStmts } from "../ir/traverse.js";
import { either, type Primitive } from "../model/primitives.js";
import { addTo } from "../project.js";

/** The body has no `allocate` or `loan` left. It is returned itself if nothing changes. */
export function foldTests(body: readonly Stmt[]): readonly Stmt[] {
  let primitiveHeld: Held | undefined;
  let definedHeld: Held | undefined;
  const fold = (expr: Expr): Expr => {
    if (expr.kind !== "test" || expr.operand.kind !== "variable") return mapOperands(expr, fold);
    // To a test for `undefined`, a value that has had its default is as good as a primitive.
    const held =
      expr.test === "undefined"
        ? (definedHeld ??= primitivesAssigned(body, (each) => (each.isDefaulted ? "defined" : each.primitive)))
        : (primitiveHeld ??= primitivesAssigned(body, (each) => each.primitive));
    return outcomeForPrimitive(expr.test, held(expr.operand.variable)) ?? expr;
  };
  return rewrite(body, (stmt) => mapExprs(stmt, fold));
}

type Held = (variable: Variable) => Primitive | undefined;

/** `given` is what a variable says of itself. */
function primitivesAssigned(body: readonly Stmt[], given: Held): Held {
  const values = new Map<Variable, Expr[]>();
  visitStmts(body, (stmt) => {
    if (stmt.kind === "assign" && !stmt.isFiller && !stmt.target.isPinned) addTo(values, stmt.target, stmt.value);
  });
  const known = new Map<Variable, Primitive | undefined>();
  const held = (variable: Variable): Primitive | undefined => {
    if (known.has(variable)) return known.get(variable);
    // Variables that are given each other's values stay unknown.
    known.set(variable, given(variable));
    const assigned = values.get(variable)?.map((value) => primitiveIn(value, held));
    known.set(variable, given(variable) ?? assigned?.reduce(either));
    return known.get(variable);
  };
  return held;
}
