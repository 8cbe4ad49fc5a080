// Finds the literals that are constructions, and the layout that each one builds.
import type { ts as TS } from "ts-morph";
import { fact, gathered, type Project } from "../project.js";
import { contains, type FunctionNode, isBinary, isWrapper, returnedExpressions, unwrap, writerOf } from "../syntax.js";
import { classConstructed, markedCalled } from "./callees.js";
import { elementArrow, isLiteral, type Literal, resultLayout, returnedBy, stagesOf } from "./constructions.js";
import { isSeenEarly } from "./here.js";
import { hookKindOfName } from "./hooks.js";
import { intrinsicCalled, isBoxNew } from "./intrinsics.js";
import { isPrivateKey, keyOfName } from "./keys.js";
import {
  elementType,
  fieldOf,
  hasEmbedded,
  holdsReferences,
  isList,
  isNullable,
  type Layout,
  layoutOf,
} from "./layouts.js";
import { ownerExpected } from "./owner-literals.js";
import { isFieldDeclaration, markedFunctionsIn, markersIn } from "./marks.js";
import { isOwner, isOwningList } from "./ownership.js";
import { sitesIn } from "./sites.js";
import { typeAt } from "./symbols.js";
import { targetLayout } from "./targets.js";
import { zeroedLayout } from "./zeros.js";

