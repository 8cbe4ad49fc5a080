// The syntax that allocates, whatever the plugin does.
import type { ts as TS } from "ts-morph";
import { constantOf, isBuiltIn } from "../model/constants.js";
import { membersOf } from "../model/layouts.js";
import { typeAt } from "../model/symbols.js";
import type { Project } from "../project.js";
import { type FunctionNode, isAssignment, isAsync, isClosure, isVariableName, writerOf } from "../syntax.js";

/** What a node builds, if it does. Objects, arrays and calls are the caller's concern. */
export function allocationIn(project: Project, node: TS.Node): string | undefined {
  const { ts } = project;
  const hasType = (flags: TS.TypeFlags): boolean => membersOf(typeAt(project, node)).some((type) => type.flags & flags);
  const isIterated = (source: TS.Node): boolean =>
    !membersOf(typeAt(project, source)).every((type) => isIndexed(project, type));
  if (ts.isClassLike(node)) return "a class";
  if (isClosure(ts, node)) return "a closure";
  if (ts.isRegularExpressionLiteral(node)) return "a regular expression";
  if (ts.isTemplateExpression(node)) return "a string";
  if (ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node)) return "a JSX element";
  if (ts.isAwaitExpression(node)) return "a promise";
  if (ts.isIdentifier(node) && node.text === "arguments" && isVariableName(ts, node)) return "an arguments object";
  const isRestTarget = (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) && writerOf(ts, node.expression);
  if (isRestTarget || (ts.isBindingElement(node) && node.dotDotDotToken)) return "a copy for a rest element";
  if (ts.isSpreadElement(node) && ts.isCallOrNewExpression(node.parent)) return "a list of arguments";
  if (ts.isForInStatement(node)) return "a list of keys";
  if (ts.isForOfStatement(node) && isIterated(node.expression)) return "an iterator";
  if (ts.isArrayBindingPattern(node) && isIterated(node)) return "an iterator";
  if (isAssignment(ts, node) && ts.isArrayLiteralExpression(node.left) && isIterated(node.right)) return "an iterator";
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
    return !ts.isBigIntLiteral(node.operand) && hasType(ts.TypeFlags.BigIntLike) ? "a bigint" : undefined;
  if (!ts.isBinaryExpression(node)) return undefined;
  const operator = node.operatorToken.getText();
  const isJoined = [node.left, node.right].every((side) => typeof constantOf(project, side) === "string");
  if (/^\+=?$/.test(operator) && hasType(ts.TypeFlags.StringLike) && !isJoined) return "a string";
  return /^(\*\*|[-+*/%&|^]|<<|>>)=?$/.test(operator) && hasType(ts.TypeFlags.BigIntLike) ? "a bigint" : undefined;
}

/** Engines run a loop over these without its iterator. */
function isIndexed(project: Project, type: TS.Type): boolean {
  const { ts, checker } = project;
  const bound = checker.getBaseConstraintOfType(type) ?? type;
  if (bound !== type) return membersOf(bound).every((member) => isIndexed(project, member));
  const symbol = type.getSymbol();
  if (
    checker.isArrayLikeType(type) ||
    (isBuiltIn(project, symbol) && /\dArray$|ClampedArray$/.test(symbol?.name ?? ""))
  )
    return true;
  // Such as Node's `Buffer`.
  const bases =
    symbol && symbol.flags & ts.SymbolFlags.Interface
      ? checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes()
      : undefined;
  return bases?.some((base) => isIndexed(project, base)) ?? false;
}

/** What calling a function builds before its body runs. */
export function allocationOnEntry({ ts }: Project, fn: FunctionNode): string | undefined {
  if (fn.asteriskToken) return "a generator";
  if (isAsync(ts, fn)) return "a promise";
  return fn.parameters.some(({ dotDotDotToken }) => dotDotDotToken) ? "an array for its rest parameter" : undefined;
}
