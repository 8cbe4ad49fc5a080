// Says how values of a type are laid out: which fields they have, and which of those are embedded.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { isAmbient } from "../syntax.js";
import { isBuiltIn } from "./constants.js";
import { hookKindOf } from "./hooks.js";
import { typeInside } from "./intrinsics.js";
import { isJavaScriptLiteral } from "./javascript-literals.js";
import { isScopedKey, keyOfProperty } from "./keys.js";
import { isInherited, keysBeyond, looseKeysOf, withKeysOf } from "./loose-keys.js";
import { isMarkedField, markedFunction } from "./marks.js";
import { INIT, UNINIT } from "./names.js";
import { noteKeyOrder, orderedMembersOf } from "./stable-order.js";
import { typeAt } from "./symbols.js";

export interface Field {
  readonly key: string;
  readonly type: TS.Type;
  readonly declaration: TS.Declaration | undefined;
  readonly isOptional: boolean;
  readonly embedded: Layout | undefined;
  /** It is marked `@owned`. */
  readonly isOwned?: boolean;
}

export interface Layout {
  /**
   * `object`, `class` and `tuple` have just their `fields`. The keys of `open` and the length of `array` differ from
   * value to value, and `fields` are those that all have.
   */
  readonly kind: "object" | "class" | "tuple" | "open" | "array" | "box";
  readonly type: TS.Type;
  readonly fields: readonly Field[];
  readonly classNode?: TS.ClassLikeDeclaration;
  /** The properties of a class that are no fields, but that an instance may come to have. */
  readonly looseKeys?: readonly string[];
  /** Those of them that only the function which builds it may set. */
  readonly lateKeys?: readonly string[];
  /** The members of a union of shapes. */
  readonly variants?: readonly Layout[];
  /** For a target that is typed by an interface: the value's class, by which an instance of it is filled. */
  readonly ifInstance?: Layout;
  /** The class that the value is likely to have. It may have another, as a marked function can pass any object on. */
  readonly usual?: Layout;
  /** A union of different classes, or of a class and plain shapes. It names no field. */
  readonly isClassUnion?: boolean;
  /** Only `fields` are copied, even if the type is polymorphic. The target keeps its class and any other key. */
  readonly isByFields?: boolean;
  /** What a box holds. */
  readonly inner?: Layout;
}

export function membersOf(type: TS.Type): readonly TS.Type[] {
  return type.isUnion() ? type.types : [type];
}

export function isUntyped({ ts }: Project, type: TS.Type): boolean {
  return (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}

function isNothing({ ts }: Project, type: TS.Type): boolean {
  return (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void)) !== 0;
}

export function isNullable(project: Project, type: TS.Type): boolean {
  return membersOf(type).some((member) => isNothing(project, member));
}

export function isPrimitive(project: Project, type: TS.Type): boolean {
  const { NumberLike, StringLike, BooleanLike, BigIntLike, ESSymbolLike, Never } = project.ts.TypeFlags;
  const primitive = NumberLike | StringLike | BooleanLike | BigIntLike | ESSymbolLike | Never;
  const isOne = (member: TS.Type): boolean =>
    member.isIntersection() ? member.types.some(isOne) : (member.flags & primitive) !== 0 || isNothing(project, member);
  return membersOf(type).every(isOne);
}

/** Whether a number may be stored in a field of this type. */
export function mayBeNumber(project: Project, type: TS.Type): boolean {
  const { NumberLike, Any, Unknown, Instantiable } = project.ts.TypeFlags;
  const isOne = (member: TS.Type): boolean =>
    member.isIntersection()
      ? member.types.some(isOne)
      : (member.flags & (NumberLike | Any | Unknown | Instantiable)) !== 0;
  return membersOf(type).some(isOne);
}

export function isNumber({ ts }: Project, type: TS.Type): boolean {
  const isOne = (member: TS.Type): boolean =>
    member.isIntersection() ? member.types.some(isOne) : (member.flags & ts.TypeFlags.NumberLike) !== 0;
  return membersOf(type).every(isOne);
}

