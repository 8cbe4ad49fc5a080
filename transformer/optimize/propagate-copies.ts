// Replaces a variable that only ever names another one, or a constant.
//
//   const o = span;      ->   use(span.x);
//   use(o.x);
//
// It goes only if all its uses do. Half of them would leave one frame value with two live names.
import { operand, read } from "../ir/build.js";
import type { Expr, Stmt, Variable } from "../ir/nodes.js";
import { exprsOf, mapExprs, mapOperands, readsIn, rewrite, visitStmts, writtenBy } from "../ir/traverse.js";
import { buildFlow, solveForward, solveLiveness } from "./flow.js";

type Available = ReadonlySet<Variable>;

/** Returns the body itself if nothing changes. */
export function propagateCopies(body: readonly Stmt[]): readonly Stmt[] {
  const copies = findCopies(body);
  if (copies.size === 0) return body;
  const sourceOf = (variable: Variable): Variable | undefined => {
    const value = copies.get(variable);
    return value?.kind === "variable" ? value.variable : undefined;
  };

  const flow = buildFlow(body);
  const live = solveLiveness(flow);
  const states = solveForward<Available>(flow, {
    start: new Set(),
    transfer({ stmt, index }, available) {
      const written = stmt && writtenBy(stmt);
      if (!written) return available;
      const kept = [...available].filter((copy) => sourceOf(copy) !== written && live.after[index]?.has(copy));
      return new Set(copies.has(written) ? [...kept, written] : kept);
    },
    join(known, more) {
      const common = [...(known ?? more)].filter((copy) => more.has(copy));
      return common.length === known?.size ? known : new Set(common);
    },
  });
  for (const { stmt, index } of flow.nodes) {
    for (const { variable } of readsIn(stmt ? exprsOf(stmt) : [])) {
      if (states[index] && !states[index].has(variable)) copies.delete(variable);
    }
  }
  // A copy of a copy waits for the next round, when it is known whether the original still holds its value.
  const ready = new Map([...copies].filter(([variable]) => !copies.has(sourceOf(variable) as Variable)));
  if (ready.size === 0) return body;

  const replace = (expr: Expr): Expr => {
    if (expr.kind !== "variable") return mapOperands(expr, expr.kind === "text" ? replaceInText : replace);
    const value = ready.get(expr.variable) ?? expr;
    return value.kind === "variable" ? read(value.variable, expr.node) : value;
  };
  const replaceInText = (expr: Expr): Expr => (expr.kind === "variable" ? operand(replace(expr)) : replace(expr));
  return rewrite(body, (stmt) => (stmt.kind === "assign" && ready.has(stmt.target) ? [] : [mapExprs(stmt, replace)]));
}

/** The variables that are written once, with another's value or a constant. */
function findCopies(body: readonly Stmt[]): Map<Variable, Expr> {
  const written = new Set<Variable>();
  const copies = new Map<Variable, Expr>();
  visitStmts(body, (stmt) => {
    const target = writtenBy(stmt);
    if (!target) return;
    const value = stmt.kind === "assign" && !stmt.isFiller && !written.has(target) ? stmt.value : undefined;
    const isCopy =
      value?.kind === "variable"
        ? !value.variable.isPinned && value.variable !== target
        : value?.kind === "text" && value.isConstant;
    if (value && isCopy) copies.set(target, value);
    else copies.delete(target);
    written.add(target);
  });
  return copies;
}
