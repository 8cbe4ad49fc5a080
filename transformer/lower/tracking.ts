// Finds which of a scope's variables may hold a frame value, and which expressions may give one.
import type { ts as TS } from "ts-morph";
import { read } from "../ir/build.js";
import { type Callee, calleeOf, classConstructed, markedCalled } from "../model/callees.js";
import { getsNewValue, isAsyncConstruction, isLiteral } from "../model/constructions.js";
import { isDirect } from "../model/direct.js";
import { isPrimitive } from "../model/layouts.js";
import { certainHandover } from "../model/handovers.js";
import { isRewrittenLiteral, valueOfProperty } from "../model/literals.js";
import { isMarkedField, markedFunctionsIn } from "../model/marks.js";
import { isPlainlyNumeric } from "../model/numbers.js";
import { isReassigned, referencesTo, symbolOf, typeAt, valuesOf, variableOf } from "../model/symbols.js";
import { usesArguments } from "../model/usage.js";
import { fact } from "../project.js";
import {
  type Access,
  hasRunes,
  isAccess,
  isAssignment,
  isBinary,
  isClosure,
  isFunction,
  isInside,
  outcomes,
  unwrap,
  walkOwn,
  writerOf,
} from "../syntax.js";
import { isSimpleAssignmentPattern, isSimplePattern } from "./pattern-kinds.js";
import { mayBeInFrame, type Scope } from "./scope.js";

/** Whether an expression may evaluate to a frame value. */
export function yields(scope: Scope, expression: TS.Expression): boolean {
  const { project } = scope;
  const { ts } = project;
  return outcomes(ts, expression).some((node) => {
    if (scope.evaluated?.has(node)) return false;
    if (ts.isIdentifier(node)) return scope.tracked.has(variableOf(project, node) as TS.Symbol);
    if (node.kind === ts.SyntaxKind.ThisKeyword) return scope.self !== undefined && mayBeInFrame(scope.self);
    if (isAssignment(ts, node)) return yields(scope, node.right);
    if (scope.unit.blocked.has(node)) return false;
    if (isLiteral(project, node)) {
      const values = ts.isArrayLiteralExpression(node)
        ? node.elements
        : node.properties.flatMap((each) => valueOfProperty(project, each) ?? []);
      const isWanted =
        scope.framesLiterals || isRewrittenLiteral(project, node) || values.some((value) => yields(scope, value));
      return isWanted && !isDirect(project, node);
    }
    if (!isAccess(ts, node) && !ts.isCallOrNewExpression(node)) return false;
    if (classConstructed(project, node) ?? markedCalled(project, node))
      return project.options.inline && !isDirect(project, node) && !isAsyncConstruction(project, node);
    if (isAccess(ts, node) && project.options.inline && getsNewValue(project, node)) return true;
    const passesOn = isAccess(ts, node)
      ? yields(scope, node.expression)
      : ts.isCallExpression(node) && takesFrameValue(scope, node, calleeOf(project, node));
    return passesOn && holdsObject(scope, node);
  });
}

export function takesFrameValue(
  scope: Scope,
  node: TS.CallExpression | TS.NewExpression | Access,
  callee: Pick<Callee, "receiver"> | undefined,
): boolean {
  const args = "arguments" in node ? (node.arguments ?? []) : [];
  return callee !== undefined && [callee.receiver, ...args].some((value) => value && yields(scope, value));
}

function holdsObject({ project }: Scope, node: TS.Node): boolean {
  return !isPlainlyNumeric(project, node) && !isPrimitive(project, typeAt(project, node));
}

/** Whether a node's children are copied as they are, since no statement can go before them. */
export function isOpaque({ project, parent: caller }: Scope, node: TS.Node): boolean {
  const { ts } = project;
  const { parent } = node;
  if (ts.isCaseClause(parent)) return parent.expression === node;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  if (ts.isCatchClause(parent)) return parent.variableDeclaration === node;
  if (ts.isParameter(node)) return !caller;
  // Its halves follow it, as an edit to the whole statement.
  if (ts.isVariableStatement(node))
    return markedFunctionsIn(project, node.getSourceFile()).some(({ holder }) => holder === node);
  if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) return !isSimplePattern(project, node);
  if (isLiteral(project, node)) return writerOf(ts, node) !== undefined && !isSimpleAssignmentPattern(project, node);
  if (ts.isCallExpression(node)) return hasRunes(node) && node.expression.getText().startsWith("$");
  return (
    ts.isTaggedTemplateExpression(node) ||
    ts.isJsxElement(node) ||
    ts.isJsxSelfClosingElement(node) ||
    ts.isJsxFragment(node)
  );
}

export function isPlainlyIn(scope: Scope, node: TS.Node): boolean {
  const { ts } = scope.project;
  const stop = ts.findAncestor(
    node,
    (each) => each === scope.owner || isClosure(ts, each) || ts.isSourceFile(each) || isOpaque(scope, each),
  );
  return stop === scope.owner;
}