export function valueOfProperty({ ts }: Project, property: TS.ObjectLiteralElementLike): TS.Expression | undefined {
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  return ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

export function keyOfElement(project: Project, property: TS.ObjectLiteralElementLike): string | undefined {
  return property.name && keyOfName(project, property.name);
}

/** The keys that a literal spells out after a spread, and so doesn't take from it. */
export function keysAfter(project: Project, spread: TS.SpreadAssignment): (string | undefined)[] {
  return spread.parent.properties.filter(({ pos }) => pos > spread.pos).map((each) => keyOfElement(project, each));
}

/** The known keys of the first object literal among `values`, as it writes them. */
export function keyOrder(project: Project, values: readonly TS.Expression[]): string[] {
  const literal = values.find(project.ts.isObjectLiteralExpression);
  return literal?.properties.flatMap((each) => keyOfElement(project, each) ?? []) ?? [];
}

/** The values that a literal gives to its embedded fields. */
export function embeddedValues(
  project: Project,
  node: Literal,
  layout: Layout,
): { value: TS.Expression; layout: Layout }[] {
  if (!project.ts.isObjectLiteralExpression(node)) return [];
  return node.properties.flatMap((property) => {
    const embedded = fieldOf(layout, keyOfElement(project, property))?.embedded;
    const value = valueOfProperty(project, property);
    return embedded && value ? [{ value, layout: embedded }] : [];
  });
}

export const plansIn = fact((project, file: TS.SourceFile): ReadonlyMap<Literal, Layout> => {
  const { ts } = project;
  const plans = new Map<Literal, Layout>();
  const plan = (expression: TS.Expression | undefined, layout: Layout | undefined): void => {
    if (!expression || !layout) return;
    for (const node of stagesOf(project, expression)) {
      const arrow = elementArrow(project, node);
      for (const value of arrow ? returnedExpressions(ts, arrow) : []) plan(value, fixedElement(project, layout));
      if (ts.isCallExpression(node) && isBoxNew(project, node)) plan(node.arguments[0], layout.inner);
      if (!isLiteral(project, node)) continue;
      plans.set(node, layout);
      for (const part of embeddedValues(project, node, layout)) plan(part.value, part.layout);
    }
  };
  // Types are slow to work out, and most values have no literal that would need one.
  const hasLiteral = (value: TS.Node): boolean => contains(value, (node) => isLiteral(project, node));
  const layoutAt = (node: TS.Node): Layout | undefined => layoutOf(project, typeAt(project, node));

  // Any other literal is just a value to copy.
  const planCast = (value: TS.Expression, layout: Layout | undefined): void => {
    const inner = unwrap(ts, value);
    // In the checked text, a `satisfies` of ours comes before the user's cast.
    const outer = ts.findAncestor(inner.parent, (node) => !isWrapper(ts, node) || ts.isAssertionExpression(node));
    const isCast = isLiteral(project, inner) && ts.isAssertionExpression(outer ?? inner);
    // An owner can't be copied, so its literal has to be built where it is going.
    if (layout?.classNode ? isCast && layout.kind === "class" : isOwner(project, layout)) plan(value, layout);
  };
  const planPlaced = (value: TS.Expression, layout: Layout | undefined): void => {
    planCast(value, layout);
    for (const node of stagesOf(project, value))
      if (layout && buildsLinkedPart(project, node, layout)) plan(node, layout);
  };

  for (const { node } of markedFunctionsIn(project, file)) {
    for (const value of returnedBy(project, node).values) plan(value, resultLayout(project, node));
  }
  for (const { target, name } of markersIn(project, file)) {
    const isEmbedded = name === "placing" && isFieldDeclaration(ts, target);
    if (isEmbedded && ts.isPropertyDeclaration(target)) plan(target.initializer, layoutAt(target));
  }
  const { intrinsics, embeddedWrites, literals } = sitesIn(project, file);
  for (const access of embeddedWrites) {
    const writer = writerOf(ts, access);
    if (
      writer &&
      isBinary(ts, writer, ts.SyntaxKind.EqualsToken) &&
      unwrap(ts, writer.left) === access &&
      hasLiteral(writer.right)
    )
      plan(writer.right, layoutAt(access));
  }
  for (const call of intrinsics.filter(hasLiteral)) {
    const name = intrinsicCalled(project, call);
    const [first, second] = call.arguments;
    const arrow = elementArrow(project, call);
    if (name === "place" && first && second) planPlaced(second, targetLayout(project, call));
    else if (name === "defer" && first) planPlaced(first, layoutAt(first));
    else if (name === "chain" && first) planCast(first, layoutAt(first));
    for (const value of arrow ? returnedExpressions(ts, arrow) : []) planCast(value, layoutAt(value));
  }
  for (const node of literals) if (!plans.has(node)) plan(node, ownerExpected(project, node));
  return plans;
});

/** Whether a literal is a whole plain value, and builds a part that may refer to itself, which no copy would. */
function buildsLinkedPart(project: Project, node: TS.Expression, layout: Layout): boolean {
  if (!project.ts.isObjectLiteralExpression(node) || layout.kind !== "object" || layout.variants) return false;
  const keys = node.properties.map((property) => valueOfProperty(project, property) && keyOfElement(project, property));
  const isWhole =
    keys.every((key) => fieldOf(layout, key)) &&
    layout.fields.every(({ key, isOptional }) => isOptional || keys.includes(key));
  const isLinked = (part: { value: TS.Expression; layout: Layout }): boolean =>
    stagesOf(project, part.value).some((value) =>
      (markedCalled(project, value) ?? classConstructed(project, value))
        ? holdsReferences(project, part.layout)
        : buildsLinkedPart(project, value, part.layout),
    );
  return isWhole && embeddedValues(project, node, layout).some(isLinked);
}

/** The layout of a list's elements, if they can be parts of it. */
export function fixedElement(project: Project, list: Layout): Layout | undefined {
  const layout = isList(list) ? layoutOf(project, elementType(project, list.type)) : undefined;
  return layout && (layout.kind !== "open" || isOwner(project, layout)) ? layout : undefined;
}

export function plannedLayout(project: Project, node: TS.Node): Layout | undefined {
  return isLiteral(project, node) ? plansIn(project, node.getSourceFile()).get(node) : undefined;
}

/** Whether a literal means more than it does in plain JavaScript. */
export function isRewrittenLiteral(project: Project, node: TS.Node): boolean {
  const layout = plannedLayout(project, node);
  if (isOwningList(project, node)) return true;
  return (
    layout !== undefined &&
    (layout.kind === "class" || hasEmbedded(layout) || isOwner(project, layout) || isSeenEarly(project, node))
  );
}

const mayGiveNothing = (project: Project, property: TS.ObjectLiteralElementLike): boolean =>
  project.ts.isSpreadAssignment(property) && isNullable(project, typeAt(project, property.expression));

export const hasOneShape = (layout: Layout | undefined): boolean =>
  (layout?.kind === "object" || layout?.kind === "class") && !layout.variants;

/** The keys that a spread is sure to give. No spread has a `#private` one. */
export function keysSpread(project: Project, property: TS.ObjectLiteralElementLike): string[] {
  if (!project.ts.isSpreadAssignment(property) || mayGiveNothing(project, property)) return [];
  const fields = layoutOf(project, typeAt(project, property.expression))?.fields ?? [];
  return fields.filter(({ key, isOptional }) => !isOptional && !isPrivateKey(key)).map(({ key }) => key);
}

/** The keys that a literal is known to give, and whether it may give others. */
export function keysGiven(project: Project, node: TS.ObjectLiteralExpression): { keys: Set<string>; isOpen: boolean } {
  const { ts } = project;
  const keys = new Set<string>();
  let isOpen = false;
  for (const property of node.properties) {
    if (hookKindOfName(property.name)) continue;
    const zeros = ts.isSpreadAssignment(property) ? zeroedLayout(project, property.expression) : undefined;
    const spread = ts.isSpreadAssignment(property)
      ? (zeros ?? layoutOf(project, typeAt(project, property.expression)))
      : undefined;
    const key = keyOfElement(project, property);
    if (key !== undefined) keys.add(key);
    else if (!hasOneShape(spread) || (!zeros && mayGiveNothing(project, property))) isOpen = true;
    for (const each of zeros?.fields.map((field) => field.key) ?? keysSpread(project, property)) keys.add(each);
  }
  return { keys, isOpen };
}

const strayKeys = gathered<FunctionNode, true>((project, fn) => {
  const { ts } = project;
  const layout = resultLayout(project, fn);
  const expected = layout?.fields.map(({ key }) => key).join();
  const { values, locals } = returnedBy(project, fn);
  const strays = values
    .filter(ts.isObjectLiteralExpression)
    .filter(
      ({ properties }) =>
        properties.some(ts.isAccessor) || properties.map((each) => keyOfElement(project, each)).join() !== expected,
    );
  const callees = values.flatMap((value) => markedCalled(project, value)?.node ?? []);
  const differs = [
    ...callees.map((callee) => resultLayout(project, callee)),
    ...locals.map((local) => layoutOf(project, typeAt(project, local))),
  ].some((other) => other?.fields.map(({ key }) => key).join() !== expected);
  return { items: layout?.kind === "object" && (strays.length > 0 || differs) ? [true] : [], edges: callees };
});

/** Whether every plain object that a function builds has just its layout's keys, as data and in their order. */
export const hasLayoutKeys = (project: Project, fn: FunctionNode): boolean => strayKeys(project, fn).size === 0;
