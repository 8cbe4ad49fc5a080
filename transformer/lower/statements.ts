// Lowers statements. The unit's own are copied as they stand, with their comments, unless they need more.
import type { ts as TS } from "ts-morph";
import { branch, statement, text } from "../ir/build.js";
import type { Label, Stmt } from "../ir/nodes.js";
import { declaredName, referencesTo, variableOf } from "../model/symbols.js";
import type { Project } from "../project.js";
import { boundNames, hasModifier, isClosure, isInside, isSuperCall, isUsing, isVarList, walkOwn } from "../syntax.js";
import { textOf } from "../text/code.js";
import { bind, trackedVariable } from "./assignments.js";
import { lower, lowerCondition, lowerEffect } from "./expressions.js";
import { lowerLoop } from "./loops.js";
import { isSimplePattern } from "./pattern-kinds.js";
import type { Scope, Unit } from "./scope.js";
import { targetOf, yields } from "./tracking.js";
import { between, verbatim, verbatimParts } from "./verbatim.js";

export function lowerStatements(scope: Scope, statements: readonly TS.Statement[], closing?: TS.Node): void {
  for (const node of statements) {
    if (scope.unit.module.removed.has(node)) continue;
    keepComments(scope, node);
    lowerStatement(scope, node);
  }
  if (closing) keepComments(scope, closing);
}

function keepComments(scope: Scope, node: TS.Node): void {
  if (scope.parent) return;
  const { ts } = scope.project;
  const source = node.getSourceFile().text;
  const keep = (comments: readonly TS.CommentRange[] | undefined, form: "comment" | "trailing comment"): void => {
    for (const { pos, end } of comments ?? []) {
      const code = between(scope, node, pos, end);
      if (textOf(code) !== "") scope.unit.emit({ kind: "run", value: text("none", code), form });
    }
  };
  keep(ts.getTrailingCommentRanges(source, node.pos), "trailing comment");
  keep(ts.getLeadingCommentRanges(source, node.pos), "comment");
}

/** The body of a branch or a loop, which gets braces anyway. */
export function bodyOf(scope: Scope, node: TS.Statement): Stmt[] {
  const { ts } = scope.project;
  return scope.unit.block(() =>
    ts.isBlock(node) ? lowerStatements(scope, node.statements, node.getLastToken()) : lowerStatement(scope, node),
  );
}

/** The test may be folded away later, and the branch's declarations must then stay in a block of their own. */
function branchOf(scope: Scope, node: TS.Statement): Stmt[] {
  const { ts } = scope.project;
  const declares = (inner: TS.Node): boolean => ts.isVariableStatement(inner) || isClosure(ts, inner);
  const body = bodyOf(scope, node);
  return !scope.parent && ts.isBlock(node) && node.statements.some(declares)
    ? [{ kind: "block", isScope: true, body }]
    : body;
}

export function lowerStatement(scope: Scope, node: TS.Statement): void {
  const { project, unit } = scope;
  const { ts } = project;
  if (ts.isReturnStatement(node) && scope.onReturn) return scope.onReturn(node.expression, node);
  if (ts.isReturnStatement(node) || ts.isThrowStatement(node)) {
    const keyword = ts.isThrowStatement(node) ? "throw" : "return";
    return unit.emit({ kind: "exit", keyword, value: node.expression && lower(scope, node.expression), node });
  }
  if (!scope.parent && !scope.interesting.has(node)) return copyStatement(scope, node);

  if (ts.isExpressionStatement(node)) {
    const { expression } = node;
    if (scope.onSuper && isSuperCall(ts, expression)) scope.onSuper(expression);
    else lowerEffect(scope, expression);
  } else if (ts.isVariableStatement(node)) {
    lowerDeclarations(scope, node.declarationList, hasModifier(ts, node, ts.SyntaxKind.ExportKeyword) ? "export " : "");
  } else if (ts.isIfStatement(node)) {
    declareHoisted(scope, node);
    const test = lowerCondition(scope, node.expression);
    unit.emit(
      ...branch(
        test,
        branchOf(scope, node.thenStatement),
        node.elseStatement ? branchOf(scope, node.elseStatement) : [],
        node,
      ),
    );
  } else if (ts.isBlock(node)) unit.emit({ kind: "block", isScope: !scope.parent, body: bodyOf(scope, node), node });
  else if (ts.isIterationStatement(node, false)) lowerLoop(scope, node);
  else if (ts.isLabeledStatement(node)) lowerLabeled(scope, node);
  else if (ts.isBreakOrContinueStatement(node)) lowerJump(scope, node);
  else if (ts.isSwitchStatement(node)) lowerSwitch(scope, node);
  else if (ts.isTryStatement(node)) lowerTry(scope, node);
  else if (ts.isExportAssignment(node)) {
    const start = between(scope, node, node.getStart(), node.expression.pos);
    unit.emit({ kind: "run", value: text("any", start, " ", lower(scope, node.expression), ";"), form: "statement" });
  } else if (!scope.parent || ts.isDebuggerStatement(node)) copyStatement(scope, node);
}

