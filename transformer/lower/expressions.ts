// Lowers an expression: emits the statements that it needs, and returns what is left to evaluate.
import type { ts as TS } from "ts-morph";
import {
  assign,
  branch,
  choice,
  constant,
  FALSE,
  load,
  logic,
  not,
  operand,
  primary,
  read,
  run,
  test,
  text,
  TRUE,
  UNDEFINED,
  withFallback,
} from "../ir/build.js";
import type { Expr, Stmt, Variable } from "../ir/nodes.js";
import { operandsOf } from "../ir/traverse.js";
import { getterOf } from "../model/callees.js";
import { constantOf, constantText } from "../model/constants.js";
import { isLiteral } from "../model/constructions.js";
import { accessText, isScopedKey, keyOfAccess } from "../model/keys.js";
import {
  type Access,
  endsChain,
  isAccess,
  isAssignment,
  isBinary,
  isLogical,
  isUpdate,
  outcomes,
  unwrap,
} from "../syntax.js";
import { at } from "../text/code.js";
import { lowerAssignment, lowerUpdate } from "./assignments.js";
import { lowerCall, lowerGetter } from "./calls.js";
import { lowerChain, lowerObject } from "./chains.js";
import { buildAnew } from "./defer.js";
import { ownEffect } from "./effects.js";
import { lowerArrayTest, lowerKindTest } from "./kind-tests.js";
import { lowerLiteral } from "./literals.js";
import { lowerNew } from "./new.js";
import { hintOf, inOrder, lowerOperands, type Operand, operandFor, withOperands } from "./operands.js";
import { lowerInto } from "./placing.js";
import { mayBeInFrame, type Scope, Unreachable, type Want } from "./scope.js";
import { yields } from "./tracking.js";
import { countedValue, keyIn } from "./unrolling.js";
import { canSee, nameValue, verbatim } from "./verbatim.js";

export function lower(scope: Scope, outer: TS.Expression, want: Want = {}): Expr {
  const { project } = scope;
  const { ts } = project;
  const node = unwrap(ts, outer);
  const given = scope.evaluated?.get(node);
  if (given) return given.isInit ? buildAnew(given.value) : given.value;
  const destination = scope.slotValues?.get(outer);
  if (destination && scope.slotValues?.delete(outer)) return lowerInto(scope, outer, destination);
  const holdsLiteral = (): boolean => outcomes(ts, node).some((each) => isLiteral(project, each));
  if (!scope.interesting.has(node) && !(want.frame && holdsLiteral())) return verbatim(scope, node);
  if (endsChain(ts, node)) return lowerChain(scope, node, want.hint, UNDEFINED, () => lowerLink(scope, node, want));
  return lowerLink(scope, node, want);
}

export function lowerLink(scope: Scope, node: TS.Expression, want: Want): Expr {
  const { project } = scope;
  const { ts } = project;
  const counted = countedValue(scope, node);
  if (counted) return counted;
  if (ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword) return nameValue(scope, node);
  if (ts.isCallExpression(node)) return lowerArrayTest(scope, node) ?? lowerCall(scope, node, want);
  if (ts.isNewExpression(node)) return lowerNew(scope, node, want);
  if (isAccess(ts, node)) return lowerAccess(scope, node, want);
  if (isLiteral(project, node)) return lowerLiteral(scope, node, want);
  if (isAssignment(ts, node)) return lowerAssignment(scope, node, true);
  if (isUpdate(ts, node)) return lowerUpdate(scope, node, true);
  if (ts.isConditionalExpression(node)) return lowerConditional(scope, node, want);
  if (isLogical(ts, node)) return lowerLogical(scope, node, want);
  if (isBinary(ts, node, ts.SyntaxKind.CommaToken)) {
    lowerEffect(scope, node.left);
    return lower(scope, node.right, want);
  }
  if (ts.isBinaryExpression(node)) {
    if (ts.isPrivateIdentifier(node.left) && !canSee(scope, node.left)) throw new Unreachable();
    return (
      lowerKindTest(scope, node) ??
      lowerOperands(scope, node, ts.isPrivateIdentifier(node.left) ? [node.right] : [node.left, node.right])
    );
  }
  if (ts.isPrefixUnaryExpression(node)) {
    return node.operator === ts.SyntaxKind.ExclamationToken
      ? not(lowerCondition(scope, node.operand))
      : lowerOperands(scope, node, [node.operand]);
  }
  if (ts.isTemplateExpression(node))
    return lowerOperands(
      scope,
      node,
      node.templateSpans.map((span) => span.expression),
    );
  if (ts.isDeleteExpression(node)) {
    const target = unwrap(ts, node.expression);
    if (!isAccess(ts, target)) return text("any", "delete ", lower(scope, target));
    const deleting = (): Expr => text("any", "delete ", plainAccess(scope, target));
    return ts.isOptionalChain(target) ? lowerChain(scope, node, "deleted", TRUE, deleting) : deleting();
  }
  if (ts.isVoidExpression(node)) {
    lowerEffect(scope, node.expression);
    return UNDEFINED;
  }
  if (ts.isMetaProperty(node)) return primary("read", "this.constructor");
  if (ts.isExpressionWithTypeArguments(node)) return lower(scope, node.expression, want);
  const hasOperand = ts.isTypeOfExpression(node) || ts.isAwaitExpression(node) || ts.isYieldExpression(node);
  return hasOperand && node.expression ? lowerOperands(scope, node, [node.expression]) : verbatim(scope, node);
}

