// Code may know an object by a type such as `{ pos: Vec }`, which doesn't show that the field is an embedded part.
// `usesOf` then only notes that the field is read. Whoever knows the object's own layout follows it from there.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { contains } from "../syntax.js";
import { isConstruction, valueLayout } from "./constructions.js";
import type { Layout } from "./layouts.js";
import { isOnThrowingPath } from "./throwing.js";
import { ELEMENT, type Holder, isReading, type Reading, type Use, usesOf } from "./usage.js";

/** `undefined` stands for a key that isn't fixed, and so for all. */
type Keys = ReadonlySet<string | undefined>;

/** The fields whose values may be kept, returned or written to. */
export function keysNotOnlyRead(project: Project, holder: Holder): Keys {
  const keys = new Set<string | undefined>();
  const readings = new Set([...usesOf(project, holder)].filter(isReading));
  for (const { key, value } of readings) {
    for (const use of value ? usesOf(project, value) : ["escapes" as const]) {
      if (isReading(use)) readings.add(use);
      else keys.add(key);
    }
  }
  return keys;
}

function partKeys(layout: Layout | undefined): string[] {
  if (layout?.kind === "array") return [ELEMENT];
  return layout?.fields.flatMap(({ key, embedded }) => (embedded ? [key, ...partKeys(embedded)] : [])) ?? [];
}

/** Elements are only parts where `array` built them, and are references in a list that was made some other way. */
function buildsElements(project: Project, holder: Holder): boolean {
  const { ts } = project;
  const home = ts.findAncestor(holder, ts.isVariableDeclaration(holder) ? ts.isFunctionLike : ts.isClassLike);
  return home !== undefined && buildsList(project, home);
}

const buildsList = fact((project, home: TS.Node): boolean =>
  contains(
    home,
    (node) =>
      project.ts.isCallExpression(node) &&
      isConstruction(project, node) &&
      valueLayout(project, node)?.kind === "array",
  ),
);

/** The holder, and the parts that it reads from an object of this layout without their being marked. */
export function holderAndParts(project: Project, holder: Holder, layout: Layout | undefined): Holder[] {
  const keys = partKeys(layout);
  const isPart = ({ key, value }: Reading): boolean =>
    (key === undefined || (keys.includes(key) && (key !== ELEMENT || buildsElements(project, holder)))) &&
    !(value && isOnThrowingPath(project, value));
  if (keys.length === 0) return [holder];
  const holders = new Set([holder]);
  for (const each of holders)
    for (const use of usesOf(project, each)) if (isReading(use) && use.value && isPart(use)) holders.add(use.value);
  return [...holders];
}

/** Whether an object of this layout, or one of its parts, may be kept. */
export function escapesFrom(project: Project, holder: Holder, layout: Layout | undefined): boolean {
  const keys = partKeys(layout);
  const isShared = (use: Use): boolean =>
    isReading(use) && !use.value && keys.some((key) => key !== ELEMENT && (use.key ?? key) === key);
  return holderAndParts(project, holder, layout).some((each) =>
    [...usesOf(project, each)].some((use) => use === "escapes" || isShared(use)),
  );
}
