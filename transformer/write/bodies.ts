// Rewrites the code that uses marked things: whole functions where it can, and single expressions elsewhere.
import type { ts as TS } from "ts-morph";
import { isPrimary } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { lower } from "../lower/expressions.js";
import { lowerBody } from "../lower/functions.js";
import type { Module, Scope } from "../lower/scope.js";
import { lowerStatement } from "../lower/statements.js";
import { prepare } from "../lower/tracking.js";
import { intrinsicCalled } from "../model/intrinsics.js";
import { isRewrittenLiteral, plansIn } from "../model/literals.js";
import { isManaged } from "../model/managed.js";
import { markedFunctionsIn } from "../model/marks.js";
import { sitesIn } from "../model/sites.js";
import {
  contains,
  containsOwn,
  type FunctionNode,
  indentOf,
  indentUnit,
  isClosure,
  isFunction,
  isInside,
} from "../syntax.js";
import type { Code } from "../text/code.js";
import { LocalNames } from "./local-names.js";
import { printExpr } from "./print-expression.js";
import { printBody } from "./print.js";
import { braced, compile, type Compiled } from "./units.js";

export function rewriteBodies(module: Module): void {
  const { project, edits } = module;
  const { ts } = project;
  const { intrinsics, calls } = sitesIn(project, edits.file);
  const literals = [...plansIn(project, edits.file).keys()].filter((node) => isRewrittenLiteral(project, node));
  const required = new Set<TS.Node>([...intrinsics, ...literals]);
  const homes = new Set([...required, ...(project.options.inline ? calls : [])].map((node) => homeOf(module, node)));

  for (const home of homes) {
    if (!home) continue;
    if (!isFunction(ts, home)) {
      // Code that runs once gains nothing.
      const isWorthIt = contains(home, (node) => required.has(node) || ts.isIterationStatement(node, false));
      if (isWorthIt) edits.wrap(home, (original) => rewrittenStatement(module, home as TS.Statement) ?? original);
    } else if (!ts.isConstructorDeclaration(home) || !isManaged(project, home.parent)) {
      replaceBody(module, home, () => compile(module, home, (scope) => lowerBody(scope, home)));
    }
  }
  // These only show where no statement can go before the expression, so that the code round it was copied as text.
  for (const node of required) {
    edits.replaceNode(node, () => rewrittenExpression(module, node, (scope) => lower(scope, node as TS.Expression)));
  }
}

/** The function or the top-level statement that can take the statements which a node needs. */
function homeOf({ project }: Module, node: TS.Node): TS.Node | undefined {
  const { ts } = project;
  const holdsStatements = (parent: TS.Node): boolean =>
    ts.isSourceFile(parent) || ts.isModuleBlock(parent) || ts.isClassStaticBlockDeclaration(parent.parent);
  const home = ts.findAncestor(node.parent, (each) => isClosure(ts, each) || holdsStatements(each.parent));
  if (home && isFunction(ts, home)) return home.body && isInside(node, home.body) ? home : undefined;
  const isHolder = markedFunctionsIn(project, node.getSourceFile()).some(({ holder }) => holder === home);
  const isGlobal = home && ts.isVariableStatement(home) && !ts.isExternalModule(node.getSourceFile());
  return home && !isClosure(ts, home) && !isHolder && !isGlobal ? home : undefined;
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

function rewrittenStatement(module: Module, node: TS.Statement): Code | undefined {
  const { ts } = module.project;
  const compiled = compile(module, node, (scope) => {
    prepare(scope);
    lowerStatement(scope, node);
  });
  if (!compiled.scope.unit.isChanged) return undefined;
  const indent = indentOf(node);
  const [only, other] = compiled.body;
  const declares =
    ts.isVariableStatement(node) ||
    ts.isExportAssignment(node) ||
    (only && !other && only.kind !== "assign" && only.kind !== "if");
  if (!declares) return braced(compiled, indent);
  const lines = printBody(compiled.body, new LocalNames(module, node, true), indent, indentUnit(module.edits.file));
  return withoutFirstBreak(lines);
}

function withoutFirstBreak([first, ...rest]: readonly Code[]): Code {
  if (typeof first === "string") return [first.trimStart(), ...rest];
  return first && !("text" in first) ? [withoutFirstBreak(first), ...rest] : [first ?? "", ...rest];
}

/** An expression on its own, in a function of its own if it needs statements. */
export function rewrittenExpression(module: Module, node: TS.Node, lowerValue: (scope: Scope) => Expr): Code {
  const { ts } = module.project;
  const compiled = compile(module, node, (scope) => {
    prepare(scope);
    scope.unit.emit({ kind: "exit", keyword: "return", value: lowerValue(scope), node });
  });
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
