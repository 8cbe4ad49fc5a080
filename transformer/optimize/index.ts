// Keeps objects in the frame for as long as nothing needs the real thing.
import { assign, branch, call, FALSE, load, overwriteByHelper, run, text } from "../ir/build.js";
import type { Expr, Stmt } from "../ir/nodes.js";
import { mapExprs, mapOperands, rewrite } from "../ir/traverse.js";
import { foldTests } from "./fold-tests.js";
import { outcomeOf } from "./forms.js";
import { nextGroup, splitChoices } from "./groups.js";
import { joinBranches } from "./join-branches.js";
import { propagateCopies } from "./propagate-copies.js";
import { removeDeadCode } from "./remove-dead-code.js";
import { type Escape, type Replaced, replaceScalars } from "./replace-scalars.js";

/** How deep objects may nest and still stay in the frame. */
const NESTING_ROUNDS = 8;
const TIDY_ROUNDS = 12;

export interface Optimized {
  /** It has no `allocate`, `overwrite` or `loan` left. */
  readonly body: readonly Stmt[];
  readonly escapes: readonly Escape[];
  readonly listCases: number;
}

export function optimize(lowered: readonly Stmt[]): Optimized {
  const record: Replaced = { escapes: [], listCases: 0 };
  let body = unshared(tidy(lowered));
  for (let round = 1; ; round++) {
    const group = nextGroup(body, round >= NESTING_ROUNDS);
    if (group.size === 0) break;
    body = tidy(replaceScalars(splitChoices(body, group), group, record));
  }
  const settled = foldTests(rewrite(body, settle));
  return { body: joinBranches(settled === body ? body : tidy(settled)), ...record };
}

/** Lowering may put one statement in two places, and the analysis of forms knows each by its identity. */
function unshared(body: readonly Stmt[]): readonly Stmt[] {
  const seen = new Set<Stmt>();
  return rewrite(body, (stmt) => {
    if (seen.has(stmt)) return { ...stmt };
    seen.add(stmt);
    return stmt;
  });
}

function tidy(untidy: readonly Stmt[]): readonly Stmt[] {
  let body: readonly Stmt[] = removeDeadCode(untidy);
  for (let round = 0; round < TIDY_ROUNDS; round++) {
    const next = propagateCopies(body);
    if (next === body) break;
    body = removeDeadCode(next);
  }
  return body;
}

/** Whatever is left deals with real objects. */
function settle(stmt: Stmt): Stmt[] {
  if (stmt.kind === "overwrite") return [overwriteByHelper(stmt)];
  if (stmt.kind === "loan") return [assign(stmt.target, stmt.source, stmt.node), ...stmt.body];
  // V8 takes some 35 ns to set a length, even to what it is.
  if (stmt.kind === "store" && stmt.cut)
    return branch(text("read", load(stmt.object, stmt.key), " !== ", stmt.value), [
      run(call(stmt.cut, [stmt.object, stmt.value]), stmt.node),
    ]);
  const fold = (expr: Expr): Expr =>
    expr.kind === "test" && outcomeOf(expr.test, "heap") === false ? FALSE : mapOperands(expr, fold);
  return [mapExprs(stmt, fold)];
}