/** For an expression whose value isn't used. */
export function lowerEffect(scope: Scope, outer: TS.Expression): void {
  const { ts } = scope.project;
  const node = unwrap(ts, outer);
  const isOwn = scope.interesting.has(node);
  if (isOwn && isBinary(ts, node, ts.SyntaxKind.CommaToken)) {
    for (const side of [node.left, node.right]) lowerEffect(scope, side);
  } else if (isOwn && isAssignment(ts, node)) scope.unit.emit(run(lowerAssignment(scope, node, false), node));
  else if (isOwn && isUpdate(ts, node)) scope.unit.emit(run(lowerUpdate(scope, node, false), node));
  else scope.unit.emit(run(lower(scope, node), node));
}

/** For an expression of which only the truth is used, so a frame value in it doesn't escape. */
export function lowerCondition(scope: Scope, outer: TS.Expression): Expr {
  const { ts } = scope.project;
  const { unit } = scope;
  const node = unwrap(ts, outer);
  const isAnd = isBinary(ts, node, ts.SyntaxKind.AmpersandAmpersandToken);
  if (!scope.interesting.has(node) || !(isAnd || isBinary(ts, node, ts.SyntaxKind.BarBarToken))) {
    const value = lower(scope, node, { frame: yields(scope, node) });
    return mayBeInFrame(value) ? test("truthy", value) : value;
  }
  const left = lowerCondition(scope, node.left);
  const [stmts, right] = unit.capture(() => lowerCondition(scope, node.right));
  if (stmts.length === 0) return logic(isAnd ? "&&" : "||", left, right);
  const holds: Variable = { hint: "holds", isFixed: true };
  const [more, settled] = [[...stmts, assign(holds, right, node.right)], [assign(holds, isAnd ? FALSE : TRUE, node)]];
  unit.emit(...(isAnd ? branch(left, more, settled, node) : branch(left, settled, more, node)));
  return read(holds);
}

/** Whether a value can stay inside an expression that is only evaluated sometimes. */
function isSelfContained(stmts: readonly unknown[], value: Expr, want: Want): boolean {
  const mayEscape = (expr: Expr): boolean =>
    expr.kind === "variable"
      ? mayBeInFrame(expr)
      : expr.kind !== "load" && expr.kind !== "test" && operandsOf(expr).some(mayEscape);
  return stmts.length === 0 && !mayEscape(value) && !(want.frame && mayBeInFrame(value));
}

function lowerConditional(scope: Scope, node: TS.ConditionalExpression, want: Want): Expr {
  const { unit } = scope;
  const condition = lowerCondition(scope, node.condition);
  const [onTrue, whenTrue] = unit.capture(() => lower(scope, node.whenTrue, want));
  const [onFalse, whenFalse] = unit.capture(() => lower(scope, node.whenFalse, want));
  if (isSelfContained(onTrue, whenTrue, want) && isSelfContained(onFalse, whenFalse, want)) {
    return text("none", choice(condition, whenTrue, whenFalse));
  }
  const result = resultVariable(want.hint ?? "chosen", mayBeInFrame(whenTrue) || mayBeInFrame(whenFalse));
  const [first, second] = [
    assign(result, unit.unnamed(whenTrue), node.whenTrue),
    assign(result, unit.unnamed(whenFalse), node.whenFalse),
  ];
  unit.emit(...branch(condition, [...onTrue, first], [...onFalse, second], node));
  return read(result, node);
}

export const resultVariable = (hint: string, isTracked: boolean): Variable => ({ hint, isTracked, isFixed: true });

/** When `left operator right` goes on to its right side. */
export function goesOn(operator: string, left: Expr): Expr {
  return operator.startsWith("??")
    ? test("nullish", left)
    : operator.startsWith("&&")
      ? test("truthy", left)
      : not(test("truthy", left));
}

