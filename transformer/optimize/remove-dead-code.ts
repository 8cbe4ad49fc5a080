// Drops assignments that nothing reads, and the jumps and blocks that inlining leaves behind.
//
//   unit: { if (a) { r = p; break unit; } r = q; }   ->   if (a) { r = p; } else { r = q; }
import { branch, not, run } from "../ir/build.js";
import type { Expr, Label, Stmt } from "../ir/nodes.js";
import { effectOf, endsAbruptly, operandsOf, rewrite, visitStmts } from "../ir/traverse.js";
import { buildFlow, solveLiveness } from "./flow.js";

export function removeDeadCode(body: readonly Stmt[]): Stmt[] {
  const tidy = rewrite(body, simplify);
  const flow = buildFlow(tidy);
  const live = solveLiveness(flow, true);
  return rewrite(tidy, (stmt, original) => {
    if (stmt.kind !== "assign") return simplify(stmt);
    const isLive = live.after[flow.nodeOf.get(original)?.index ?? -1]?.has(stmt.target);
    return isLive ? [stmt] : effectsOf(stmt.value).map((value) => run(value, stmt.node));
  });
}

/** What must still be evaluated when a value isn't needed. */
function effectsOf(value: Expr): Expr[] {
  if (effectOf(value) === "none") return [];
  const isEager = value.kind === "test" || value.kind === "not";
  return isEager ? operandsOf(value).flatMap(effectsOf) : [value];
}

function simplify(stmt: Stmt): Stmt[] {
  switch (stmt.kind) {
    case "run":
      return stmt.form ? [stmt] : effectsOf(stmt.value).map((value) => ({ ...stmt, value }));
    case "assign":
      return stmt.value.kind === "variable" && stmt.value.variable === stmt.target ? [] : [stmt];
    case "if":
      if (stmt.whenTrue.length > 0) return branch(stmt.test, stmt.whenTrue, stmt.whenFalse, stmt.node);
      if (stmt.whenFalse.length > 0) return branch(not(stmt.test), stmt.whenFalse, [], stmt.node);
      return effectsOf(stmt.test).map((value) => run(value, stmt.node));
    case "block": {
      const body = stmt.label && !stmt.isScope ? withoutFinalJump(stmt.body, stmt.label) : stmt.body;
      let label: Label | undefined;
      visitStmts(stmt.label ? body : [], (inner) => {
        if (inner.kind === "jump" && inner.label === stmt.label) label = inner.label;
      });
      return label || stmt.isScope ? [{ ...stmt, label, body }] : [...body];
    }
    default:
      return [stmt];
  }
}

function withoutFinalJump(body: readonly Stmt[], label: Label): readonly Stmt[] {
  for (const [index, stmt] of body.entries()) {
    const before = body.slice(0, index);
    if (stmt.kind === "jump" && stmt.label === label) return before;
    if (stmt.kind !== "if") continue;
    const rest = body.slice(index + 1);
    const [leavesOnTrue, leavesOnFalse] = [endsAbruptly(stmt.whenTrue), endsAbruptly(stmt.whenFalse)];
    if (rest.length > 0 && ((!leavesOnTrue && !leavesOnFalse) || stmt.whenTrue.at(-1)?.kind === "exit")) continue;
    const whenTrue = withoutFinalJump(leavesOnTrue ? stmt.whenTrue : [...stmt.whenTrue, ...rest], label);
    const whenFalse = withoutFinalJump(leavesOnFalse ? stmt.whenFalse : [...stmt.whenFalse, ...rest], label);
    return [...before, ...simplify({ ...stmt, whenTrue, whenFalse })];
  }
  return body;
}
