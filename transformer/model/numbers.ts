// Tells numbers by their syntax and declarations where it can. The checker would type every operand again for each
// operator above it.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { isNumber } from "./layouts.js";
import { symbolOf, typeAt } from "./symbols.js";

export const isNumeric = (project: Project, node: TS.Node): boolean =>
  isPlainlyNumeric(project, node) || isNumber(project, typeAt(project, node));

export const isPlainlyNumeric = fact((project, node: TS.Node): boolean => {
  const { ts, checker } = project;
  if (ts.isNumericLiteral(node)) return true;
  if (ts.isParenthesizedExpression(node)) return isPlainlyNumeric(project, node.expression);
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    const { PlusToken, MinusToken, AsteriskToken, SlashToken } = ts.SyntaxKind;
    const isArithmetic = kind === PlusToken || kind === MinusToken || kind === AsteriskToken || kind === SlashToken;
    return isArithmetic && isNumeric(project, node.right) && isNumeric(project, node.left);
  }
  const isName = ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && !ts.isOptionalChain(node));
  const symbol = isName ? symbolOf(project, node) : undefined;
  return symbol !== undefined && checker.getTypeOfSymbol(symbol) === checker.getNumberType();
});
