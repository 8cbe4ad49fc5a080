// Replaces a variable that only ever names another one, or a constant.
//
//   const o = span;      ->   use(span.x);
//   use(o.x);
//
// It goes only if all its uses do. Half of them would leave one frame value with two live names.
import { operand, read } from "../ir/build.js";
import type { Expr, Stmt, Variable } from "../ir/nodes.js";
import { exprsOf, mapExprs, mapOperands, readsIn, rewrite, visitStmts, writtenBy } from "../ir/traverse.js";
import { buildFlow, solveForward } from "./flow.js";

/** Returns the body itself if nothing changes. */
export function propagateCopies(body: readonly Stmt[]): readonly Stmt[] {
  const copies = findCopies(body);
  const ready = copies.size > 0 ? replacements(body, copies) : copies;
  if (ready.size === 0) return body;

  const replace = (expr: Expr): Expr => {
    if (expr.kind !== "variable") return mapOperands(expr, expr.kind === "text" ? replaceInText : replace);
    const value = ready.get(expr.variable);
    if (!value) return expr;
    return value.kind === "variable" ? read(value.variable, expr.node) : value;
  };
  const replaceInText = (expr: Expr): Expr => (expr.kind === "variable" ? operand(replace(expr)) : replace(expr));
  return rewrite(body, (stmt) => (stmt.kind === "assign" && ready.has(stmt.target) ? [] : mapExprs(stmt, replace)));
}

const variableIn = (value: Expr | undefined): Variable | undefined =>
  value?.kind === "variable" ? value.variable : undefined;

/** What takes the place of each copy that can go. A set of copies is a bigint, with a bit for each. */
function replacements(body: readonly Stmt[], copies: ReadonlyMap<Variable, Expr>): Map<Variable, Expr> {
  const bits = new Map<Variable | undefined, bigint>();
  const copiesOf = new Map<Variable | undefined, bigint>();
  for (const [copy, value] of copies) {
    const bit = 1n << BigInt(bits.size);
    bits.set(copy, bit);
    copiesOf.set(variableIn(value), (copiesOf.get(variableIn(value)) ?? 0n) | bit);
  }
  const flow = buildFlow(body);
  const equalToSource = solveForward<bigint>(flow, {
    start: 0n,
    transfer({ stmt }, equal) {
      const written = stmt && writtenBy(stmt);
      return written ? (equal & ~(copiesOf.get(written) ?? 0n)) | (bits.get(written) ?? 0n) : equal;
    },
    join: (known, more) => (known === undefined ? more : known & more),
  });

  /** For each copy, those that equal their source wherever it is read. */
  const atEveryRead = new Map<Variable, bigint>();
  for (const { stmt, index } of flow) {
    const equal = equalToSource[index];
    if (!stmt || equal === undefined) continue;
    for (const { variable } of readsIn(exprsOf(stmt)))
      if (copies.has(variable)) atEveryRead.set(variable, (atEveryRead.get(variable) ?? -1n) & equal);
  }
  const holdsFor = (reader: Variable, copy: Variable): boolean =>
    ((atEveryRead.get(reader) ?? -1n) & (bits.get(copy) ?? 0n)) !== 0n;

  const ready = new Map<Variable, Expr>();
  for (const [copy, value] of copies) {
    // A copy of a copy that may go can only go with it, and only if the whole chain holds wherever it is read.
    const chain = new Set([copy]);
    let last = value;
    for (let next = variableIn(last); next && holdsFor(next, next) && !chain.has(next); next = variableIn(last)) {
      chain.add(next);
      last = copies.get(next) as Expr;
    }
    const isCycle = chain.has(variableIn(last) as Variable);
    if (!isCycle && [...chain].every((link) => holdsFor(copy, link))) ready.set(copy, last);
  }
  return ready;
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
