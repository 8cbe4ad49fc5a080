// Finds the functions and top-level statements that are rewritten, and compiles each.
import type { ts as TS } from "ts-morph";
import type { Expr } from "../ir/nodes.js";
import { lowerBody, lowerWithOwnSlot } from "../lower/functions.js";
import type { Module, Scope } from "../lower/scope.js";
import { lowerStatement } from "../lower/statements.js";
import { prepare } from "../lower/prepare.js";
import { resultLayout } from "../model/constructions.js";
import { startsWithSlot } from "../model/direct.js";
import { excessIn } from "../model/limits.js";
import { isRewrittenLiteral, plansIn } from "../model/literals.js";
import { isMarked, markedFunctionsIn, markersIn } from "../model/marks.js";
import { mergesIn } from "../model/merges.js";
import { owningListsIn } from "../model/ownership.js";
import { markedCallsIn, sitesIn } from "../model/sites.js";
import { fact, type Project } from "../project.js";
import { contains, hasRunes, isClosure, isFunction, isInside } from "../syntax.js";
import { compile, type Compiled } from "./units.js";

/** The nodes that can't stay as they were written. */
export const requiredIn = fact((project, file: TS.SourceFile): ReadonlySet<TS.Node> => {
  const literals = [...plansIn(project, file).keys()].filter((node) => isRewrittenLiteral(project, node));
  const { intrinsics, ownedWrites } = sitesIn(project, file);
  return new Set([
    ...intrinsics,
    ...literals,
    ...owningListsIn(project, file),
    ...ownedWrites,
    ...mergesIn(project, file),
  ]);
});

export const homesIn = fact((project, file: TS.SourceFile): ReadonlySet<TS.Node> => {
  const { ts } = project;
  const required = requiredIn(project, file);
  const promises = markersIn(project, file).flatMap(({ name, target }) =>
    name === "noalloc" && isFunction(ts, target) ? [target] : [],
  );
  const optional = project.options.inline && !hasRunes(file) ? markedCallsIn(project, file) : [];
  const homes = new Set([
    ...[...required].flatMap((node) => homeOf(project, node) ?? []),
    ...optional.flatMap((node) => homeOf(project, node) ?? []).filter((home) => !excessIn(project, home)),
  ]);
  // Code that runs once gains nothing.
  const gains = (home: TS.Node): boolean =>
    isFunction(ts, home) || contains(home, (node) => required.has(node) || ts.isIterationStatement(node, false));
  const slotted = markedFunctionsIn(project, file).flatMap(({ node }) => (startsWithSlot(project, node) ? [node] : []));
  return new Set([...homes, ...slotted, ...(project.options.inline ? promises : [])].filter(gains));
});

/** The function or the top-level statement that can take the statements which a node needs. */
export function homeOf(project: Project, node: TS.Node): TS.Node | undefined {
  const { ts } = project;
  const holdsStatements = (parent: TS.Node): boolean =>
    ts.isSourceFile(parent) || ts.isModuleBlock(parent) || ts.isClassStaticBlockDeclaration(parent.parent);
  const home = ts.findAncestor(node.parent, (each) => isClosure(ts, each) || holdsStatements(each.parent));
  if (home && isFunction(ts, home)) return home.body && isInside(node, home.body) ? home : undefined;
  const isHolder = markedFunctionsIn(project, node.getSourceFile()).some(({ holder }) => holder === home);
  const isGlobal = home && ts.isVariableStatement(home) && !ts.isExternalModule(node.getSourceFile());
  return home && !isClosure(ts, home) && !isHolder && !isGlobal ? home : undefined;
}

export function compileHome(module: Module, home: TS.Node): Compiled {
  const { project } = module;
  return compile(module, home, (scope) => {
    scope.framesLiterals = isMarked(project, home, "noalloc");
    if (isFunction(project.ts, home)) {
      const layout = startsWithSlot(project, home) ? resultLayout(project, home) : undefined;
      return layout ? lowerWithOwnSlot(scope, home, layout) : lowerBody(scope, home);
    }
    prepare(scope);
    lowerStatement(scope, home as TS.Statement);
  });
}

export function compileExpression(module: Module, node: TS.Node, lowerValue: (scope: Scope) => Expr): Compiled {
  return compile(module, node, (scope) => {
    prepare(scope);
    scope.unit.emit({ kind: "exit", keyword: "return", value: lowerValue(scope), node });
  });
}
