// Lowers loops. A part of the header that needs statements, or reads a frame value, moves into the body.
//
//   for (; test; update) body   ->   for (;;) { if (!test) break; next: { body } update; }
//   for (const p of list) body  ->   for (let i = 0; i < list.length; i++) { const p = list[i]; body }
import type { ts as TS } from "ts-morph";
import { assign, branch, call, choice, FALSE, not, operand, read, statement, text, TRUE } from "../ir/build.js";
import type { Expr, Label, Part, Stmt, Variable } from "../ir/nodes.js";
import { readsIn } from "../ir/traverse.js";
import { indexedHelper } from "../link/helpers.js";
import { membersOf } from "../model/layouts.js";
import { referencesTo, typeAt } from "../model/symbols.js";
import { boundNames, contains, declaresVariable, identifiersIn, isClosure, isUsing } from "../syntax.js";
import { joined } from "../text/code.js";
import { lower, lowerCondition, lowerEffect } from "./expressions.js";
import { hintOf } from "./operands.js";
import { type Scope, siteOf } from "./scope.js";
import { bodyOf, lowerDeclarations } from "./statements.js";
import { tryUnrolling } from "./unrolling.js";
import { between, verbatim, verbatimParts } from "./verbatim.js";

export function lowerLoop(scope: Scope, node: TS.IterationStatement): void {
  const { ts } = scope.project;
  const { unit } = scope;
  const label: Label = { hint: ts.isLabeledStatement(node.parent) ? node.parent.label.text : "loop" };
  scope.labels.set(node, { exit: label });
  if (ts.isForOfStatement(node) && isOverArray(scope, node)) lowerIndexed(scope, node, label);
  else if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
    const opening = between(scope, node, node.getStart(), node.initializer.getStart());
    const word = ts.isForOfStatement(node) ? " of " : " in ";
    const header = text(
      "any",
      opening,
      ...verbatimParts(scope, node.initializer),
      word,
      lower(scope, node.expression),
      ")",
    );
    unit.emit({ kind: "loop", label, header, isEndless: false, body: bodyOf(scope, node.statement), node });
  } else if (ts.isDoStatement(node)) lowerDo(scope, node, label);
  else if (ts.isWhileStatement(node)) {
    const { inHeader, inBody } = lowerTest(scope, node.expression, label);
    const body = after(scope, inBody, node);
    unit.emit({
      kind: "loop",
      label,
      header: text("any", "while (", inHeader ?? "true", ")"),
      isEndless: !inHeader,
      body,
      node,
    });
  } else if (ts.isForStatement(node) && !tryUnrolling(scope, node, label)) lowerFor(scope, node, label);
}

function isOverArray({ project }: Scope, node: TS.ForOfStatement): boolean {
  const { ts, checker } = project;
  const { initializer, expression, statement: body } = node;
  if (node.awaitModifier || !ts.isVariableDeclarationList(initializer) || isUsing(ts, initializer)) return false;
  if (!membersOf(typeAt(project, expression)).every((type) => checker.isArrayType(type))) return false;
  // The element is declared in the body's own block, where no name that it uses may mean something else.
  const used = identifiersIn(ts, initializer);
  return !contains(body, (inner) => declaresVariable(ts, inner) && used.has(inner.text));
}

/** An iterator keeps V8 from moving loads out of a loop, which costs small loops up to a third of their time. */
function lowerIndexed(scope: Scope, node: TS.ForOfStatement, label: Label): void {
  const { unit } = scope;
  const { linker } = unit.module;
  const hint = hintOf(scope, node.expression);
  const given = unit.keep(lower(scope, node.expression), hint, node.expression);
  const list = read({ hint: "list", isPinned: true });
  const index = read({ hint: "index", isPinned: true });
  const isPlain = text("read", operand(given), ".constructor === ", linker.global("Array", siteOf(scope, node)));
  const items = choice(isPlain, given, call(indexedHelper(linker), [given]));
  const start = ["let ", list, " = ", items, ", ", index, " = 0"];
  const header = text("any", "for (", ...start, "; ", index, " < ", list, ".length; ", index, "++)");
  const element = statement("any", ...verbatimParts(scope, node.initializer), " = ", list, "[", index, "];");
  const body = [{ ...element, node: node.initializer }, ...bodyOf(scope, node.statement)];
  unit.emit({ kind: "loop", label, header, isEndless: false, body, node });
}

function lowerTest(scope: Scope, node: TS.Expression | undefined, label: Label): { inHeader?: Expr; inBody: Stmt[] } {
  if (!node) return { inBody: [] };
  const [stmts, test] = scope.unit.capture(() => lowerCondition(scope, node));
  if (stmts.length === 0 && readsIn([test]).length === 0) return { inHeader: test, inBody: [] };
  return { inBody: [...stmts, ...branch(not(test), [{ kind: "jump", keyword: "break", label }], [], node)] };
}

