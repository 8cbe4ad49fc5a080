// Says what evaluating the user's code may do.
import type { ts as TS } from "ts-morph";
import type { Effect } from "../ir/nodes.js";
import { isMath } from "../model/constants.js";
import { mathMember } from "../model/math.js";
import { isNumeric } from "../model/numbers.js";
import { symbolOf } from "../model/symbols.js";
import { fact, type Project } from "../project.js";
import { isAccess, isAssignment, isClosure, isTypeOnly, isUpdate, walk } from "../syntax.js";

const kindsThatRunCode = fact(
  ({ ts: { SyntaxKind } }): ReadonlySet<TS.SyntaxKind> =>
    new Set([
      SyntaxKind.NewExpression,
      SyntaxKind.AwaitExpression,
      SyntaxKind.YieldExpression,
      SyntaxKind.DeleteExpression,
      SyntaxKind.TaggedTemplateExpression,
      SyntaxKind.TemplateExpression,
      SyntaxKind.SpreadElement,
      SyntaxKind.SpreadAssignment,
      SyntaxKind.ClassExpression,
    ]),
);

/** What evaluating a node does itself, once its operands have their values. */
export const ownEffect = fact((project, node: TS.Node): Effect => {
  const { ts } = project;
  if (isAssignment(ts, node) || isUpdate(ts, node)) return "any";
  if (ts.isCallExpression(node)) return isMathCall(project, node) ? "read" : "any";
  if (kindsThatRunCode(project, undefined).has(node.kind)) return "any";
  if (isAccess(ts, node)) return (symbolOf(project, node)?.flags ?? 0) & ts.SymbolFlags.Accessor ? "any" : "read";
  const operands = ts.isBinaryExpression(node)
    ? [node.left, node.right]
    : ts.isPrefixUnaryExpression(node)
      ? [node.operand]
      : [];
  const isConverting = !ts.isBinaryExpression(node) || !/^(===|!==|&&|\|\||\?\?|,)$/.test(node.operatorToken.getText());
  // Converting anything but a number may call the user's code.
  const isCalm = !isConverting || operands.every((each) => isNumeric(project, each));
  return isCalm && !ts.isJsxOpeningLikeElement(node) && !ts.isJsxFragment(node) && !ts.isComputedPropertyName(node)
    ? "none"
    : "any";
});

export function isMathCall(project: Project, { expression }: TS.CallExpression): boolean {
  if (!project.ts.isPropertyAccessExpression(expression))
    return (mathMember(project, expression) ?? "random") !== "random";
  return expression.name.text !== "random" && isMath(project, expression.expression);
}

export const effectIn = fact((project, root: TS.Node): Effect => {
  const { ts } = project;
  let effect: Effect = "none";
  walk(root, (node) => {
    if (effect === "any" || ts.isToken(node) || isTypeOnly(ts, node)) return false;
    const own = ownEffect(project, node);
    if (own !== "none") effect = own;
    return effect !== "any" && !isClosure(ts, node);
  });
  return effect;
});
