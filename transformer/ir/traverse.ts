import { assign, choice, load, logic, not, test, withHoles } from "./build.js";
import type { Effect, Expr, Read, Stmt, Variable } from "./nodes.js";

const NONE: readonly never[] = [];

export function operandsOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "text":
      return expr.holes;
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
      return NONE;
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
  const given = operandsOf(expr);
  const operands = mapList(given, map);
  if (operands === given) return expr;
  const first = operands[0] as Expr;
  switch (expr.kind) {
    case "text":
      return withHoles(expr, operands);
    case "load":
      return load(first, expr.key, expr);
    case "test":
      return test(expr.test, first);
    case "not":
      return not(first);
    case "logic":
      return logic(expr.operator, first, operands[1] as Expr);
    default:
      return choice(first, operands[1] as Expr, operands[2] as Expr);
  }
}

export function visitExpr(expr: Expr, visit: (expr: Expr) => void): void {
  visit(expr);
  for (const operand of operandsOf(expr)) visitExpr(operand, visit);
}

/** The variables that the optimiser looks after. */
export function readsIn(exprs: readonly Expr[], found: Read[] = []): Read[] {
  for (const expr of exprs) {
    if (expr.kind !== "variable") readsIn(operandsOf(expr), found);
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
  for (const operand of operandsOf(expr)) {
    if (effect === "any") break;
    const inner = effectOf(operand);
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
      return NONE;
  }
}

export function mapExprs(stmt: Stmt, map: (expr: Expr) => Expr): Stmt {
  const given = exprsOf(stmt);
  const values = mapList(given, map);
  if (values === given) return stmt;
  const first = values[0] as Expr;
  const second = values[1] as Expr;
  switch (stmt.kind) {
    case "assign":
      return assign(stmt.target, first, stmt.node, stmt.isFiller);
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
      return NONE;
  }
}

function mapBodies(stmt: Stmt, map: (body: Body) => Body): Stmt {
  const given = bodiesOf(stmt);
  const bodies = mapList(given, map);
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
export function rewrite(body: Body, map: (stmt: Stmt, original: Stmt) => Stmt | Body): Body {
  let rewritten: Stmt[] | undefined;
  const rewriteInner = (inner: Body): Body => rewrite(inner, map);
  for (let index = 0; index < body.length; index++) {
    const stmt = body[index] as Stmt;
    const result = map(bodiesOf(stmt) === NONE ? stmt : mapBodies(stmt, rewriteInner), stmt);
    if (!rewritten && (result === stmt || (isBody(result) && result.length === 1 && result[0] === stmt))) continue;
    rewritten ??= body.slice(0, index);
    if (!isBody(result)) rewritten.push(result);
    else for (const each of result) rewritten.push(each);
  }
  return rewritten ?? body;
}

const isBody = Array.isArray as (result: Stmt | Body) => result is Body;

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
