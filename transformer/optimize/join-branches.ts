// Writes branches that only pick a variable's value as one expression.
//
//   let x; if (a === void 0) { x = 0; } else { x = a; }   ->   const x = a === void 0 ? 0 : a;
import { assign, choice, primitiveIn } from "../ir/build.js";
import type { Assign, Stmt } from "../ir/nodes.js";
import { effectOf, rewrite } from "../ir/traverse.js";

export function joinBranches(body: readonly Stmt[]): readonly Stmt[] {
  return rewrite(body, (stmt) => {
    if (stmt.kind !== "if") return stmt;
    const [first, second] = [soleAssignment(stmt.whenTrue), soleAssignment(stmt.whenFalse)];
    return first && first.target === second?.target
      ? assign(first.target, choice(stmt.test, first.value, second.value), stmt.node)
      : stmt;
  });
}

/** Anything that can throw keeps a line of its own, for stack traces. So does a choice, for readers. */
function soleAssignment([stmt, other]: readonly Stmt[]): Assign | undefined {
  if (other || stmt?.kind !== "assign" || stmt.isFiller) return undefined;
  const { value } = stmt;
  // Other text may be a function, which takes its name from a variable that it is assigned to.
  const isPlain =
    value.kind === "text" ? value.isConstant || value.isStable || primitiveIn(value) : value.kind !== "choice";
  return isPlain && effectOf(value) === "none" ? stmt : undefined;
}
