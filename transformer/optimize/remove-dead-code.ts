// Drops assignments that nothing reads, and the jumps and blocks that inlining leaves behind.
//
//   unit: { if (a) { r = p; break unit; } r = q; }   ->   if (a) { r = p; } else { r = q; }
import { branch, FALSE, not, run, TRUE } from "../ir/build.js";
import type { Expr, Label, Stmt } from "../ir/nodes.js";
import { effectOf, endsAbruptly, operandsOf, ownEffectOf, rewrite, visitStmts } from "../ir/traverse.js";
import { buildFlow } from "./flow.js";
import { solveLiveness } from "./liveness.js";

/** Returns the body itself if nothing changes. */
export function removeDeadCode(body: readonly Stmt[]): readonly Stmt[] {
  const tidy = rewrite(body, simplify);
  const flow = buildFlow(tidy);
  const live = solveLiveness(flow, true);
  // One statement can stand in two places, so they are told apart by their order.
  const areLive: boolean[] = [];
  for (const node of flow) if (node.stmt?.kind === "assign") areLive.push(live.isLiveAfter(node, node.stmt.target));
  if (tidy === body && !areLive.includes(false)) return body;
  let seen = 0;
  return rewrite(tidy, (stmt) => {
    if (stmt.kind !== "assign") return simplify(stmt);
    return areLive[seen++] ? stmt : effectsOf(stmt.value).map((value) => run(value, stmt.node));
  });
}

/** What must still be evaluated when a value isn't needed. */
function effectsOf(value: Expr): Expr[] {
  if (effectOf(value) === "none") return [];
  const isEager = (value.kind === "test" || value.kind === "not") && ownEffectOf(value) === "none";
  return isEager ? operandsOf(value).flatMap(effectsOf) : [value];
}

function simplify(stmt: Stmt): Stmt | Stmt[] {
  switch (stmt.kind) {
    case "run":
      return stmt.form
        ? stmt
        : effectsOf(stmt.value).map((value) => (value === stmt.value ? stmt : { ...stmt, value }));
    case "assign":
      return stmt.value.kind === "variable" && stmt.value.variable === stmt.target ? [] : stmt;
    case "if":
      if (stmt.test === TRUE || stmt.test === FALSE) return branch(stmt.test, stmt.whenTrue, stmt.whenFalse);
      if (stmt.whenTrue.length > 0) return stmt;
      if (stmt.whenFalse.length > 0) return branch(not(stmt.test), stmt.whenFalse, [], stmt.node);
      return effectsOf(stmt.test).map((value) => run(value, stmt.node));
    case "block": {
      const body = stmt.label && !stmt.isScope ? withoutFinalJump(stmt.body, stmt.label) : stmt.body;
      let label: Label | undefined;
      visitStmts(stmt.label ? body : [], (inner) => {
        if (inner.kind === "jump" && inner.label === stmt.label) label = inner.label;
      });
      if (!label && !stmt.isScope) return [...body];
      return label === stmt.label && body === stmt.body ? stmt : { ...stmt, label, body };
    }
    default:
      return stmt;
  }
}

function withoutFinalJump(body: readonly Stmt[], label: Label): readonly Stmt[] {
  for (const [index, stmt] of body.entries()) {
    if (stmt.kind === "jump" && stmt.label === label) return body.slice(0, index);
    if (stmt.kind !== "if") continue;
    const rest = body.slice(index + 1);
    const [leavesOnTrue, leavesOnFalse] = [endsAbruptly(stmt.whenTrue), endsAbruptly(stmt.whenFalse)];
    if (rest.length > 0 && ((!leavesOnTrue && !leavesOnFalse) || stmt.whenTrue.at(-1)?.kind === "exit")) continue;
    const whenTrue = withoutFinalJump(leavesOnTrue ? stmt.whenTrue : [...stmt.whenTrue, ...rest], label);
    const whenFalse = withoutFinalJump(leavesOnFalse ? stmt.whenFalse : [...stmt.whenFalse, ...rest], label);
    return body.slice(0, index).concat(simplify({ ...stmt, whenTrue, whenFalse }));
  }
  return body;
}
