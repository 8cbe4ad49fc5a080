// Evaluates primitive constants, so that code which uses its module's private ones can be inlined elsewhere.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { isAccess, unwrap } from "../syntax.js";
import { quoted } from "../text/code.js";
import { isPatchedExport } from "./commonjs.js";
import { symbolOf } from "./symbols.js";

export type Constant = number | string | boolean;

/** Only operations whose results the language fixes to the last bit. */
export const ARITHMETIC: Readonly<Record<string, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "<<": (left, right) => left << right,
  "|": (left, right) => left | right,
};

const BUILT_IN = new Map<string, number>([
  ["Infinity", Infinity],
  ["NaN", NaN],
  ["Math.PI", Math.PI],
  ["Math.E", Math.E],
  ["Math.SQRT2", Math.SQRT2],
  ["Math.SQRT1_2", Math.SQRT1_2],
  ["Number.EPSILON", Number.EPSILON],
  ["Number.MAX_VALUE", Number.MAX_VALUE],
]);

export function isBuiltIn({ program }: Project, symbol: TS.Symbol | undefined): boolean {
  return symbol?.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile())) ?? false;
}

export function isObjectAssign(project: Project, node: TS.Node): node is TS.CallExpression {
  const { ts } = project;
  const name = ts.isCallExpression(node) ? node.expression : undefined;
  if (!name || !ts.isPropertyAccessExpression(name) || name.name.text !== "assign") return false;
  return name.expression.getText() === "Object" && isBuiltIn(project, symbolOf(project, name.expression));
}

export function isMath(project: Project, node: TS.Expression): boolean {
  return project.ts.isIdentifier(node) && node.text === "Math" && isBuiltIn(project, symbolOf(project, node));
}

export const constantOf = fact(
  (project, outer: TS.Expression): Constant | undefined => {
    const { ts, checker } = project;
    const node = unwrap(ts, outer);
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (ts.isStringLiteralLike(node)) return node.text;
    if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
    if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
      const operand = constantOf(project, node.operand);
      return typeof operand === "number" ? -operand : undefined;
    }
    if (ts.isBinaryExpression(node)) {
      const operate = ARITHMETIC[node.operatorToken.getText()];
      const right = operate && constantOf(project, node.right);
      const left = typeof right === "number" ? constantOf(project, node.left) : undefined;
      return typeof left === "number" && typeof right === "number" ? operate?.(left, right) : undefined;
    }
    if (!ts.isIdentifier(node) && !(isAccess(ts, node) && ts.isIdentifier(node.expression))) return undefined;
    const symbol = symbolOf(project, node);
    if (isBuiltIn(project, symbol)) return BUILT_IN.get(node.getText());
    // A variable may hold another module or enum of the same type.
    const holder = isAccess(ts, node) ? symbolOf(project, node.expression) : undefined;
    if (holder && !(holder.flags & (ts.SymbolFlags.Enum | ts.SymbolFlags.ValueModule))) return undefined;
    const declaration = symbol?.valueDeclaration;
    if (isPatchedExport(project, node)) return undefined;
    if (declaration && ts.isEnumMember(declaration)) return checker.getConstantValue(declaration);
    if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return undefined;
    const isConst = (declaration.parent.flags & ts.NodeFlags.Const) !== 0;
    return isConst ? constantOf(project, declaration.initializer) : undefined;
  },
  { value: undefined },
);

/** Text that needs no name in scope, and no parentheses as an operand. */
export function constantText(value: Constant): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "boolean") return String(value);
  if (!Number.isFinite(value)) return `(${Math.sign(value) || 0} / 0)`;
  return value < 0 || Object.is(value, -0) ? `(-${-value})` : String(value);
}
