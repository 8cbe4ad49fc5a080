// Finds the accessors that code runs unawares, where it knows an object by an interface, a mapped type or `any`.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { type FunctionNode, isFunction } from "../syntax.js";
import { ANY_KEY, ELEMENT, ITERATOR, type Touch } from "./key-uses.js";
import { isIndexKey, keyOfProperty } from "./keys.js";
import type { Layout } from "./layouts.js";
import type { Use } from "./usage.js";

export interface Accessor {
  readonly key: string;
  readonly node: FunctionNode;
  /** Any of these runs it. */
  readonly touches: readonly Touch[];
}

/** Those of a class and of its embedded parts. An iterator counts, since a pattern calls it just as quietly. */
export const accessorsIn = fact((project, layout: Layout | undefined): Accessor[] => {
  const own = layout?.kind === "class" ? layout.type.getProperties() : [];
  return [
    ...own.flatMap((property) => property.declarations?.flatMap((node) => accessorAt(project, property, node)) ?? []),
    ...(layout?.fields.flatMap(({ embedded }) => (embedded ? accessorsIn(project, embedded) : [])) ?? []),
  ];
});

function accessorAt(project: Project, property: TS.Symbol, node: TS.Declaration): Accessor[] {
  const { ts } = project;
  if (!isFunction(ts, node)) return [];
  if (!ts.isAccessor(node))
    return property.name.startsWith("__@iterator") ? [{ key: "", node, touches: [`get ${ITERATOR}`] }] : [];
  const key = keyOfProperty(project, property);
  const keys = isIndexKey(key) ? [key, ELEMENT, ANY_KEY] : [key, ANY_KEY];
  return [{ key, node, touches: keys.map((each): Touch => `${ts.isGetAccessor(node) ? "get" : "set"} ${each}`) }];
}

export function accessorsTouched(project: Project, layout: Layout | undefined, uses: ReadonlySet<Use>): Accessor[] {
  return accessorsIn(project, layout).filter(({ touches }) => touches.some((touch) => uses.has(touch)));
}
