import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { containsOwn, isClosure } from "../syntax.js";
import { typeAt } from "./symbols.js";

/** Whether a node only runs on the way to a throw, or after one. */
export function isOnThrowingPath(project: Project, node: TS.Node): boolean {
  const { ts } = project;
  const throws = (statement: TS.Statement | undefined): boolean => {
    if (!statement) return false;
    if (ts.isBlock(statement)) return throws(statement.statements.at(-1));
    const value =
      ts.isExpressionStatement(statement) || ts.isReturnStatement(statement) ? statement.expression : undefined;
    return ts.isThrowStatement(statement) || (value !== undefined && neverReturns(value));
  };
  const neverReturns = (call: TS.Node): boolean =>
    ts.isCallExpression(call) && (typeAt(project, call).flags & ts.TypeFlags.Never) !== 0;
  const leaves = (child: TS.Node): boolean =>
    ts.isBreakOrContinueStatement(child) || (ts.isReturnStatement(child) && !throws(child));
  const mayLoop = (statement: TS.Node): boolean =>
    ts.isIterationStatement(statement, false) ||
    containsOwn(ts, statement, (child) => isEndlessLoop(child) && !containsOwn(ts, child, ts.isThrowStatement));
  const isEndlessLoop = (child: TS.Node): boolean =>
    ts.isForStatement(child)
      ? !child.condition
      : (ts.isWhileStatement(child) || ts.isDoStatement(child)) && child.expression.kind === ts.SyntaxKind.TrueKeyword;
  for (let inner = node; inner.parent && (inner === node || !isClosure(ts, inner)); inner = inner.parent) {
    const { parent } = inner;
    if (ts.isThrowStatement(inner) || ts.isCatchClause(inner) || neverReturns(inner)) return true;
    if (!ts.isBlock(parent) && !ts.isCaseOrDefaultClause(parent)) continue;
    const rest = parent.statements.filter(({ pos }) => pos >= inner.pos);
    const isEndless = rest.some(mayLoop);
    if (throws(rest.at(-1)) && !isEndless && !rest.some((statement) => containsOwn(ts, statement, leaves))) return true;
  }
  return false;
}
