// Says whether `array` can build its elements in places that the list keeps, and by which layout.
import type { ts as TS } from "ts-morph";
import { exportsOf } from "../link/modules.js";
import type { Project } from "../project.js";
import { isNullish, outcomes, returnedExpressions } from "../syntax.js";
import { isAsyncConstruction, isConstruction, valueLayout } from "../model/constructions.js";
import { intrinsicCalled } from "../model/intrinsics.js";
import { elementType, fieldOf, hasEmbedded, isUntyped, type Layout, layoutOf } from "../model/layouts.js";
import { fixedElement, isRewrittenLiteral, keysGiven, plannedLayout } from "../model/literals.js";
import { canMake } from "../model/managed.js";
import { optionalFieldsBeyond } from "../model/mixed-results.js";
import { widerThan } from "../model/narrowing.js";
import { isOwner } from "../model/ownership.js";
import { isPolymorphic } from "../model/polymorphism.js";
import { classSymbol, typeAt } from "../model/symbols.js";

/** The expressions that the arrow may give as an element, but for `null` and `undefined`. */
export function elementsGiven({ ts }: Project, arrow: TS.ArrowFunction): TS.Expression[] {
  const values = returnedExpressions(ts, arrow).flatMap((value) => outcomes(ts, value));
  return values.filter((value) => !isNullish(ts, value));
}

/** The layout of the elements, if they are built in places that the list keeps. Any others are taken as they come. */
export function partLayout(project: Project, node: TS.CallExpression, arrow: TS.ArrowFunction): Layout | undefined {
  const { ts } = project;
  const given = elementsGiven(project, arrow);
  const built = given.filter((value) => isConstruction(project, value));
  const list = layoutOf(project, typeAt(project, node));
  const layouts = built.map((value) => plannedLayout(project, value) ?? valueLayout(project, value));
  if (layouts.some((each) => each?.usual)) return undefined;
  const [first] = layouts;
  const element = list && fixedElement(project, list);
  const isWider = (own: Layout | undefined): boolean =>
    element?.kind === "object" &&
    built.length === given.length &&
    !!own?.fields.some(({ key }) => !fieldOf(element, key));
  // The list's type may be inferred from a literal, and then lacks the markers of the interface that it stands for.
  const isOwnKind =
    (isOwner(project, first) || (first?.kind === "object" && isWider(first))) &&
    layouts.every((each) => each === first);
  const layout = first?.classNode || isOwnKind ? first : element;
  if (!isOwner(project, layout) && layouts.some((each) => isOwner(project, each))) return undefined;
  const isUnknown = (value: TS.Expression): boolean =>
    isAsyncConstruction(project, value) || intrinsicCalled(project, value) === "place";
  if (!first || !layout || built.some(isUnknown) || layouts.some((each) => each?.classNode !== layout.classNode))
    return undefined;
  // Any other value is copied to its place, which one of another class, or a primitive, can't be.
  const isAlike = (value: TS.Expression): boolean => {
    const own = valueLayout(project, value);
    return own !== undefined && (own.classNode === layout.classNode || !own.classNode);
  };
  if (!given.every(isAlike)) return undefined;
  if (layout === element && layouts.some(isWider)) return undefined;
  // A plain literal may have keys or accessors that a slot of its type has no room for.
  const isLoose = (value: TS.Expression): boolean =>
    ts.isObjectLiteralExpression(value) &&
    !isRewrittenLiteral(project, value) &&
    (isOwner(project, layout) || !isExactLiteral(project, value, layout));
  return !built.some(isLoose) && canUninit(project, layout, node) ? layout : undefined;
}

/** The layout by which the list's holder sees the elements, if that lets it give them other keys or another class. */
export function widerElement(
  project: Project,
  node: TS.CallExpression,
  own: Layout,
  list: Layout | undefined,
): Layout | undefined {
  const expected = [list?.type, project.checker.getContextualType(node)?.getNonNullableType(), typeAt(project, node)];
  return expected
    .flatMap((type) => (type ? elementType(project, type) : []))
    .filter((element) => !isUntyped(project, element))
    .map((element) => widerThan(project, own, element.getNonNullableType()))
    .find(Boolean);
}

/** Such an element most likely still has just what it was built with. */
export function copiedLayout(project: Project, own: Layout, wider: Layout): Layout {
  if (isPolymorphic(project, wider)) return own.classNode ? { ...wider, usual: own, ifInstance: own } : wider;
  if (wider.kind !== "object" || wider.variants) return wider;
  const added = optionalFieldsBeyond(wider, own).map(({ key }) => key);
  return { ...own, looseKeys: [...(own.looseKeys ?? []), ...added] };
}

function isExactLiteral(project: Project, node: TS.ObjectLiteralExpression, layout: Layout): boolean {
  const { keys, isOpen } = keysGiven(project, node);
  const isData = node.properties.every((property) => !project.ts.isAccessor(property));
  return (
    isData &&
    !isOpen &&
    !hasEmbedded(layout) &&
    keys.size === layout.fields.length &&
    layout.fields.every(({ key }) => keys.has(key))
  );
}

/** A class that another module keeps to itself can only be made there. */
export function canUninit(project: Project, layout: Layout, site: TS.Node): boolean {
  const node = layout.classNode;
  const isAtHand = !node || node.getSourceFile() === site.getSourceFile() || isExportedClass(project, node);
  return (
    isAtHand &&
    canMake(project, layout) &&
    layout.fields.every(({ embedded }) => !embedded || canUninit(project, embedded, site))
  );
}

function isExportedClass(project: Project, node: TS.ClassLikeDeclaration): boolean {
  const symbol = classSymbol(project, node);
  return (
    symbol !== undefined && exportsOf(project, project.checker.getSymbolAtLocation(node.getSourceFile())).has(symbol)
  );
}