/** What a field holds until its init. One `undefined` in a number field would make V8 box every later store. */
export function placeholderOf(project: Project, field: Field): string {
  return mayBeNumber(project, field.type) ? "0" : "void 0";
}

export const fieldOf = (layout: Layout, key: string | undefined): Field | undefined =>
  layout.fields.find((field) => field.key === key);

export const withVariants = (layout: Layout): Layout[] => [layout, ...(layout.variants ?? [])];

/** Also finds a field that only some members of a union have. */
export const anyFieldOf = (layout: Layout, key: string | undefined): Field | undefined =>
  withVariants(layout)
    .map((each) => fieldOf(each, key))
    .find(Boolean);

/** Whether a field's key must go with its value: the union has no tag, so only `in` can tell its members apart. */
export function tellsVariant(project: Project, { variants, fields }: Layout, { key }: Field): boolean {
  if (!variants) return false;
  const isTag = (field: Field): boolean =>
    variants.every((variant) => (fieldOf(variant, field.key)?.type.flags ?? 0) & project.ts.TypeFlags.Unit);
  const each = variants.map((variant) => fieldOf(variant, key));
  const mayBeUndefined = each.some((field) => field && !field.isOptional && isNullable(project, field.type));
  return each.includes(undefined) && !mayBeUndefined && !fields.some(isTag);
}

export const isList = (layout: Layout): boolean => layout.kind === "array" || layout.kind === "tuple";

export function elementType({ ts, checker }: Project, list: TS.Type): TS.Type {
  return checker.getIndexTypeOfType(checker.getApparentType(list), ts.IndexKind.Number) ?? checker.getUnknownType();
}

/** Whether it is a record or untyped, so that every key of a value is part of it. */
export const hasAnyKeys = (project: Project, { kind, type, classNode, variants }: Layout): boolean =>
  kind === "open" &&
  !classNode &&
  !variants &&
  (isUntyped(project, type) || project.checker.getIndexInfosOfType(type).length > 0);

export const hasEmbedded = (layout: Layout): boolean => layout.fields.some((field) => field.embedded);

/** Whether only the class's own code can reach all of its fields. */
export const isSealed = (layout: Layout): boolean => layout.fields.some((field) => isScopedKey(field.key));

export const nameOf = ({ checker }: Project, layout: Layout): string => checker.typeToString(layout.type);

export function classLayout(project: Project, node: TS.ClassLikeDeclaration): Layout | undefined {
  const type = typeAt(project, node);
  // A mixin's class is also whatever it extends.
  const symbol = (type.isIntersection() ? type.types : [type])
    .map((part) => part.getSymbol())
    .find((each) => each?.declarations?.includes(node));
  return symbol && layoutOf(project, project.checker.getDeclaredTypeOfSymbol(symbol));
}

export const openLayout = (type: TS.Type, fields: readonly Field[] = []): Layout => ({ kind: "open", type, fields });

/** Nothing for primitives, functions, built-in objects and unions of different classes, which have no one layout. */
export const layoutOf = fact(
  (project, declared: TS.Type): Layout | undefined => {
    const { ts, checker } = project;
    if (isUntyped(project, declared)) return openLayout(declared);
    if (isPrimitive(project, declared)) return undefined;
    const members = orderedMembersOf(project, declared).filter((member) => !isNothing(project, member));
    const [type] = members;
    if (!type) return undefined;
    if (members.length > 1) return unionLayout(project, checker.getNonNullableType(declared), members);
    if (type !== declared) return layoutOf(project, type);
    if (type.getCallSignatures().length > 0) return undefined;
    const wrapped = type.aliasSymbol?.name === "Readonly" ? type.aliasTypeArguments?.[0] : undefined;
    if (wrapped) return layoutOf(project, wrapped);
    if (type.flags & ts.TypeFlags.Instantiable) {
      const bound = checker.getBaseConstraintOfType(type);
      const layout = bound && bound !== type ? layoutOf(project, bound) : undefined;
      // A type parameter stands for shapes with more keys than its constraint names.
      return layout && (layout.kind !== "object" || hasEmbedded(layout)) ? layout : openLayout(type, layout?.fields);
    }
    const boxed = typeInside(project, type, "Box");
    if (boxed) return { kind: "box", type, fields: [], inner: layoutOf(project, boxed) };
    if (checker.isArrayType(type)) return { kind: "array", type, fields: [] };
    if (checker.isTupleType(type)) return tupleLayout(project, type as TS.TupleTypeReference);
    if (isListInDisguise(project, type)) return { kind: "array", type, fields: [] };
    return objectLayout(project, type);
  },
  { value: undefined },
);

