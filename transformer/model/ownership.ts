// Says which types own resources, and so must be disposed, rolled back and never copied.
import type { ts as TS } from "ts-morph";
import { fact, gathered, type Project } from "../project.js";
import { isAmbient, isStatic, returnedExpressions, unwrap, writerOf } from "../syntax.js";
import { markedCalled } from "./callees.js";
import { type ClassInfo, classInfo, initializerOf, lineage } from "./classes.js";
import { elementArrow, isFresh, returnedBy, stagesOf } from "./constructions.js";
import { type HookKind, hookKindOf, hookKindOfName } from "./hooks.js";
import { holderMade } from "./intrinsics.js";
import { isScopedKey, keyLabel } from "./keys.js";
import {
  anyFieldOf,
  classLayout,
  elementType,
  type Field,
  isList,
  isNullable,
  isPrimitive,
  isUntyped,
  type Layout,
  layoutOf,
  membersOf,
  withVariants,
} from "./layouts.js";
import { keyOfElement, plansIn, valueOfProperty } from "./literals.js";
import { isManaged, managedIn } from "./managed.js";
import { isMarkedField } from "./marks.js";
import { OWNED } from "./names.js";
import { sitesIn } from "./sites.js";
import { symbolOf, typeAt } from "./symbols.js";

export function hooksOf(project: Project, type: TS.Type): HookKind[] {
  const { ts, checker } = project;
  return membersOf(checker.getApparentType(checker.getNonNullableType(type))).flatMap((member) => {
    const members = member.getSymbol()?.declarations?.find(ts.isClassLike)?.members ?? [];
    const written = members.filter((each) => !isStatic(ts, each)).flatMap(({ name }) => hookKindOfName(name) ?? []);
    return [...written, ...checker.getPropertiesOfType(member).flatMap((property) => hookKindOf(property) ?? [])];
  });
}

const resourcesOf = gathered<Layout, true>((project, layout) => {
  // Whether its target is one of the members that do is asked when the class changes.
  if (layout.isClassUnion) return { items: [], edges: [] };
  if (isList(layout)) {
    const members = membersOf(elementType(project, layout.type));
    const hasHook = members.some((member) => hooksOf(project, member).length > 0);
    return { items: hasHook ? [true] : [], edges: members.flatMap((member) => layoutOf(project, member) ?? []) };
  }
  const fields = withVariants(layout).flatMap((each) => each.fields);
  const isOwner = hooksOf(project, layout.type).length > 0 || fields.some((field) => field.isOwned);
  return { items: isOwner ? [true] : [], edges: fields.flatMap((field) => field.embedded ?? []) };
});

/** For a list it means that the elements do. Whether the list owns those is only known at run time. */
export const owns = (project: Project, layout: Layout | undefined): boolean =>
  layout !== undefined && resourcesOf(project, layout).size > 0;

/** An object, and no list, that owns resources. */
export const isOwner = (project: Project, layout: Layout | undefined): boolean =>
  layout !== undefined && !isList(layout) && owns(project, layout);

export const isOwnedField = (project: Project, field: Field): boolean =>
  field.isOwned === true || owns(project, field.embedded);

/** Whether each value of a type, but for `null` and `undefined`, has something to dispose. */
export function isDisposable(project: Project, type: TS.Type, seen = new Set<TS.Type>()): boolean {
  if (isUntyped(project, type) || seen.has(type)) return true;
  seen.add(type);
  const present = membersOf(type).filter((member) => !isNullable(project, member));
  return (
    !isPrimitive(project, type) &&
    present.every((member) => {
      // Generic code owns whatever it is given, and disposes it if it can be.
      if (member.flags & project.ts.TypeFlags.Instantiable && !project.checker.getBaseConstraintOfType(member))
        return true;
      const layout = layoutOf(project, member);
      if (layout && isList(layout)) return isDisposable(project, elementType(project, member), seen);
      return hooksOf(project, member).length > 0 || owns(project, layout);
    })
  );
}

/** Whether a class's constructor rolls back, and its hooks are wrapped to dispose its fields. */
export function isGuarded(project: Project, node: TS.ClassLikeDeclaration): boolean {
  if (isAmbient(project.ts, node)) return false;
  const isOwning = (each: ClassInfo): boolean =>
    isManaged(project, each.node) && owns(project, classLayout(project, each.node));
  return lineage(classInfo(project, node)).some(isOwning);
}

