// Says which keys an access or a copy uses. Its types take each for plain data, but the object's own class may have a
// part or an accessor there, so the keys are noted for whoever knows that class.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { type Access, isAccess, isStatic, unwrap } from "../syntax.js";
import { entriesOf, keyOfAccess } from "./keys.js";
import { hasEmbedded, isNumber, isPrimitive, isUntyped, type Layout, layoutOf, membersOf } from "./layouts.js";
import { isMarkedClass, isMarkedField } from "./marks.js";
import { isTypedByDefault } from "./mistyping.js";
import { isPolymorphic } from "./polymorphism.js";
import { symbolOf, typeAt } from "./symbols.js";
import type { Holder } from "./usage.js";

// No field's key has one of these forms.
/** Any element of a list. */
export const ELEMENT = "\uffff";
export const ANY_KEY = "\uffff*";
export const ITERATOR = "\uffff@";

/** An object is taken from a field that isn't marked. Without a `value` it can't be followed. */
export interface Reading {
  readonly key: string | undefined;
  readonly value?: Holder;
}

/** A key is read or written, with no accessor in sight. */
export type Touch = `${"get" | "set"} ${string}`;

/** The keys that an access may name. */
function keysOfAccess(project: Project, node: Access): string[] {
  const key = keyOfAccess(project, node);
  if (key !== undefined || !project.ts.isElementAccessExpression(node)) return [key ?? ANY_KEY];
  const given = typeAt(project, node.argumentExpression);
  return membersOf(project.checker.getBaseConstraintOfType(given) ?? given).map((type) =>
    type.isStringLiteral() ? type.value : isNumber(project, type) ? ELEMENT : ANY_KEY,
  );
}

/** None where the object is sure to be what its type says: a list, a part, or an instance of a class with final methods. */
export function touchesOf(project: Project, node: Access, isWritten: boolean): Touch[] {
  const { ts, checker } = project;
  const holder = typeAt(project, node.expression).getNonNullableType();
  const owner = holder.getSymbol()?.valueDeclaration;
  const isFinal = owner && ts.isClassDeclaration(owner) && isMarkedClass(project, owner);
  const isMethod = (member: TS.ClassElement): boolean => ts.isMethodDeclaration(member) && !isStatic(ts, member);
  const isInstance = isFinal && (owner.members.some(isMethod) || isPart(project, node.expression));
  if (checker.isArrayType(holder) || checker.isTupleType(holder) || (isInstance && symbolOf(project, node))) return [];
  return keysOfAccess(project, node).map((key): Touch => `${isWritten ? "set" : "get"} ${key}`);
}

export function readingsOf(project: Project, node: Access, property: TS.Symbol | undefined): Reading[] {
  const { ts, checker } = project;
  if (isPrimitive(project, property ? checker.getTypeOfSymbol(property) : typeAt(project, node)))
    return isTypedByDefault(project, property?.valueDeclaration) ? [{ key: property?.name, value: node }] : [];
  const holder = typeAt(project, node.expression);
  const key = keyOfAccess(project, node);
  // An entry of `a.table` can only be a part if the table is one, and has parts.
  const table = unwrap(ts, node.expression);
  const tableKey = isAccess(ts, table) ? keyOfAccess(project, table) : undefined;
  const anyKey = tableKey === undefined ? undefined : entriesOf(tableKey);
  const named = (): Reading[] =>
    keysOfAccess(project, node).map((each) => ({ key: each === ANY_KEY ? anyKey : each, value: node }));
  // The checker takes `any` for a list too.
  if (checker.isArrayLikeType(holder))
    return [{ key: ELEMENT, value: node }, ...(isUntyped(project, holder) ? named() : [])];
  if (key !== undefined || checker.getIndexInfosOfType(holder).length === 0) return [{ key, value: node }];
  // A part that is declared as a record holds only references. Any other object may just pass for one.
  return isPart(project, node.expression) ? [] : named();
}

function isPart(project: Project, value: TS.Node): boolean {
  const node = project.ts.isExpression(value) ? unwrap(project.ts, value) : value;
  return isAccess(project.ts, node) && isMarkedField(project, symbolOf(project, node));
}

/** A copy shares the objects in the fields that its layout doesn't embed. */
export function usesOfCopy(project: Project, layout: Layout | undefined): (Reading | Touch)[] {
  if (!layout) return [];
  const takesAllKeys = (layout.kind === "open" && !layout.classNode) || isPolymorphic(project, layout);
  const uses = layout.fields.flatMap(({ key, type, embedded }): (Reading | Touch)[] => [
    `get ${key}`,
    ...(embedded ? usesOfCopy(project, embedded) : isPrimitive(project, type) ? [] : [{ key }]),
  ]);
  return takesAllKeys ? [{ key: undefined }, ...uses] : uses;
}

/** Whether a copy by a layout is sure to leave none of a value's parts shared. */
export function copiesAllParts(project: Project, value: TS.Node, layout: Layout | undefined): boolean {
  const own = layoutOf(project, typeAt(project, value));
  const isExact = own?.kind === "class" && !isPolymorphic(project, own);
  if (own === layout) return isExact || isPart(project, value);
  return isPart(project, value) && own?.kind !== "open" && !(own && hasEmbedded(own));
}
