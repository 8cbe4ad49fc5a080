// Says whether a returned local may come to point at itself, as in `const node = {…}; node.next = node`.
// A copy of it would point at the original.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { enclosingFunction, isAccess, isBinary, isClosure, isInside, unwrap, wrapped } from "../syntax.js";
import { isBuiltIn } from "./constants.js";
import { escapesFrom } from "./exposed-parts.js";
import { isPrimitive, isUntyped, type Layout, membersOf } from "./layouts.js";
import { isFromLibrary } from "./libraries.js";
import { isListCallback } from "./lists.js";
import { isMarkedField } from "./marks.js";
import { referencesTo, symbolOf, typeAt } from "./symbols.js";

/** A generic type can expand for ever. */
const MOST_TYPES = 200;

export function mayReferToItself(project: Project, local: TS.Identifier, layout: Layout | undefined): boolean {
  const { ts } = project;
  const references = referencesTo(project, local);
  const escapes = escapesFrom(project, local.parent as TS.VariableDeclaration, layout);
  if (!escapes && !isFromLibrary(project, local)) return false;
  const home = enclosingFunction(ts, local);
  const mayOutlive = (node: TS.Node): boolean =>
    isClosure(ts, node) && (!isListCallback(project, node) || isFromLibrary(project, node));
  if (references.some((each) => ts.findAncestor(each, (node) => node === home || mayOutlive(node)) !== home))
    return true;

  const isOwnPath = (path: TS.Expression): boolean => {
    let root = unwrap(ts, path);
    while (isAccess(ts, root)) root = unwrap(ts, root.expression);
    return references.includes(root as TS.Identifier);
  };
  const isAssignedToOwn = (value: TS.Node): boolean =>
    hasAncestor(project, value, (node) =>
      isBinary(ts, node, ts.SyntaxKind.EqualsToken) ? isOwnPath(node.left) && isInside(value, node.right) : false,
    );
  const isPassedToOwn = (value: TS.Node): boolean =>
    hasAncestor(project, value, (node) =>
      ts.isCallExpression(node) ? isOwnPath(node.expression) && !isInside(value, node.expression) : false,
    );
  const wholes = references.filter((each) => !isAccess(ts, wrapped(ts, each).parent));
  if (wholes.some(isAssignedToOwn)) return true;

  if (!layout || !escapes) return false;
  if (wholes.some(isPassedToOwn) || isRecursive(project, layout)) return true;
  return references
    .flatMap((each) => partAt(project, each) ?? [])
    .filter((part) => isAssignedToOwn(part) || isPassedToOwn(part))
    .some((part) => typesHeld(project, layout).some((type) => canHold(project, type, typeAt(project, part))));
}

const hasAncestor = ({ ts }: Project, node: TS.Node, matches: (ancestor: TS.Node) => boolean): boolean =>
  ts.findAncestor(node, matches) !== undefined;

/** The embedded part that a path from `root` ends in, unless it only goes on to a member of that. */
function partAt(project: Project, root: TS.Node): TS.Node | undefined {
  const { ts } = project;
  let node = root;
  for (let { parent } = wrapped(ts, node); isAccess(ts, parent); { parent } = wrapped(ts, node)) {
    if (!isMarkedField(project, symbolOf(project, parent))) return undefined;
    node = parent;
  }
  return node === root ? undefined : node;
}

const canHold = ({ checker }: Project, place: TS.Type, value: TS.Type): boolean =>
  checker.isTypeAssignableTo(value, place);

/** Whether its references lead to a type that is made for linking to it, and not one that almost anything fits. */
function isRecursive(project: Project, layout: Layout): boolean {
  const links = (type: TS.Type): boolean => !isUntyped(project, type) && heldBy(project, type).length > 0;
  const wholes = membersOf(layout.type);
  return typesHeld(project, layout).some((type) => links(type) && wholes.some((own) => canHold(project, type, own)));
}

/** The types of all that a value can refer to, however far away. Its own parts are not among them. */
const typesHeld = fact((project, layout: Layout): TS.Type[] => {
  const referred = (owner: Layout): TS.Type[] => {
    if (owner.variants) return owner.variants.flatMap(referred);
    if (owner.kind === "array" || owner.kind === "open") return heldBy(project, owner.type);
    return owner.fields.flatMap(({ type, embedded }) => (embedded ? referred(embedded) : objectsIn(project, type)));
  };
  const types = new Set(referred(layout));
  for (const type of types) {
    if (types.size > MOST_TYPES) break;
    for (const next of heldBy(project, type)) types.add(next);
  }
  return [...types];
});

const objectsIn = (project: Project, type: TS.Type): TS.Type[] =>
  membersOf(project.checker.getBaseConstraintOfType(type) ?? type).filter((member) => !isPrimitive(project, member));

function heldBy(project: Project, type: TS.Type): TS.Type[] {
  const { ts, checker } = project;
  const isContainer = checker.isTupleType(type) || (isBuiltIn(project, type.getSymbol()) && !type.aliasSymbol);
  const held = isContainer
    ? ((type as TS.TypeReference).typeArguments ?? [])
    : [
        ...checker.getIndexInfosOfType(type).map((index) => index.type),
        ...checker
          .getPropertiesOfType(type)
          .filter(({ flags }) => flags & (ts.SymbolFlags.Property | ts.SymbolFlags.Accessor))
          .map((property) => checker.getTypeOfSymbol(property)),
      ];
  return held.flatMap((each) => objectsIn(project, each));
}
