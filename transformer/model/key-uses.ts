// Says which keys an access or a copy uses. Its types take each for plain data, but the object's own class may have a
// part or an accessor there, so the keys are noted for whoever knows that class.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { type Access, isAccess, unwrap } from "../syntax.js";
import { keyOfAccess } from "./keys.js";
import { isNumber, isPrimitive, isUntyped, type Layout, layoutOf, membersOf } from "./layouts.js";
import { isMarkedField } from "./marks.js";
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
export function keysOfAccess(project: Project, node: Access): string[] {
  const key = keyOfAccess(project, node);
  if (key !== undefined || !project.ts.isElementAccessExpression(node)) return [key ?? ANY_KEY];
  return membersOf(typeAt(project, node.argumentExpression)).map((type) =>
    type.isStringLiteral() ? type.value : isNumber(project, type) ? ELEMENT : ANY_KEY,
  );
}

export function readingsOf(project: Project, node: Access, property: TS.Symbol | undefined): Reading[] {
  const { checker } = project;
  if (isPrimitive(project, property ? checker.getTypeOfSymbol(property) : typeAt(project, node))) return [];
  const holder = typeAt(project, node.expression);
  const key = keyOfAccess(project, node);
  const named = (): Reading[] =>
    keysOfAccess(project, node).map((each) => ({ key: each === ANY_KEY ? undefined : each, value: node }));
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
  return isPart(project, value) && own?.kind !== "open" && !own?.fields.some(({ embedded }) => embedded);
}