/** Whether every use of a variable is one that lowering sees. */
export function canTrack(scope: Scope, name: TS.Identifier): boolean {
  const { project } = scope;
  const { ts } = project;
  const declaration = ts.isBindingElement(name.parent) ? ts.walkUpBindingElementsAndPatterns(name.parent) : name.parent;
  if (ts.isVariableDeclaration(declaration)) {
    const isLetOrConst = [ts.NodeFlags.Let, ts.NodeFlags.Const].includes(
      declaration.parent.flags & ts.NodeFlags.BlockScoped,
    );
    if (!isLetOrConst || (declaration.parent.parent === scope.owner && ts.isVariableStatement(scope.owner)))
      return false;
    if (!isPlainlyIn(scope, name)) return false;
  } else if (scope.parent ? !isPlainlyIn(scope, name) : declaration !== name.parent || pinsParameters(scope))
    return false;
  return referencesTo(project, name).every((reference) => {
    const writer = writerOf(ts, reference);
    const isPlainWrite =
      !writer || (ts.isBinaryExpression(writer) && /^(|&&|\|\||\?\?)=$/.test(writer.operatorToken.getText()));
    return (
      isPlainWrite && isPlainlyIn(scope, reference) && (reference.pos >= name.end || !isInside(reference, declaration))
    );
  });
}

function pinsParameters({ project, owner }: Scope): boolean {
  return isFunction(project.ts, owner) && (project.ts.isConstructorDeclaration(owner) || usesArguments(project, owner));
}

/** The values that a variable takes as a whole, and the objects that it takes a part of. */
function sourcesOf({ project }: Scope, name: TS.Identifier): TS.Expression[] {
  const { ts } = project;
  const declaration = ts.isBindingElement(name.parent) ? ts.walkUpBindingElementsAndPatterns(name.parent) : undefined;
  const destructured = referencesTo(project, name).flatMap((reference) => {
    const writer = writerOf(ts, reference);
    return writer && ts.isBinaryExpression(writer) && isLiteral(project, unwrap(ts, writer.left)) ? [writer.right] : [];
  });
  const initializer =
    ts.isParameter(name.parent) || ts.isBindingElement(name.parent) ? name.parent.initializer : undefined;
  return [...valuesOf(project, name), ...destructured, declaration?.initializer, initializer].filter(
    (value) => value !== undefined,
  );
}

export const namesDeclaredIn = fact(({ ts }, owner: TS.Node): TS.Identifier[] => {
  const declared: TS.Identifier[] = [];
  walkOwn(ts, owner, (node) => {
    const declares = ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
    if (declares && ts.isIdentifier(node.name)) declared.push(node.name);
  });
  return declared;
});

const isRootParameter = ({ project, parent }: Scope, name: TS.Identifier): boolean =>
  !parent && project.ts.isParameter(name.parent);

export function trackVariables(scope: Scope, given: readonly TS.Identifier[]): TS.Identifier[] {
  const { project, owner } = scope;
  const tracked: TS.Identifier[] = [];
  if (!scope.parent && isFunction(project.ts, owner) && /\beval\s*\(/.test(owner.getText())) return tracked;
  let candidates = namesDeclaredIn(project, owner).filter(
    (name) => (!isRootParameter(scope, name) || isReassigned(project, name)) && variableOf(project, name),
  );
  for (let count = -1; count !== candidates.length;) {
    count = candidates.length;
    candidates = candidates.filter((name) => {
      const isFed = given.includes(name) || sourcesOf(scope, name).some((value) => yields(scope, value));
      if (isFed && canTrack(scope, name) && holdsObject(scope, name) && !certainHandover(project, name)) {
        track(scope, name);
        tracked.push(name);
      }
      return !isFed;
    });
  }
  return tracked;
}

export function track(scope: Scope, name: TS.Identifier): void {
  const { project } = scope;
  const symbol = variableOf(project, name) as TS.Symbol;
  const own = scope.parent || isRootParameter(scope, name) ? undefined : symbol;
  scope.tracked.add(symbol);
  scope.bindings.set(
    symbol,
    read({ hint: name.text, symbol: own, isTracked: true, isFixed: !isReassigned(project, name) }),
  );
}

export function targetOf({ project: { ts } }: Scope, jump: TS.BreakOrContinueStatement): TS.Node {
  let target = ts.findAncestor(jump, (node) => {
    if (jump.label) return ts.isLabeledStatement(node) && node.label.text === jump.label.text;
    return ts.isIterationStatement(node, false) || (ts.isBreakStatement(jump) && ts.isSwitchStatement(node));
  });
  while (target && ts.isLabeledStatement(target) && ts.isIterationStatement(target.statement, true))
    target = target.statement;
  return target ?? jump;
}

/** `this.field = …` for an embedded field, which only its constructor can say. */
export function isEmbeddedInit({ project, owner }: Scope, node: TS.Node): boolean {
  const { ts } = project;
  if (!ts.isConstructorDeclaration(owner) || !isBinary(ts, node, ts.SyntaxKind.EqualsToken)) return false;
  const target = unwrap(ts, node.left);
  return isAccess(ts, target) && isMarkedField(project, symbolOf(project, target));
}
