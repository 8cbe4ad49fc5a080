// Says which object each `here()` means.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { enclosingFunction, type FunctionNode, isClosure, isInside, isStatic } from "../syntax.js";
import { resultLayout } from "./constructions.js";
import { intrinsicCalled } from "./intrinsics.js";
import { classLayout, isUntyped, type Layout, layoutOf } from "./layouts.js";
import { plannedLayout } from "./literals.js";
import { isManaged } from "./managed.js";
import { markedFunction } from "./marks.js";
import { sitesIn } from "./sites.js";
import { typeAt } from "./symbols.js";

/**
 * A marked function for its slot, that function's body for the place in the box that it returns,
 * a class member for `this`, or a literal inside one of those for the part that it builds.
 */
export const hereTarget = fact((project, call: TS.CallExpression): TS.Node | undefined => {
  const { ts } = project;
  const isMember = (node: TS.Node): boolean =>
    (ts.isConstructorDeclaration(node) || (ts.isPropertyDeclaration(node) && !isStatic(ts, node))) &&
    isManaged(project, node.parent);
  const builder = ts.findAncestor(call, (node) => markedFunction(project, node) !== undefined || isMember(node));
  if (!builder) return undefined;
  const fn = markedFunction(project, builder)?.node;
  const rebindsThis = (node: TS.Node): boolean =>
    node === builder || (isClosure(ts, node) && !ts.isArrowFunction(node));
  if (fn ? !fn.body || !isInside(call, fn.body) : ts.findAncestor(call, rebindsThis) !== builder) return undefined;

  const type = typeAt(project, call);
  const wanted = isUntyped(project, type) ? undefined : layoutOf(project, type);
  const isWanted = (layout: Layout | undefined): boolean =>
    layout !== undefined &&
    wanted !== undefined &&
    (layout.classNode ?? layout.type) === (wanted.classNode ?? wanted.type);
  const whole = fn ? resultLayout(project, fn) : classLayout(project, builder.parent as TS.ClassLikeDeclaration);
  const isBoxed = whole?.kind === "box" && wanted?.kind !== "box";
  const own = isBoxed ? fn?.body : builder;
  if (isWanted(isBoxed ? whole.inner : whole)) return own;
  const part = ts.findAncestor(call, (node) => node === builder || isWanted(plannedLayout(project, node)));
  return part === builder ? own : part;
});

const heresIn = fact((project, file: TS.SourceFile): TS.CallExpression[] =>
  sitesIn(project, file).intrinsics.filter((call) => intrinsicCalled(project, call) === "here"),
);

const targetsOfHere = fact(
  (project, file: TS.SourceFile): Set<TS.Node | undefined> =>
    new Set(heresIn(project, file).map((call) => hereTarget(project, call))),
);

export const isHereTarget = (project: Project, node: TS.Node): boolean =>
  targetsOfHere(project, node.getSourceFile()).has(node);

export const usesOwnSlot = (project: Project, fn: FunctionNode): boolean =>
  isHereTarget(project, fn) || (fn.body !== undefined && isHereTarget(project, fn.body));

/** Whether the object that a literal builds can be read before the literal ends. */
export function isSeenEarly(project: Project, literal: TS.Node): boolean {
  const calls = heresIn(project, literal.getSourceFile());
  if (calls.length === 0) return false;
  const fn = enclosingFunction(project.ts, literal);
  return calls.some((call) => isInside(call, literal)) || (fn !== undefined && usesOwnSlot(project, fn));
}