export const guardedIn = fact((project, file: TS.SourceFile): TS.ClassLikeDeclaration[] =>
  [...new Set([...managedIn(project, file), ...sitesIn(project, file).subclasses])].filter((node) =>
    isGuarded(project, node),
  ),
);

/** The key by which the runtime reads an owned field. For a `#private` one it is a generated getter's. */
export function ownedKey(project: Project, { key, declaration }: Pick<Field, "key" | "declaration">): string {
  const node = isScopedKey(key) ? project.ts.findAncestor(declaration, project.ts.isClassLike) : undefined;
  return node
    ? `${OWNED}${lineage(classInfo(project, node)).length}$${keyLabel(key).replace(/\W/g, (char) => (char === "#" ? "" : `$${char.charCodeAt(0)}`))}`
    : key;
}

/** The array literals that are given to an owner, and so own their elements from the first on. */
export const owningListsIn = fact((project, file: TS.SourceFile): ReadonlySet<TS.Node> => {
  const { ts } = project;
  const lists = new Set<TS.Node>();
  const add = (value: TS.Expression | undefined, isWhole: boolean, isPart = false): void => {
    for (const node of value ? stagesOf(project, value) : []) {
      // An empty one has nothing to roll back, but a part is a slot, which must be told that it owns.
      if (!ts.isArrayLiteralExpression(node) || (node.elements.length === 0 && !isPart)) continue;
      // An embedded list holds references, unless nothing else can have its elements.
      if (!isWhole && !node.elements.every((element) => isNewElement(project, element))) continue;
      lists.add(node);
      for (const element of node.elements) add(element, isWhole);
    }
  };
  const addFor = (field: Field | undefined, value: TS.Expression | undefined): void => {
    if (field && isOwnedField(project, field)) add(value, field.isOwned === true);
  };
  for (const [node, layout] of plansIn(project, file)) {
    if (isList(layout) && owns(project, layout)) add(node, false);
    for (const property of ts.isObjectLiteralExpression(node) ? node.properties : [])
      addFor(anyFieldOf(layout, keyOfElement(project, property)), valueOfProperty(project, property));
  }
  for (const node of managedIn(project, file)) {
    for (const field of classLayout(project, node)?.fields ?? []) addFor(field, initializerOf(project, field));
  }
  const { ownedWrites, embeddedWrites, intrinsics } = sitesIn(project, file);
  for (const call of intrinsics) {
    const arrow = elementArrow(project, call);
    const adopted = arrow ? returnedExpressions(ts, arrow) : holderMade(project, call) ? call.arguments : [];
    for (const value of adopted)
      if (owns(project, layoutOf(project, typeAt(project, value)))) add(value, true, !!arrow);
  }
  for (const { right } of ownedWrites) add(right, true);
  for (const access of embeddedWrites) {
    const writer = writerOf(ts, access);
    const isOwning = owns(project, layoutOf(project, typeAt(project, access)));
    if (writer && ts.isBinaryExpression(writer) && isOwning)
      add(writer.right, isMarkedField(project, symbolOf(project, access), "owned"));
  }
  return lists;
});

export const isOwningList = (project: Project, node: TS.Node): boolean =>
  project.ts.isArrayLiteralExpression(node) && owningListsIn(project, node.getSourceFile()).has(node);

const isNewElement = (project: Project, element: TS.Expression): boolean =>
  project.ts.isNewExpression(element) || isFresh(project, unwrap(project.ts, element));

/** The owned field that a list is to replace, if it may share elements, as in `this.all = [...this.all, open()]`. */
export function fieldReplaced(project: Project, list: TS.ArrayLiteralExpression): TS.Expression | undefined {
  const { ts } = project;
  const isPath = (node: TS.Node): boolean =>
    ts.isPropertyAccessExpression(node)
      ? isPath(node.expression)
      : ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
  const { ownedWrites } = sitesIn(project, list.getSourceFile());
  const field = ownedWrites.find(({ right }) => stagesOf(project, right).includes(list))?.left;
  return field && isPath(field) && !list.elements.every((each) => isNewElement(project, each)) ? field : undefined;
}

/** Whether nothing else can hold the elements of the list that an expression gives. */
export function hasNewElements(project: Project, node: TS.Expression): boolean {
  const callee = markedCalled(project, node);
  return (callee ? returnedBy(project, callee.node).values : [node]).every(
    (value) =>
      project.ts.isArrayLiteralExpression(value) &&
      value.elements.length > 0 &&
      value.elements.every((each) => isNewElement(project, each)),
  );
}
