import { choice, isExpr, load, logic, not, test } from "./build.js";
import type { Effect, Expr, Read, Stmt, Variable } from "./nodes.js";

export function operandsOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "text":
      return expr.parts.filter(isExpr);
    case "load":
      return [expr.object];
    case "test":
    case "not":
      return [expr.operand];
    case "logic":
      return [expr.left, expr.right];
    case "choice":
      return [expr.test, expr.whenTrue, expr.whenFalse];
    default:
      return [];
  }
}

export function mapOperands(expr: Expr, map: (operand: Expr) => Expr): Expr {
  switch (expr.kind) {
    case "text": {
      const parts = expr.parts.map((part) => (isExpr(part) ? map(part) : part));
      return parts.every((part, index) => part === expr.parts[index]) ? expr : { ...expr, parts };
    }
    case "load":
      return load(map(expr.object), expr.key, expr);
    case "test":
      return test(expr.test, map(expr.operand));
    case "not":
      return not(map(expr.operand));
    case "logic":
      return logic(expr.operator, map(expr.left), map(expr.right));
    case "choice":
      return choice(map(expr.test), map(expr.whenTrue), map(expr.whenFalse));
    default:
      return expr;
  }
}

export function visitExpr(expr: Expr, visit: (expr: Expr) => void): void {
  visit(expr);
  // Most expressions are text, and this runs often enough for a list of its operands to show in a profile.
  for (const part of expr.kind === "text" ? expr.parts : operandsOf(expr)) if (isExpr(part)) visitExpr(part, visit);
}

/** The variables that the optimiser looks after. */
export function readsIn(exprs: readonly Expr[]): Read[] {
  const found: Read[] = [];
  for (const expr of exprs) {
    visitExpr(expr, (inner) => {
      if (inner.kind === "variable" && !inner.variable.isPinned) found.push(inner);
    });
  }
  return found;
}

export function effectOf(expr: Expr): Effect {
  let effect: Effect = "none";
  visitExpr(expr, (inner) => {
    const own = inner.kind === "text" ? inner.effect : inner.kind === "load" ? "read" : "none";
    if (own === "any" || effect === "none") effect = own;
  });
  return effect;
}

/** The expressions that a statement evaluates itself. */
export function exprsOf(stmt: Stmt): readonly Expr[] {
  switch (stmt.kind) {
    case "assign":
    case "run":
    case "switch":
      return [stmt.value];
    case "allocate":
      return stmt.values;
    case "store":
      return [stmt.object, stmt.value];
    case "overwrite":
      return [stmt.target, stmt.source];
    case "exit":
      return stmt.value ? [stmt.value] : [];
    case "if":
      return [stmt.test];
    case "loop":
      return [stmt.header];
    case "loan":
      return [stmt.source];
    default:
      return [];
  }
}

export function mapExprs(stmt: Stmt, map: (expr: Expr) => Expr): Stmt {
  switch (stmt.kind) {
    case "assign":
    case "run": {
      const value = map(stmt.value);
      return value === stmt.value ? stmt : { ...stmt, value };
    }
    case "allocate":
      return { ...stmt, values: stmt.values.map((value) => map(value)) };
    case "store":
      return { ...stmt, object: map(stmt.object), value: map(stmt.value) };
    case "overwrite":
      return { ...stmt, target: map(stmt.target), source: map(stmt.source) };
    case "exit":
      return { ...stmt, value: stmt.value && map(stmt.value) };
    case "if":
      return { ...stmt, test: map(stmt.test) };
    case "loop":
      return { ...stmt, header: map(stmt.header) };
    case "switch":
      return { ...stmt, value: map(stmt.value) };
    case "loan":
      return { ...stmt, source: map(stmt.source) };
    default:
      return stmt;
  }
}

const NO_BODIES: readonly (readonly Stmt[])[] = [];

export function bodiesOf(stmt: Stmt): readonly (readonly Stmt[])[] {
  if (stmt.kind === "assign" || stmt.kind === "store" || stmt.kind === "run") return NO_BODIES;
  const found: (readonly Stmt[])[] = [];
  mapBodies(stmt, (body) => (found.push(body), body));
  return found;
}

export function mapBodies(stmt: Stmt, map: (body: readonly Stmt[]) => readonly Stmt[]): Stmt {
  switch (stmt.kind) {
    case "block":
    case "loop":
    case "loan":
      return { ...stmt, body: map(stmt.body) };
    case "if":
      return { ...stmt, whenTrue: map(stmt.whenTrue), whenFalse: map(stmt.whenFalse) };
    case "switch":
      return { ...stmt, cases: stmt.cases.map((clause) => ({ ...clause, body: map(clause.body) })) };
    case "try":
      return {
        ...stmt,
        body: map(stmt.body),
        handler: stmt.handler && map(stmt.handler),
        finalizer: stmt.finalizer && map(stmt.finalizer),
      };
    default:
      return stmt;
  }
}

export function visitStmts(body: readonly Stmt[], visit: (stmt: Stmt) => void): void {
  for (const stmt of body) {
    visit(stmt);
    for (const inner of bodiesOf(stmt)) visitStmts(inner, visit);
  }
}

/** Rewrites from the inside out. `original` is the statement as it was, which is what analyses know it by. */
export function rewrite(body: readonly Stmt[], map: (stmt: Stmt, original: Stmt) => readonly Stmt[]): Stmt[] {
  const rewritten: Stmt[] = [];
  const rewriteInner = (inner: readonly Stmt[]): Stmt[] => rewrite(inner, map);
  // `flatMap` is several times slower.
  for (const stmt of body) for (const each of map(mapBodies(stmt, rewriteInner), stmt)) rewritten.push(each);
  return rewritten;
}

export function writtenBy(stmt: Stmt): Variable | undefined {
  return stmt.kind === "assign" || stmt.kind === "allocate" || stmt.kind === "loan" ? stmt.target : undefined;
}

/** Whether control can't reach the end of a list, by its last statement alone. */
export function endsAbruptly(body: readonly Stmt[]): boolean {
  const last = body.findLast((stmt) => stmt.kind !== "run" || !stmt.form?.endsWith("comment"));
  if (last?.kind === "if") return endsAbruptly(last.whenTrue) && endsAbruptly(last.whenFalse);
  if (last?.kind === "block") return !last.label && endsAbruptly(last.body);
  return last?.kind === "exit" || last?.kind === "jump";
}
