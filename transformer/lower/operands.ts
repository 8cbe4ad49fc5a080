// Lowers several expressions in order. When a later one needs statements, the earlier ones are saved in variables
// first, so that nothing is evaluated out of turn.
import type { ts as TS } from "ts-morph";
import { isPrimary, operand, primary, text } from "../ir/build.js";
import type { Expr, Part } from "../ir/nodes.js";
import { isAccess, unwrap } from "../syntax.js";
import { ownEffect } from "./effects.js";
import { lower } from "./expressions.js";
import type { Scope, Want } from "./scope.js";
import { between, shapedLike, shorthandKey } from "./verbatim.js";

export interface Operand {
  readonly lower: () => Expr;
  /** Saves the value, if that takes more than a variable. */
  readonly save?: (value: Expr) => Expr;
  readonly node?: TS.Node;
}

export function inOrder(scope: Scope, operands: readonly Operand[]): Expr[] {
  const { unit } = scope;
  const lowered = operands.map((each) => unit.capture(each.lower));
  const lastWithStatements = lowered.findLastIndex(([stmts]) => stmts.length > 0);
  return lowered.map(([stmts, value], index) => {
    unit.emit(...stmts);
    const { save, node } = operands[index] ?? {};
    if (index >= lastWithStatements) return value;
    return save ? save(value) : unit.keep(value, hintOf(scope, node), node);
  });
}

/** A name for a variable that holds an expression's value. */
export function hintOf(scope: Scope, outer: TS.Node | undefined): string {
  const { ts } = scope.project;
  let node = outer;
  while (node && ts.isExpression(node)) {
    node = unwrap(ts, node);
    if (ts.isIdentifier(node)) return node.text.charAt(0).toLowerCase() + node.text.slice(1);
    if (ts.isPropertyAccessExpression(node))
      return node.name.text === "new" ? hintOf(scope, node.expression) : node.name.text;
    node = ts.isCallOrNewExpression(node) ? node.expression : undefined;
  }
  return "value";
}

/** An argument, element or property value. A spread is saved as a copy, since its source may change. */
export function operandFor(scope: Scope, node: TS.Expression | TS.SpreadAssignment, want?: Want): Operand {
  const { ts } = scope.project;
  const { unit } = scope;
  if (!ts.isSpreadElement(node) && !ts.isSpreadAssignment(node)) {
    const asText = (value: Expr): Expr => unit.keep(primary("any", "`${", value, "}`"), "text", node);
    return { node, lower: () => lower(scope, node, want), save: ts.isTemplateSpan(node.parent) ? asText : undefined };
  }
  const [open, close] = ts.isSpreadElement(node) ? ["[", "]"] : ["{ ", " }"];
  return {
    node,
    lower: () => ({ ...text("any", "...", lower(scope, node.expression)), source: node }),
    save: (value) => ({
      ...text("any", "...", unit.keep(primary("none", open, value, close), hintOf(scope, node.expression), node)),
      source: node,
    }),
  };
}

/** `node` as it was written, with these values in the place of its operands. */
export function withOperands(scope: Scope, node: TS.Node, operands: readonly TS.Node[], values: readonly Expr[]): Expr {
  const { ts } = scope.project;
  const file = node.getSourceFile();
  const start = node.getStart(file);
  // The operand may have lost its parentheses, as in `typeof(v.x)`.
  const gap = (offset: number): string => (/\w/.test(file.text.charAt(offset)) ? " " : "");
  const parts: Part[] = [];
  let pos = start;
  for (const [index, child] of operands.entries()) {
    const value = values[index] as Expr;
    const childStart = child.getStart(file);
    const isObject = isAccess(ts, node) && node.expression === child;
    const fits = value.kind === "text" && value.source === child ? true : !isObject && isPrimary(value);
    const key = ts.isShorthandPropertyAssignment(child.parent) ? shorthandKey(child) : "";
    const before = child.pos > start ? gap(childStart - 1) : "";
    const after = child.end < node.end ? gap(child.end) : "";
    parts.push(between(scope, node, pos, childStart), before, key, fits ? value : operand(value), after);
    pos = child.end;
  }
  parts.push(between(scope, node, pos, node.end));
  return shapedLike(scope.project, node, parts, ownEffect(scope.project, node));
}

export function lowerOperands(
  scope: Scope,
  node: TS.Node,
  operands: readonly (TS.Expression | TS.SpreadAssignment)[],
): Expr {
  return withOperands(
    scope,
    node,
    operands,
    inOrder(
      scope,
      operands.map((child) => operandFor(scope, child)),
    ),
  );
}