/** A branded array or tuple, or an interface that extends one and adds no data. */
function isListInDisguise(project: Project, type: TS.Type): boolean {
  const { ts, checker } = project;
  const isClass = ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
  const parts = type.isIntersection() ? type.types : isClass ? [] : (type.getBaseTypes() ?? []);
  const list = parts.find((part) => checker.isArrayType(part) || checker.isTupleType(part));
  return list !== undefined && keysBeyond(project, type, list).length === 0;
}

function tupleLayout(project: Project, type: TS.TupleTypeReference): Layout {
  const isFixed = !(type.target.combinedFlags & project.ts.ElementFlags.NonRequired);
  return isFixed ? shortestTuple(project, type) : { kind: "array", type, fields: [] };
}

/** Has just the elements that a tuple can't do without. */
export function shortestTuple({ ts, checker }: Project, type: TS.TupleTypeReference): Layout {
  const isRequired = (_: TS.Type, index: number): boolean =>
    type.target.elementFlags[index] === ts.ElementFlags.Required;
  const fields = checker
    .getTypeArguments(type)
    .filter(isRequired)
    .map((element, index) => {
      return { key: String(index), type: element, declaration: undefined, isOptional: false, embedded: undefined };
    });
  return { kind: "tuple", type, fields };
}

function objectLayout(project: Project, type: TS.Type): Layout | undefined {
  const { ts, checker } = project;
  noteKeyOrder(project, checker.getPropertiesOfType(type));
  const parts = type.isIntersection() ? type.types : [type];
  const isInterface = (part: TS.Type): boolean => ((part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Interface) !== 0;
  if (parts.some((part) => isInterface(part) && isBuiltIn(project, part.getSymbol()) && hasMethods(project, part))) {
    return undefined;
  }
  for (const part of parts) {
    const classNode = part.getSymbol()?.declarations?.find(ts.isClassLike);
    if (!classNode) continue;
    if (isAmbient(ts, classNode)) return { ...openLayout(part), classNode };
    const [fields, looseKeys] = [classFields(project, classNode, part), looseKeysOf(project, classNode, part)];
    return withKeysOf(project, { kind: "class", type: part, fields, looseKeys, classNode }, type);
  }
  const properties = checker.getPropertiesOfType(type).filter((property) => !hookKindOf(property));
  const fields = properties.map((property) => fieldFor(project, property));
  const plain = fields.filter((field) => !isScopedKey(field.key) && field.key !== "__proto__");
  const isOpen =
    plain.length < fields.length ||
    parts.some((part) => part.getSymbol()?.declarations?.some((node) => isJavaScriptLiteral(project, node))) ||
    checker.getPropertiesOfType(type).length === 0 ||
    checker.getIndexInfosOfType(type).length > 0 ||
    properties.some((property) => property.flags & ts.SymbolFlags.Accessor);
  return isOpen
    ? openLayout(
        type,
        plain.filter((field) => !field.isOptional),
      )
    : { kind: "object", type, fields };
}

function hasMethods({ ts, checker }: Project, type: TS.Type): boolean {
  return checker
    .getPropertiesOfType(type)
    .some((property) => property.flags & ts.SymbolFlags.Method && !hookKindOf(property));
}

/** In the order in which construction defines them: the base class's first. */
function classFields(project: Project, classNode: TS.ClassLikeDeclaration, type: TS.Type): Field[] {
  const { ts, checker } = project;
  const isData = ({ flags, declarations }: TS.Symbol): boolean =>
    (flags & ts.SymbolFlags.Property) !== 0
      ? (declarations?.some((node) => !ts.isPropertySignature(node)) ?? false)
      : (declarations?.some(ts.isAutoAccessorPropertyDeclaration) ?? false);
  const fields = checker
    .getPropertiesOfType(type)
    .filter((property) => isData(property) && !hookKindOf(property) && !isDeclaredHalf(project, property))
    .filter((property) => !isInherited(project, classNode, property))
    .map((property) => fieldFor(project, property));
  const owners = [...new Set(fields.map(({ declaration }) => ts.findAncestor(declaration, ts.isClassLike)))];
  const rank = ({ declaration }: Field): number =>
    -2 * owners.indexOf(ts.findAncestor(declaration, ts.isClassLike)) -
    Number(declaration && ts.isParameter(declaration));
  return fields.toSorted((a, b) => rank(a) - rank(b));
}

/** `declare newInit: …` only gives a generated method its type. */
function isDeclaredHalf(project: Project, { name, valueDeclaration }: TS.Symbol): boolean {
  const { ts } = project;
  if (!valueDeclaration || !ts.isPropertyDeclaration(valueDeclaration) || !isAmbient(ts, valueDeclaration))
    return false;
  const stems = valueDeclaration.parent.members.flatMap((member) => markedFunction(project, member)?.name ?? []);
  return stems.some((stem) => name === stem + INIT || name === stem + UNINIT);
}

function fieldFor(project: Project, property: TS.Symbol): Field {
  const type = project.checker.getTypeOfSymbol(property);
  const isOptional = (property.flags & project.ts.SymbolFlags.Optional) !== 0;
  const canEmbed = !isOptional && !isNullable(project, type) && isMarkedField(project, property);
  return {
    key: keyOfProperty(project, property),
    type,
    declaration: property.valueDeclaration ?? property.declarations?.[0],
    isOptional,
    embedded: canEmbed ? layoutOf(project, type) : undefined,
    isOwned: isMarkedField(project, property, "owned"),
  };
}

function unionLayout(project: Project, type: TS.Type, members: readonly TS.Type[]): Layout | undefined {
  const variants = members.flatMap((member) => layoutOf(project, member) ?? []);
  const [first] = variants;
  if (!first || variants.length < members.length) return undefined;
  if (
    variants.some(({ classNode, kind }) => classNode !== first.classNode || (kind === "box") !== (first.kind === "box"))
  ) {
    return undefined;
  }
  if (first.classNode || first.kind === "box") return first;
  const lists = variants.filter(({ kind }) => kind === "tuple" || kind === "array");
  if (lists.length > 0) return lists.length === variants.length ? { kind: "array", type, fields: [] } : undefined;
  const isInAll = ({ key }: Field): boolean => variants.every((variant) => fieldOf(variant, key)?.isOptional === false);
  const all = variants
    .flatMap((variant) => variant.fields)
    .filter((field, index, fields) => fields.findIndex(({ key }) => key === field.key) === index);
  // Without embedded fields the keys are matched exactly, so that `"radius" in shape` still tells the members apart.
  if (!variants.some(hasEmbedded)) return { ...openLayout(type, all.filter(isInAll)), variants };
  if (all.some((field) => field.embedded && !isInAll(field))) return undefined;
  return { kind: "object", type, fields: all.map((field) => ({ ...field, isOptional: !isInAll(field) })), variants };
}

/** Whether a value, with its embedded parts, can keep another object alive. */
export function holdsReferences(project: Project, layout: Layout): boolean {
  if (layout.kind === "array") return !isPrimitive(project, elementType(project, layout.type));
  if (layout.kind === "open" || layout.kind === "box") return true;
  return layout.fields.some(({ type, embedded }) =>
    embedded ? holdsReferences(project, embedded) : !isPrimitive(project, type),
  );
}