/** The body as a block that `continue` leaves, for code that must follow it on every round. */
function bodyBefore(scope: Scope, node: TS.IterationStatement, exit: Label): Stmt {
  const next: Label = { hint: "next" };
  scope.labels.set(node, { exit, next });
  return { kind: "block", label: next, isScope: !scope.parent, body: bodyOf(scope, node.statement) };
}

function lowerDo(scope: Scope, node: TS.DoStatement, label: Label): void {
  const { inHeader, inBody } = lowerTest(scope, node.expression, label);
  const common = { kind: "loop", label, isEndless: !inHeader, node } as const;
  if (inHeader) {
    scope.unit.emit({
      ...common,
      header: text("any", "do"),
      footer: text("any", "while (", inHeader, ");"),
      body: bodyOf(scope, node.statement),
    });
  } else
    scope.unit.emit({
      ...common,
      header: text("any", "while (true)"),
      body: [bodyBefore(scope, node, label), ...inBody],
    });
}

function lowerFor(scope: Scope, node: TS.ForStatement, label: Label): void {
  const { unit } = scope;
  const { incrementor } = node;
  const [setup, start] = unit.capture(() => lowerStart(scope, node));
  const isUpdateInHeader = !incrementor || !scope.interesting.has(incrementor);
  const update = isUpdateInHeader ? [] : unit.block(() => lowerEffect(scope, incrementor));
  // Each round has its own copy of the loop's variables, and a closure must not see the update of its round's.
  const updatesFirst = !isUpdateInHeader && capturedNames(scope, node).length > 0;
  const test = lowerTest(scope, node.condition, label);
  const headerTest = updatesFirst ? undefined : test.inHeader;
  const leave =
    test.inHeader && !headerTest
      ? branch(not(test.inHeader), [{ kind: "jump", keyword: "break", label }])
      : test.inBody;

  let body: Stmt[];
  if (updatesFirst) {
    const isFirst: Variable = { hint: "isFirst" };
    setup.push(assign(isFirst, TRUE));
    body = [...branch(not(read(isFirst)), update), assign(isFirst, FALSE), ...after(scope, leave, node)];
  } else if (!isUpdateInHeader) body = [...leave, bodyBefore(scope, node, label), ...update];
  else body = after(scope, leave, node);

  const step = incrementor && isUpdateInHeader ? [" ", verbatim(scope, incrementor)] : [];
  const header = text("any", "for (", ...start, ";", ...(headerTest ? [" ", headerTest] : []), ";", ...step, ")");
  const loop: Stmt = { kind: "loop", label, header, isEndless: !headerTest, body, node };
  unit.emit(...(setup.length > 0 ? scoped(scope, [...setup, loop]) : [loop]));
}

/** The loop's body after its test. The body's own declarations must not hide a name that the test means. */
function after(scope: Scope, test: readonly Stmt[], node: TS.IterationStatement): Stmt[] {
  const body = bodyOf(scope, node.statement);
  return test.length > 0 ? [...test, ...scoped(scope, body)] : body;
}

const scoped = (scope: Scope, body: Stmt[]): Stmt[] => (scope.parent ? body : [{ kind: "block", isScope: true, body }]);

function declaredNames({ project: { ts } }: Scope, { initializer }: TS.ForStatement): TS.Identifier[] {
  const isLet = initializer && ts.isVariableDeclarationList(initializer) && initializer.flags & ts.NodeFlags.Let;
  return isLet ? initializer.declarations.flatMap(({ name }) => boundNames(ts, name)) : [];
}

function capturedNames(scope: Scope, node: TS.ForStatement): TS.Identifier[] {
  const { ts } = scope.project;
  const isCaptured = (name: TS.Identifier): boolean =>
    referencesTo(scope.project, name).some(
      (reference) => ts.findAncestor(reference, (each) => each === node || isClosure(ts, each)) !== node,
    );
  return declaredNames(scope, node).filter(isCaptured);
}

/** Emits what can't stay in the header's first part, and returns the rest. */
function lowerStart(scope: Scope, node: TS.ForStatement): Part[] {
  const { ts } = scope.project;
  const { initializer } = node;
  if (!initializer) return [];
  if (!scope.interesting.has(initializer)) return verbatimParts(scope, initializer);
  if (!ts.isVariableDeclarationList(initializer)) {
    lowerEffect(scope, initializer);
    return [];
  }
  lowerDeclarations(scope, initializer);
  // Declared again in the header, so that each round still has its own.
  const again = capturedNames(scope, node).map(({ text: name }): Part =>
    text("none", `${name} = `, scope.unit.keep(text("none", name), name)),
  );
  return again.length > 0 ? ["let ", ...joined(again, ", ")] : [];
}
