// What a marked function returns, and so what its slot looks like.
import type { ts as TS } from "ts-morph";
import { fact, gathered, type Project } from "../project.js";
import {
  type FunctionNode,
  isAccess,
  isAsync,
  isNullish,
  outcomes,
  returnedExpressions,
  wrapped,
  writerOf,
} from "../syntax.js";
import { classConstructed, hasPublishedPair, markedCalled } from "./callees.js";
import { isBoxNew } from "./intrinsics.js";
import { classLayout, type Layout, layoutOf } from "./layouts.js";
import { localNamed, referencesTo, valuesOf } from "./symbols.js";

export type Literal = TS.ObjectLiteralExpression | TS.ArrayLiteralExpression;

export function isLiteral({ ts }: Project, node: TS.Node): node is Literal {
  return ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
}

export function isPublishedCall(project: Project, node: TS.Node): boolean {
  return project.ts.isCallOrNewExpression(node) && hasPublishedPair(project, node.expression);
}

export function isConstruction(project: Project, node: TS.Node): boolean {
  return (
    isLiteral(project, node) ||
    isBoxNew(project, node) ||
    Boolean(classConstructed(project, node) ?? markedCalled(project, node)) ||
    isPublishedCall(project, node)
  );
}

export interface Returned {
  /** Everything that may be returned, with locals replaced by their values. */
  readonly values: readonly TS.Expression[];
  readonly locals: readonly TS.Identifier[];
}

export const returnedBy = fact((project, fn: FunctionNode): Returned => {
  const { ts } = project;
  const values: TS.Expression[] = [];
  const locals = new Set<TS.Identifier>();
  const pending = returnedExpressions(ts, fn);
  for (const expression of pending) {
    for (const value of outcomes(ts, expression)) {
      const local = localNamed(project, value, fn);
      const isPlain = local && ts.isVariableStatement(local.parent.parent);
      if (isAsync(ts, fn) && ts.isAwaitExpression(value)) pending.push(value.expression);
      else if (!isPlain || !ts.isIdentifier(local.name)) values.push(value);
      else if (!locals.has(local.name)) {
        locals.add(local.name);
        pending.push(...valuesOf(project, local.name));
      }
    }
  }
  return { values, locals: [...locals] };
});

export function resultType({ ts, checker }: Project, fn: FunctionNode): TS.Type {
  const signature = checker.getSignatureFromDeclaration(fn);
  const type = signature ? checker.getReturnTypeOfSignature(signature) : checker.getAnyType();
  return (isAsync(ts, fn) && checker.getAwaitedType(type)) || type;
}

/** A class that is built, a literal that is of no class, or an object that others may hold too. */
export type Trait = TS.ClassLikeDeclaration | "plain" | "shared";

export const traitsOf = gathered<FunctionNode, Trait>((project, fn) => {
  const { ts, checker } = project;
  const { values, locals } = returnedBy(project, fn);
  const declared = layoutOf(project, resultType(project, fn));
  const items: Trait[] = locals.every((local) => staysLocal(project, local)) ? [] : ["shared"];
  const edges: FunctionNode[] = [];
  for (const value of values) {
    const callee = markedCalled(project, value);
    const built = classConstructed(project, value);
    if (callee) edges.push(callee.node);
    else if (built) items.push(built);
    else if (isLiteral(project, value)) {
      const cast = layoutOf(project, checker.getTypeAtLocation(wrapped(ts, value)));
      items.push(declared?.classNode ?? cast?.classNode ?? "plain");
    } else if (!isNullish(ts, value) && !isFreshByItself(project, value)) items.push("shared");
  }
  return { items, edges };
});

function isFreshByItself(project: Project, node: TS.Node): boolean {
  return isBoxNew(project, node) || project.ts.isNewExpression(node);
}

/** Whether a local is only assigned, returned, or has its fields read and written. */
function staysLocal(project: Project, local: TS.Identifier): boolean {
  const { ts } = project;
  const owner = ts.findAncestor(local, ts.isFunctionLike);
  return referencesTo(project, local).every((reference) => {
    const { parent } = wrapped(ts, reference);
    if (ts.findAncestor(reference, ts.isFunctionLike) !== owner) return false;
    if (!isAccess(ts, parent)) return ts.isReturnStatement(parent) || writerOf(ts, reference) !== undefined;
    const use = wrapped(ts, parent);
    return !ts.isCallExpression(use.parent) || use.parent.expression !== use;
  });
}

export const returnsFresh = (project: Project, fn: FunctionNode): boolean => !traitsOf(project, fn).has("shared");

/** Whether nothing else can hold the value of an expression that has no branches. */
export function isFresh(project: Project, node: TS.Expression): boolean {
  const callee = markedCalled(project, node);
  if (callee) return returnsFresh(project, callee.node);
  return isLiteral(project, node) || isBoxNew(project, node) || classConstructed(project, node) !== undefined;
}

export function builtKinds(project: Project, fn: FunctionNode): Exclude<Trait, "shared">[] {
  return [...traitsOf(project, fn)].filter((trait) => trait !== "shared");
}

/** Nothing where the mark is at fault. */
export const resultLayout = fact((project, fn: FunctionNode): Layout | undefined => {
  const [built, other] = builtKinds(project, fn);
  if (other || !returnedBy(project, fn).values.some((value) => isConstruction(project, value))) return undefined;
  const declared = layoutOf(project, resultType(project, fn));
  return built && built !== "plain" && built !== declared?.classNode ? classLayout(project, built) : declared;
});

/** The layout of what an expression without branches evaluates to. */
export function valueLayout(project: Project, node: TS.Expression): Layout | undefined {
  const callee = markedCalled(project, node);
  const result = callee && resultLayout(project, callee.node);
  const typed = layoutOf(project, project.checker.getTypeAtLocation(wrapped(project.ts, node)));
  const built = classConstructed(project, node) ?? result?.classNode;
  return built && built !== typed?.classNode ? classLayout(project, built) : typed;
}