/** A branch may be folded away, and a `var` in it must still exist. */
function declareHoisted({ project, unit, parent, owner }: Scope, node: TS.IfStatement): void {
  const { ts } = project;
  const outer = ts.findAncestor(node.parent, (each) => isClosure(ts, each) || ts.isIfStatement(each));
  const areDeclared = outer !== undefined && ts.isIfStatement(outer) && isInside(outer, owner);
  if (!parent && !areDeclared) declareVars(unit, varsIn(project, node));
}

/** So may the rest of a function, with a `var` that earlier code uses. */
export function declareUsedEarly({ project, unit }: Scope, body: TS.Block): void {
  const isUsedEarly = (name: TS.Identifier): boolean =>
    declaredName(project, variableOf(project, name)) === name &&
    referencesTo(project, name).some(({ pos }) => pos < name.pos);
  declareVars(unit, varsIn(project, body).filter(isUsedEarly));
}

function varsIn({ ts }: Project, node: TS.Statement): TS.Identifier[] {
  const names: TS.Identifier[] = [];
  walkOwn(ts, node, (inner) => {
    if (isVarList(ts, inner)) names.push(...inner.declarations.flatMap((each) => boundNames(ts, each.name)));
    return !ts.isExpression(inner);
  });
  return names;
}

function declareVars(unit: Unit, names: readonly TS.Identifier[]): void {
  const distinct = new Set(names.map((name) => name.text));
  if (distinct.size > 0) unit.emit(statement("none", `var ${[...distinct].join(", ")};`));
}

function copyStatement(scope: Scope, node: TS.Statement): void {
  const { ts } = scope.project;
  let last: TS.Node = node;
  while (
    ts.isIfStatement(last) ||
    ts.isLabeledStatement(last) ||
    (ts.isIterationStatement(last, false) && !ts.isDoStatement(last))
  ) {
    last = ts.isIfStatement(last) ? (last.elseStatement ?? last.thenStatement) : last.statement;
  }
  const isSimple =
    ts.isExpressionStatement(last) ||
    ts.isVariableStatement(last) ||
    ts.isReturnStatement(last) ||
    ts.isThrowStatement(last) ||
    ts.isTypeAliasDeclaration(last);
  // The next line may start with a bracket.
  const end = isSimple && node.getSourceFile().text[node.end - 1] !== ";" ? ";" : "";
  scope.unit.emit({ kind: "run", value: text("any", ...verbatimParts(scope, node), end), form: "statement", node });
}

export function keywordOf({ project: { ts } }: Scope, list: TS.VariableDeclarationList): string {
  if (isUsing(ts, list)) return list.flags & ts.NodeFlags.Const ? "await using" : "using";
  return list.flags & ts.NodeFlags.Const ? "const" : list.flags & ts.NodeFlags.Let ? "let" : "var";
}

export function lowerDeclarations(scope: Scope, list: TS.VariableDeclarationList, prefix = ""): void {
  const { ts } = scope.project;
  for (const declaration of list.declarations) {
    const { name, initializer } = declaration;
    const want = {
      hint: ts.isIdentifier(name) ? name.text : undefined,
      frame:
        initializer &&
        (ts.isIdentifier(name)
          ? trackedVariable(scope, name) !== undefined
          : isSimplePattern(scope.project, name) && yields(scope, initializer)),
    };
    const value = initializer && lower(scope, initializer, want);
    bind(scope, name, prefix + keywordOf(scope, list), value);
  }
}

function lowerLabeled(scope: Scope, node: TS.LabeledStatement): void {
  if (scope.project.ts.isIterationStatement(node.statement, true)) return lowerStatement(scope, node.statement);
  const label: Label = { hint: node.label.text };
  scope.labels.set(node, { exit: label });
  scope.unit.emit({ kind: "block", label, isScope: !scope.parent, body: bodyOf(scope, node.statement), node });
}

function lowerJump(scope: Scope, node: TS.BreakOrContinueStatement): void {
  const labels = scope.labels.get(targetOf(scope, node));
  if (!labels) return copyStatement(scope, node);
  const isBreak = scope.project.ts.isBreakStatement(node);
  const next = isBreak ? undefined : labels.next;
  scope.unit.emit({ kind: "jump", keyword: isBreak || next ? "break" : "continue", label: next ?? labels.exit, node });
}

function lowerSwitch(scope: Scope, node: TS.SwitchStatement): void {
  const { ts } = scope.project;
  const label: Label = { hint: "cases" };
  scope.labels.set(node, { exit: label });
  const value = lower(scope, node.expression);
  const cases = node.caseBlock.clauses.map((clause) => ({
    test: ts.isCaseClause(clause) ? verbatim(scope, clause.expression) : undefined,
    body: scope.unit.block(() => lowerStatements(scope, clause.statements)),
  }));
  scope.unit.emit({ kind: "switch", label, value, cases, node });
}

function lowerTry(scope: Scope, node: TS.TryStatement): void {
  const caught = node.catchClause?.variableDeclaration;
  scope.unit.emit({
    kind: "try",
    body: bodyOf(scope, node.tryBlock),
    binding: caught && text("any", ...verbatimParts(scope, caught.name)),
    handler: node.catchClause && bodyOf(scope, node.catchClause.block),
    finalizer: node.finallyBlock && bodyOf(scope, node.finallyBlock),
    node,
  });
}
