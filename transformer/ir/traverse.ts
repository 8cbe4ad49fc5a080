import { choice, isExpr, load, logic, not, test } from "./build.js";
import type { Effect, Expr, Part, Read, Stmt, Variable } from "./nodes.js";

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

/** Like every mapping here, it gives back what it was given if nothing changes. */
function mapList<Item>(items: readonly Item[], map: (item: Item, index: number) => Item): readonly Item[] {
  let mapped: Item[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = map(items[index] as Item, index);
    if (item !== items[index]) (mapped ??= items.slice())[index] = item;
  }
  return mapped ?? items;
}

export function mapOperands(expr: Expr, map: (operand: Expr, index: number) => Expr): Expr {
  if (expr.kind === "variable" || expr.kind === "name") return expr;
  if (expr.kind === "text") {
    const parts = mapList(expr.parts, (part, index) => (isExpr(part) ? map(part, index) : part));
    return parts === expr.parts ? expr : { ...expr, parts };
  }
  const given = operandsOf(expr);
  const operands = mapList(given, map);
  if (operands === given) return expr;
  const [first, second, third] = operands as [Expr, Expr, Expr];
  switch (expr.kind) {
    case "load":
      return load(first, expr.key, expr);
    case "test":
      return test(expr.test, first);
    case "not":
      return not(first);
    case "logic":
      return logic(expr.operator, first, second);
    case "choice":
      return choice(first, second, third);
  }
}

export function visitExpr(expr: Expr, visit: (expr: Expr) => void): void {
  visit(expr);
  if (expr.kind === "variable") return;
  // Most expressions are text, and this runs often enough for a list of its operands to show in a profile.
  for (const part of expr.kind === "text" ? expr.parts : operandsOf(expr)) if (isExpr(part)) visitExpr(part, visit);
}

/** The variables that the optimiser looks after. */
export function readsIn(exprs: readonly Part[], found: Read[] = []): Read[] {
  for (const expr of exprs) {
    if (!isExpr(expr)) continue;
    if (expr.kind !== "variable") readsIn(expr.kind === "text" ? expr.parts : operandsOf(expr), found);
    else if (!expr.variable.isPinned) found.push(expr);
  }
  return found;
}

/** What an expression does once its operands have their values. */
export function ownEffectOf(expr: Expr): Effect {
  if (expr.kind === "text") return expr.effect;
  if (expr.kind === "test" && typeof expr.test === "object") return expr.test.effect;
  return expr.kind === "load" ? "read" : "none";
}

export function effectOf(expr: Expr): Effect {
  if (expr.kind === "variable") return "none";
  let effect = ownEffectOf(expr);
  for (const part of expr.kind === "text" ? expr.parts : operandsOf(expr)) {
    if (effect === "any") break;
    const inner = isExpr(part) ? effectOf(part) : "none";
    if (inner !== "none") effect = inner;
  }
  return effect;
}

/** The expressions that a statement evaluates itself. */
export function exprsOf(stmt: Stmt): readonly Expr[] {
  switch (stmt.kind) {
    case "assign":
    case "run":
      return [stmt.value];
    case "switch":
      return [stmt.value, ...stmt.cases.flatMap(({ test }) => test ?? [])];
    case "try":
      return stmt.binding ? [stmt.binding] : [];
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
  const given = exprsOf(stmt);
  const values = mapList(given, map);
  if (values === given) return stmt;
  const [first, second] = values as [Expr, Expr];
  switch (stmt.kind) {
    case "assign":
    case "run":
    case "exit":
      return { ...stmt, value: first };
    case "switch": {
      let next = 1;
      const cases = stmt.cases.map((clause) => (clause.test ? { ...clause, test: values[next++] } : clause));
      return { ...stmt, value: first, cases };
    }
    case "try":
      return { ...stmt, binding: first };
    case "allocate":
      return { ...stmt, values };
    case "store":
      return { ...stmt, object: first, value: second };
    case "overwrite":
      return { ...stmt, target: first, source: second };
    case "if":
      return { ...stmt, test: first };
    case "loop":
      return { ...stmt, header: first };
    case "loan":
      return { ...stmt, source: first };
    default:
      return stmt;
  }
}

type Body = readonly Stmt[];

const NO_BODIES: readonly Body[] = [];

export function bodiesOf(stmt: Stmt): readonly Body[] {
  switch (stmt.kind) {
    case "block":
    case "loop":
    case "loan":
      return [stmt.body];
    case "if":
      return [stmt.whenTrue, stmt.whenFalse];
    case "switch":
      return stmt.cases.map(({ body }) => body);
    case "try":
      return [stmt.body, stmt.handler ?? [], stmt.finalizer ?? []];
    default:
      return NO_BODIES;
  }
}

function mapBodies(stmt: Stmt, map: (body: Body) => Body): Stmt {
  const given = bodiesOf(stmt);
  const bodies = given === NO_BODIES ? given : mapList(given, map);
  if (bodies === given) return stmt;
  const [first, second, third] = bodies as [Body, Body, Body];
  switch (stmt.kind) {
    case "block":
    case "loop":
    case "loan":
      return { ...stmt, body: first };
    case "if":
      return { ...stmt, whenTrue: first, whenFalse: second };
    case "switch":
      return { ...stmt, cases: stmt.cases.map((clause, index) => ({ ...clause, body: bodies[index] as Body })) };
    case "try":
      return { ...stmt, body: first, handler: stmt.handler && second, finalizer: stmt.finalizer && third };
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
export function rewrite(body: Body, map: (stmt: Stmt, original: Stmt) => Body): Body {
  const rewritten: Stmt[] = [];
  const rewriteInner = (inner: Body): Body => rewrite(inner, map);
  // `flatMap` is several times slower.
  for (const stmt of body) for (const each of map(mapBodies(stmt, rewriteInner), stmt)) rewritten.push(each);
  return rewritten.length === body.length && rewritten.every((stmt, index) => stmt === body[index]) ? body : rewritten;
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
