// Rewrites the code that uses marked things: whole functions where it can, and single expressions elsewhere.
import type { ts as TS } from "ts-morph";
import { isPrimary } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { lower } from "../lower/expressions.js";
import type { Module, Scope } from "../lower/scope.js";
import { intrinsicCalled } from "../model/intrinsics.js";
import { isManaged } from "../model/managed.js";
import { isGuarded } from "../model/ownership.js";
import { containsOwn, type FunctionNode, indentOf, indentUnit, isFunction } from "../syntax.js";
import type { Code } from "../text/code.js";
import { compileExpression, compileHome, homesIn, requiredIn } from "./homes.js";
import { LocalNames } from "./local-names.js";
import { printExpr } from "./print-expression.js";
import { printBody } from "./print.js";
import { braced, type Compiled } from "./units.js";

export function rewriteBodies(module: Module): void {
  const { project, edits } = module;
  const { ts } = project;
  for (const home of homesIn(project, edits.file)) {
    if (!isFunction(ts, home)) {
      edits.replaceNode(home, () => rewrittenStatement(module, home) ?? edits.renderNode(home));
    } else if (
      !ts.isConstructorDeclaration(home) ||
      !(isManaged(project, home.parent) || isGuarded(project, home.parent))
    ) {
      replaceBody(module, home, () => compileHome(module, home));
    }
  }
  // These only show where no statement can go before the expression, so that the code round it was copied as text.
  for (const node of requiredIn(project, edits.file)) {
    edits.replaceNode(node, () => rewrittenExpression(module, node, (scope) => lower(scope, node as TS.Expression)));
  }
}

export function replaceBody({ project, edits }: Module, fn: FunctionNode, compileBody: () => Compiled): void {
  if (!fn.body) return;
  const isArrow = project.ts.isArrowFunction(fn);
  const [start, end] = [isArrow ? fn.equalsGreaterThanToken.end : fn.body.getStart(), fn.body.end];
  edits.replace(start, end, () => {
    const compiled = compileBody();
    return compiled.scope.unit.isChanged
      ? [isArrow ? " " : "", braced(compiled, indentOf(fn))]
      : edits.render(start, end);
  });
}

function rewrittenStatement(module: Module, node: TS.Node): Code | undefined {
  const { ts } = module.project;
  const compiled = compileHome(module, node);
  if (!compiled.scope.unit.isChanged) return undefined;
  const indent = indentOf(node);
  const [only, other] = compiled.body;
  const declares =
    ts.isVariableStatement(node) ||
    ts.isExportAssignment(node) ||
    (only && !other && only.kind !== "assign" && only.kind !== "if");
  if (!declares) return braced(compiled, indent);
  const lines = printBody(compiled, new LocalNames(module, node, true), indent, indentUnit(module.edits.file));
  return withoutFirstBreak(lines);
}

function withoutFirstBreak([first, ...rest]: readonly Code[]): Code {
  if (typeof first === "string") return [first.trimStart(), ...rest];
  return first && !("text" in first) ? [withoutFirstBreak(first), ...rest] : [first ?? "", ...rest];
}

/** An expression on its own, in a function of its own if it needs statements. */
export function rewrittenExpression(module: Module, node: TS.Node, lowerValue: (scope: Scope) => Expr): Code {
  const { ts } = module.project;
  const compiled = compileExpression(module, node, lowerValue);
  const [only, other] = compiled.body;
  const names = new LocalNames(module, node);
  if (only?.kind === "exit" && only.value && !other) {
    const code = printExpr(only.value, (variable) => names.of(variable));
    return intrinsicCalled(module.project, node) && isPrimary(only.value) ? code : ["(", code, ")"];
  }
  if (containsOwn(ts, node, (child) => ts.isAwaitExpression(child) || ts.isYieldExpression(child)))
    module.report("unsupported-position", node);
  return ["(() => ", braced(compiled, indentOf(node), names), ")()"];
}
