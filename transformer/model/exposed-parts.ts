// Code may know an object by a type such as `{ pos: Vec }`, which doesn't show that the field is an embedded part.
// Nor does it show a getter. `usesOf` only notes the key, and whoever knows the object's own layout goes on from there.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { contains } from "../syntax.js";
import { isConstruction, valueLayout } from "./constructions.js";
import { accessorsIn, accessorsTouched } from "./hidden-accessors.js";
import { ELEMENT, type Reading } from "./key-uses.js";
import { entriesOf } from "./keys.js";
import type { Layout } from "./layouts.js";
import { isOnThrowingPath } from "./throwing.js";
import { deepUsesOf, type Holder, isReading, isTouch, type Use, usesOf } from "./usage.js";

/** `undefined` stands for a key that isn't fixed, and so for all. */
type Keys = ReadonlySet<string | undefined>;

/** The fields whose values may be kept, returned or written to. */
export const keysNotOnlyRead = fact((project, holder: Holder): Keys => {
  const keys = new Set<string | undefined>();
  const readings = new Set([...usesOf(project, holder)].filter(isReading));
  for (const { key, value } of readings) {
    for (const use of value ? usesOf(project, value) : ["escapes" as const]) {
      if (isReading(use)) readings.add(use);
      else if (!isTouch(use)) keys.add(key);
    }
  }
  return keys;
});

function embeddedKeys(layout: Layout | undefined): string[] {
  if (layout?.kind === "array") return [ELEMENT];
  return (layout?.fields ?? []).flatMap(({ key, embedded }) => {
    const inner = embeddedKeys(embedded);
    return embedded ? [key, ...inner, ...(inner.length > 0 ? [entriesOf(key)] : [])] : [];
  });
}

/** The keys that lead to a part: the embedded fields, and the getters that may give one. */
function partKeys(project: Project, layout: Layout | undefined): string[] {
  const giving = accessorsIn(project, layout).filter(({ node }) => usesOf(project, node).has(node));
  return [...embeddedKeys(layout), ...giving.map(({ key }) => key)];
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

/** The holder, and the parts and accessors of an object of this layout that it uses without knowing. */
export function holderAndParts(project: Project, holder: Holder, layout: Layout | undefined): Holder[] {
  const keys = partKeys(project, layout);
  const isPart = ({ key, value }: Reading): boolean =>
    (key === undefined || (keys.includes(key) && (key !== ELEMENT || buildsElements(project, holder)))) &&
    !(value && isOnThrowingPath(project, value));
  const holders = new Set([holder]);
  for (const each of holders) {
    const uses = usesOf(project, each);
    for (const use of keys.length > 0 ? uses : [])
      if (isReading(use) && use.value && isPart(use)) holders.add(use.value);
    for (const { node } of accessorsTouched(project, layout, uses)) holders.add(node);
  }
  return [...holders];
}

/** Whether an object of this layout, or one of its parts, may be kept. */
export function escapesFrom(project: Project, holder: Holder, layout: Layout | undefined): boolean {
  const keys = partKeys(project, layout);
  const isShared = (use: Use): boolean =>
    isReading(use) && !use.value && keys.some((key) => key !== ELEMENT && (use.key ?? key) === key);
  return holderAndParts(project, holder, layout).some((each) =>
    [...usesOf(project, each)].some((use) => use === "escapes" || isShared(use)),
  );
}

/** Whether the getters that the holder takes for fields would work as well on a spare object of this layout. */
export function gettersAllowLoan(
  project: Project,
  holder: Holder,
  layout: Layout | undefined,
  isDeep: boolean,
): boolean {
  if (accessorsIn(project, layout).length === 0) return true;
  const holders = holderAndParts(project, holder, layout);
  const parts = partKeys(project, layout);
  const follow = isDeep ? deepUsesOf : usesOf;
  const exposes = (code: Holder, key: string): boolean =>
    [key, undefined].some((each) => keysNotOnlyRead(project, code).has(each));
  return holders
    .flatMap((each) => accessorsTouched(project, layout, follow(project, each)))
    .every(({ key, node }) => {
      const uses = follow(project, node);
      const leaks = parts.some((part) => exposes(node, part)) || (uses.has(node) && exposes(holder, key));
      return !leaks && !uses.has("escapes") && !uses.has("writes");
    });
}
