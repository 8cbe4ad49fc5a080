// Says which primitive an expression gives, by its syntax. A type would not do: `list[9]` is a `number` too.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { isAmbient, unwrap } from "../syntax.js";
import { mathMember } from "./math.js";
import { isPlainlyNumeric } from "./numbers.js";
import { variableOf } from "./symbols.js";

/** `defined` is any primitive but `null` and `undefined`. */
export type Primitive = "number" | "string" | "boolean" | "defined";

export const either = (a: Primitive | undefined, b: Primitive | undefined): Primitive | undefined =>
  a === b ? a : a && b && "defined";

export const primitiveOf = fact(
  (project, outer: TS.Expression): Primitive | undefined => {
    const { ts } = project;
    const node = unwrap(ts, outer);
    if (ts.isNumericLiteral(node)) return "number";
    if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return "string";
    if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword) return "boolean";
    if (ts.isBinaryExpression(node)) return resultOfOperator(project, node);
    if (ts.isPrefixUnaryExpression(node))
      return node.operator === ts.SyntaxKind.ExclamationToken ? "boolean" : arithmeticOn(project, [node.operand]);
    if (ts.isCallExpression(node)) return mathMember(project, node.expression) ? "number" : undefined;
    if (ts.isConditionalExpression(node))
      return either(primitiveOf(project, node.whenTrue), primitiveOf(project, node.whenFalse));
    const value = ts.isIdentifier(node) ? valueOfOwnConstant(project, node) : undefined;
    return value && primitiveOf(project, value);
  },
  { value: undefined },
);

/** One number among the operands rules out a bigint. */
const arithmeticOn = (project: Project, operands: readonly TS.Expression[]): Primitive =>
  operands.some((each) => primitiveOf(project, each) === "number" || isDeclaredNumber(project, each))
    ? "number"
    : "defined";

/** Nothing checks the types that are inferred for JavaScript, and a narrowed type may be out of date. */
function isDeclaredNumber(project: Project, outer: TS.Expression): boolean {
  const { ts } = project;
  const node = unwrap(ts, outer);
  return !(node.flags & ts.NodeFlags.JavaScriptFile) && !ts.isBinaryExpression(node) && isPlainlyNumeric(project, node);
}

function resultOfOperator(
  project: Project,
  { left, operatorToken, right }: TS.BinaryExpression,
): Primitive | undefined {
  const operator = project.ts.tokenToString(operatorToken.kind) ?? "";
  if (/^(\*\*|[-*/%&|^]|<<|>>>?)$/.test(operator)) return arithmeticOn(project, [right, left]);
  if (operator === "+")
    return [right, left].every((side) => primitiveOf(project, side) === "number") ? "number" : "defined";
  return /^([<>]=?|[=!]==?|in|instanceof)$/.test(operator) ? "boolean" : undefined;
}

/** An export compiles to a property in CommonJS and in a namespace, which reads as `undefined` until it is set. */
function valueOfOwnConstant(project: Project, name: TS.Identifier): TS.Expression | undefined {
  const { ts } = project;
  const node = variableOf(project, name)?.valueDeclaration;
  if (!node || !ts.isVariableDeclaration(node) || !(node.parent.flags & ts.NodeFlags.Const)) return undefined;
  return ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export || isAmbient(ts, node)
    ? undefined
    : node.initializer;
}
