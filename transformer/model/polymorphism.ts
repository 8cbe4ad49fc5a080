// Finds the types whose values bring code of their own, which may need fields that the type doesn't name.
//
//   interface Shape { area(): number }        abstract class Shape { abstract area(): number }
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { isAbstract, walk } from "../syntax.js";
import { isScopedKey } from "./keys.js";
import { type Field, hasEmbedded, isList, isPrimitive, isSealed, type Layout, layoutOf, membersOf } from "./layouts.js";
import { isManaged } from "./managed.js";
import { owns } from "./ownership.js";
import { typeAt } from "./symbols.js";

/** Whether a member may be on a value's prototype, though the type that it is known by is no class. */
export function isMethodOfAClass({ ts }: Project, declaration: TS.Declaration | undefined): boolean {
  if (!declaration) return false;
  return (
    ts.isMethodSignature(declaration) || (ts.isMethodDeclaration(declaration) && ts.isClassLike(declaration.parent))
  );
}

/** One with no setter, so that it can't be assigned to. */
export function isGetterOfAClass({ ts }: Project, declaration: TS.Declaration | undefined): boolean {
  if (!declaration || !ts.isGetAccessor(declaration) || !ts.isClassLike(declaration.parent)) return false;
  const name = declaration.name.getText();
  return !declaration.parent.members.some((member) => ts.isSetAccessor(member) && member.name.getText() === name);
}

const hasAbstractMember = ({ ts }: Project, { type, classNode }: Layout): boolean =>
  isAbstract(ts, classNode) && type.getProperties().some(({ valueDeclaration }) => isAbstract(ts, valueDeclaration));

/** A copy of such a value needs its class and all of its keys. */
export function isPolymorphic(project: Project, layout: Layout | undefined): boolean {
  if (!layout || layout.isByFields) return false;
  if (layout.usual || layout.isClassUnion) return true;
  const { classNode, variants = [layout] } = layout;
  const isMethod = ({ declaration, isOptional }: Field): boolean =>
    !isOptional && (isMethodOfAClass(project, declaration) || isImplementedByMethod(project, declaration));
  // Only a class's generated members can find its embedded and `#private` fields at run time.
  const bringsCode = classNode
    ? hasAbstractMember(project, layout) && (!isSealed(layout) || isManaged(project, classNode))
    : variants.some(({ fields }) => fields.some(isMethod)) && !hasEmbedded(layout);
  return bringsCode && !owns(project, layout);
}

/** A union of classes has no fields to go by, but as a target it can take any member whole. */
export function classUnionLayout(project: Project, type: TS.Type): Layout | undefined {
  if (!type.isUnion()) return undefined;
  const members = membersOf(type)
    .filter((member) => !isPrimitive(project, member))
    .map((member) => layoutOf(project, member));
  const canChange = (each: Layout | undefined): boolean =>
    !!each && each.kind !== "box" && !isList(each) && (!!each.classNode || !owns(project, each));
  const isMixed = new Set(members.map((each) => each?.classNode)).size > 1;
  return isMixed && members.every(canChange) ? { kind: "object", type, fields: [], isClassUnion: true } : undefined;
}

/** The layout of a polymorphic type's plain values, which have no class and only the keys that it names. */
export function plainLayout(project: Project, { kind, type, fields, variants }: Layout): Layout | undefined {
  if (kind !== "object" || variants || fields.length === 0) return undefined;
  // With no class, a method is data like any other, unless every object inherits it.
  const asData = (field: Field): Field =>
    isMethodOfAClass(project, field.declaration) && !(field.key in Object.prototype)
      ? { ...field, declaration: undefined }
      : field;
  return { kind, type, fields: fields.map(asData), isByFields: true };
}

/** The data that a polymorphic type names, and that a class may supply by an accessor. */
export function keysThatMayBeGetters(project: Project, layout: Layout): string[] {
  const { classNode, variants = [layout] } = layout;
  const keys = variants
    .flatMap(({ fields }) => fields)
    .filter(({ declaration }) => !classNode || isAbstract(project.ts, declaration))
    .filter(({ key, declaration }) => !isScopedKey(key) && !isMethodOfAClass(project, declaration))
    .map(({ key }) => key);
  return [...new Set(keys)];
}

/** The members of a file's own types that its classes implement by a method. No other file is sure to be watched. */
const implementedByMethods = fact((project, file: TS.SourceFile): ReadonlySet<TS.Declaration> => {
  const { ts } = project;
  const members = new Set<TS.Declaration>();
  if (project.program.isSourceFileDefaultLibrary(file) || !file.text.includes("implements")) return members;
  walk(file, (node) => {
    if (!ts.isClassLike(node)) return;
    const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
    const methods = node.members
      .filter(ts.isMethodDeclaration)
      .flatMap(({ name }) => ("text" in name ? name.text : []));
    for (const type of clause?.types.map((each) => typeAt(project, each)) ?? [])
      for (const name of methods) for (const member of type.getProperty(name)?.declarations ?? []) members.add(member);
  });
  return members;
});

/** As `area: () => number` can be. Most such properties are only data, so it takes a class to show otherwise. */
function isImplementedByMethod(project: Project, declaration: TS.Declaration | undefined): boolean {
  if (!declaration || !project.ts.isPropertySignature(declaration)) return false;
  return implementedByMethods(project, declaration.getSourceFile()).has(declaration);
}
