// Code may know an object by a type such as `{ pos: Vec }`, which doesn't show that the field is an embedded part.
// `usesOf` then only notes that the field is read. Whoever knows the object's own layout follows it from there.
import type { Project } from "../project.js";
import type { Layout } from "./layouts.js";
import { type Holder, isReading, type Use, usesOf } from "./usage.js";

/** `undefined` stands for a key that isn't fixed, and so for all. */
export type Keys = ReadonlySet<string | undefined>;

function keysWithUse(
  project: Project,
  holder: Holder,
  counts: (use: Use) => boolean,
  mayBePart: (key: string | undefined) => boolean,
): Keys {
  const keys = new Set<string | undefined>();
  const readings = new Set([...usesOf(project, holder)].filter(isReading));
  for (const { key, value } of readings) {
    if (!mayBePart(key)) continue;
    for (const use of value ? usesOf(project, value) : ["escapes" as const]) {
      if (isReading(use)) readings.add(use);
      else if (counts(use)) keys.add(key);
    }
  }
  return keys;
}

const always = (): boolean => true;

/** The fields whose values may be kept, returned or written to. */
export const keysNotOnlyRead = (project: Project, holder: Holder): Keys => keysWithUse(project, holder, always, always);

const embeddedKeys = (layout: Layout | undefined): string[] =>
  layout?.fields.flatMap(({ key, embedded }) => (embedded ? [key, ...embeddedKeys(embedded)] : [])) ?? [];

/** Whether an object of this layout, or one of its parts, may be kept. */
export function escapesFrom(project: Project, holder: Holder, layout: Layout | undefined): boolean {
  if (usesOf(project, holder).has("escapes")) return true;
  const parts = embeddedKeys(layout);
  const isPart = (key: string | undefined): boolean => key === undefined || parts.includes(key);
  return parts.length > 0 && keysWithUse(project, holder, (use) => use !== "writes", isPart).size > 0;
}
