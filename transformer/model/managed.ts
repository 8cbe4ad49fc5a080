// Finds the classes that are rewritten so that instances can be made without running the user's code.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { contains, hasPrivateNames, isClosure, isVariableName, unwrap } from "../syntax.js";
import { classInfo, type ClassInfo, initializerOf, isInert, lineage, plainParameterKeys } from "./classes.js";
import { resultLayout } from "./constructions.js";
import { classLayout, type Field, isSealed, type Layout, layoutOf } from "./layouts.js";
import { plansIn } from "./literals.js";
import { isFieldDeclaration, isMarkedClass, markedClassesIn, markedFunctionsIn, markersIn } from "./marks.js";
import { INITIAL } from "./names.js";
import { owns } from "./ownership.js";
import { typeAt } from "./symbols.js";

/** A file is compiled alone, so only what it says itself can make one of its classes managed. */
export const managedIn = fact((project, file: TS.SourceFile): ReadonlySet<TS.ClassLikeDeclaration> => {
  const { ts } = project;
  const managed = new Set<TS.ClassLikeDeclaration>();
  if (file.isDeclarationFile) return managed;
  const seen = new Set<Layout>();
  const add = (layout: Layout | undefined): void => {
    if (!layout || seen.has(layout)) return;
    seen.add(layout);
    if (layout.kind === "class" && layout.classNode) {
      for (const { node } of lineage(classInfo(project, layout.classNode))) {
        if (node.getSourceFile() === file) managed.add(node);
      }
    }
    for (const part of [layout.inner, ...layout.fields.map((field) => field.embedded)]) add(part);
  };
  for (const node of markedClassesIn(project, file)) add(classLayout(project, node));
  for (const { node } of markedFunctionsIn(project, file)) add(resultLayout(project, node));
  for (const { target } of markersIn(project, file)) {
    if (!isFieldDeclaration(ts, target)) continue;
    const owner = ts.findAncestor(target, (node) => ts.isClassLike(node) || ts.isInterfaceDeclaration(node));
    if (owner) add(ts.isClassLike(owner) ? classLayout(project, owner) : layoutOf(project, typeAt(project, owner)));
  }
  if (markersIn(project, file).length > 0) for (const layout of plansIn(project, file).values()) add(layout);
  return managed;
});

export function isManaged(project: Project, node: TS.ClassLikeDeclaration): boolean {
  return isMarkedClass(project, node) || managedIn(project, node.getSourceFile()).has(node);
}

/** Whether an expression means the same wherever it stands, but for `this`. */
export function isClosed({ ts }: Project, node: TS.Expression): boolean {
  const { SuperKeyword, PrivateIdentifier, MetaProperty } = ts.SyntaxKind;
  const isOpen = (child: TS.Node): boolean =>
    isClosure(ts, child) ||
    isVariableName(ts, child) ||
    [SuperKeyword, PrivateIdentifier, MetaProperty].includes(child.kind);
  return !contains(unwrap(ts, node), isOpen);
}

/** Whether an instance can be made with none of its constructors running. */
export function canMake(project: Project, layout: Layout): boolean {
  if (layout.kind !== "class" || !layout.classNode) return true;
  const info = classInfo(project, layout.classNode);
  if (isManaged(project, info.node)) {
    return lineage(info).every(
      (ancestor) => isManaged(project, ancestor.node) && (!ancestor.extended || ancestor.base),
    );
  }
  if (owns(project, layout)) return false;
  const { ts } = project;
  // An `accessor` has a hidden field, which only `new` makes.
  const hasHiddenMembers =
    hasPrivateNames(ts, info.node) ||
    (info.properties.some(ts.isAutoAccessorPropertyDeclaration) && !plainParameterKeys(project, info));
  const isPortable = (field: Field): boolean => {
    const initializer = initializerOf(project, field);
    return !initializer || isClosed(project, initializer);
  };
  return !info.extended && !isSealed(layout) && !hasHiddenMembers && layout.fields.every(isPortable);
}

/** Whether `new` runs some of the user's code, so that it must be switched off to make a slot. */
export function runsCode(project: Project, info: ClassInfo): boolean {
  const hasCode = ({ initializer }: TS.PropertyDeclaration): boolean =>
    initializer !== undefined && !isInert(project, initializer);
  return info.constructorNode !== undefined || info.properties.some(hasCode);
}

/** The method that gives a field its initial value, for code that can't hold a copy of it. */
export function initializerMethod(project: Project, property: TS.PropertyDeclaration): string | undefined {
  const isHidden = project.ts.isPrivateIdentifier(property.name);
  if (!property.initializer || (isClosed(project, property.initializer) && !isHidden)) return undefined;
  const info = classInfo(project, property.parent);
  const earlier = lineage(info).flatMap((ancestor) => ancestor.properties);
  return `${INITIAL}${earlier.indexOf(property)}`;
}