function lowerLogical(scope: Scope, node: TS.BinaryExpression, want: Want): Expr {
  const { unit } = scope;
  const operator = node.operatorToken.getText();
  // An object on the left of `&&` is never the result.
  const left =
    operator === "??"
      ? lowerDefaulted(scope, node, want)
      : lower(scope, node.left, { ...want, frame: want.frame || (operator === "&&" && yields(scope, node.left)) });
  const [stmts, right] = unit.capture(() => lower(scope, node.right, want));
  if (!mayBeInFrame(left) && isSelfContained(stmts, right, want))
    return withOperands(scope, node, [node.left, node.right], [left, right]);
  const first = unit.keep(left, hintOf(scope, node.left), node.left);
  const result = resultVariable(want.hint ?? "chosen", mayBeInFrame(first) || mayBeInFrame(right));
  unit.emit(
    ...branch(
      goesOn(operator, first),
      [...stmts, assign(result, unit.unnamed(right), node.right)],
      [assign(result, first, node.left)],
      node,
    ),
  );
  return read(result, node);
}

/** A constant that stands for a default, if that is a number. */
export function fallbackOf({ project }: Scope, node: TS.Expression): Expr | undefined {
  const value = constantOf(project, node);
  return typeof value === "number" ? constant(constantText(value)) : undefined;
}

/** The left side of `??`. Where it is sure to be missing, it may give the right side's number itself. */
function lowerDefaulted(scope: Scope, { left, right }: TS.BinaryExpression, want: Want): Expr {
  const { ts } = scope.project;
  const node = unwrap(ts, left);
  const fallback = isAccess(ts, node) && scope.interesting.has(node) ? fallbackOf(scope, right) : undefined;
  if (!fallback || !endsChain(ts, node) || scope.evaluated?.has(node))
    return withFallback(lower(scope, left, want), fallback);
  return lowerChain(scope, node, want.hint, fallback, () => withFallback(lowerLink(scope, node, want), fallback));
}

/** The call to give up on, if a key can't be named where the code is written out. */
export function blameFor(scope: Scope, node: Access): TS.Node | undefined {
  const { ts } = scope.project;
  const isHidden =
    ts.isPropertyAccessExpression(node) && ts.isPrivateIdentifier(node.name) && !canSee(scope, node.name);
  return isHidden ? scope.trail[0] : undefined;
}

function lowerAccess(scope: Scope, node: Access, want: Want): Expr {
  const { project } = scope;
  const getter = getterOf(project, node);
  const inlined = getter && lowerGetter(scope, node, getter, want);
  if (inlined) return inlined;
  const key = keyIn(scope, node);
  if (key === undefined || !yields(scope, node.expression)) return plainAccess(scope, node);
  const object = lowerObject(scope, node, { frame: true });
  return load(object, key, { node, blame: isScopedKey(key) ? blameFor(scope, node) : undefined });
}

/** An access of a real object. It stays one piece of text, so it can be called, assigned or deleted. */
export function plainAccess(scope: Scope, node: Access): Expr {
  const [object, key] = accessParts(scope, node);
  return accessOf(scope, node, object, key);
}

export function accessParts(scope: Scope, node: Access, want: Want = {}): [object: Expr, key: Expr | undefined] {
  const { ts } = scope.project;
  const object = { node: node.expression, lower: () => lowerObject(scope, node, want) };
  const [first, second] = inOrder(
    scope,
    ts.isElementAccessExpression(node) ? [object, operandFor(scope, node.argumentExpression)] : [object],
  );
  return [first as Expr, second];
}

export function accessOf(scope: Scope, node: Access, object: Expr, key: Expr | undefined): Expr {
  if (blameFor(scope, node)) throw new Unreachable();
  const effect = ownEffect(scope.project, node);
  if (key) return primary(effect, operand(object), at(node), "[", key, "]");
  return primary(
    effect,
    operand(object),
    at("name" in node ? node.name : node),
    accessText(keyOfAccess(scope.project, node) ?? ""),
  );
}

/** Turns `?:` into an `if`, whose sides each give a real value. */
export function lowerEachSide(
  scope: Scope,
  node: TS.ConditionalExpression,
  hint: string,
  lowerSide: (side: TS.Expression) => Expr,
): Expr {
  return lowerEitherWay(scope, node, hint, lowerCondition(scope, node.condition), [
    { node: node.whenTrue, lower: () => lowerSide(node.whenTrue) },
    { node: node.whenFalse, lower: () => lowerSide(node.whenFalse) },
  ]);
}

export function lowerEitherWay(
  { unit }: Scope,
  node: TS.Node,
  hint: string,
  condition: Expr,
  [whenTrue, whenFalse]: readonly [Operand, Operand],
  isTracked = false,
): Expr {
  const result = resultVariable(hint, isTracked);
  const assigning = (side: Operand): Stmt[] =>
    unit.block(() => unit.emit(assign(result, side.lower(), side.node ?? node)));
  unit.emit(...branch(condition, assigning(whenTrue), assigning(whenFalse), node));
  return read(result, node);
}
