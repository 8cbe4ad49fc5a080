// Picks the variables to take apart next. An object goes before the objects in its fields, because taking it apart
// turns its loads and stores into plain moves of those.
import { assign, branch } from "../ir/build.js";
import type { Expr, Stmt, Variable } from "../ir/nodes.js";
import { rewrite, visitStmts } from "../ir/traverse.js";

const variableIn = (expr: Expr): Variable | undefined =>
  expr.kind === "variable" && !expr.variable.isPinned ? expr.variable : undefined;

function rootOf(expr: Expr): Variable | undefined {
  return expr.kind === "load" ? rootOf(expr.object) : variableIn(expr);
}

function alternatives(expr: Expr): Expr[] {
  return expr.kind === "choice" ? [...alternatives(expr.whenTrue), ...alternatives(expr.whenFalse)] : [expr];
}

/** With `takeAll`, inner objects wait no longer, and escape into their holders. */
export function nextGroup(body: readonly Stmt[], takeAll: boolean): Set<Variable> {
  const leaders = new Map<Variable, Variable>();
  const leaderOf = (variable: Variable): Variable => {
    let leader = variable;
    for (let next = leaders.get(leader); next && next !== leader; next = leaders.get(leader)) leader = next;
    leaders.set(variable, leader);
    return leader;
  };
  const allocated: Variable[] = [];
  const nestings: [outer: Variable | undefined, inner: Variable | undefined][] = [];
  visitStmts(body, (stmt) => {
    if (stmt.kind === "allocate") {
      allocated.push(stmt.target);
      for (const value of stmt.values.flatMap(alternatives)) nestings.push([stmt.target, variableIn(value)]);
    } else if (stmt.kind === "store") {
      for (const value of alternatives(stmt.value)) nestings.push([rootOf(stmt.object), variableIn(value)]);
    } else if (stmt.kind === "overwrite") {
      // Taking the source apart turns this into stores, which a frame value can take.
      nestings.push([variableIn(stmt.source), variableIn(stmt.target)]);
    } else if (stmt.kind === "assign") {
      for (const value of alternatives(stmt.value)) {
        const source = variableIn(value);
        if (source) leaders.set(leaderOf(stmt.target), leaderOf(source));
        else nestings.push([rootOf(value), stmt.target]);
      }
    }
  });
  const pending = new Set(allocated.map(leaderOf));
  const ready = new Set(pending);
  for (const [outer, inner] of takeAll ? [] : nestings) {
    if (outer && inner && pending.has(leaderOf(outer)) && leaderOf(outer) !== leaderOf(inner))
      ready.delete(leaderOf(inner));
  }
  const chosen = ready.size > 0 ? ready : pending;
  return new Set([...leaders.keys()].filter((variable) => chosen.has(leaderOf(variable))));
}

/** Turns `a = c ? b : …` into branches where `b` is in the group, since a move is no escape and a choice is. */
export function splitChoices(body: readonly Stmt[], group: ReadonlySet<Variable>): readonly Stmt[] {
  const split = (stmt: Stmt): Stmt[] => {
    if (stmt.kind !== "assign" || stmt.value.kind !== "choice" || !group.has(stmt.target)) return [stmt];
    const { test, whenTrue, whenFalse } = stmt.value;
    return branch(
      test,
      split(assign(stmt.target, whenTrue, stmt.node)),
      split(assign(stmt.target, whenFalse, stmt.node)),
    );
  };
  return rewrite(body, split);
}
