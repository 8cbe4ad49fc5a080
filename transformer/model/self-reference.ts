// Says whether a returned local may come to point at itself, as in `const node = {…}; node.next = node`.
// A copy of it would point at the original. But building it in its target gives up the promises about aliasing and
// throwing, so it takes code that can be seen to link it, and not just a call of unknown code.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import {
  enclosingFunction,
  isAccess,
  isAssignment,
  isBinary,
  isFunction,
  isInside,
  unwrap,
  valueParameters,
  wrapped,
} from "../syntax.js";
import { isBuiltIn, isObjectAssign } from "./constants.js";
import { returnedBy } from "./constructions.js";
import { escapesFrom, holderAndParts } from "./exposed-parts.js";
import { keyOfName } from "./keys.js";
import { holdsReferences, isPrimitive, type Layout, membersOf } from "./layouts.js";
import { isFromLibrary } from "./libraries.js";
import { referencesTo, symbolOf, typeAt } from "./symbols.js";
import { isOnThrowingPath } from "./throwing.js";
import { type Escape, type Holder, isEscape, usesOf } from "./usage.js";

/** A generic type can expand for ever. */
const MOST_TYPES = 200;

export function mayReferToItself(project: Project, local: TS.Identifier, layout: Layout | undefined): boolean {
  const { ts } = project;
  const declaration = local.parent as TS.VariableDeclaration;
  if (!escapesFrom(project, declaration, layout) && !isFromLibrary(project, local)) return false;
  const references: TS.Node[] = referencesTo(project, local);
  if (references.some((each) => enclosingFunction(ts, each) !== enclosingFunction(ts, local))) return true;

  const isOwnPath = (path: TS.Expression): boolean => {
    let root = unwrap(ts, path);
    while (isAccess(ts, root)) root = unwrap(ts, root.expression);
    return references.includes(root);
  };
  const isAssignedToOwn = (value: TS.Node): boolean =>
    ts.findAncestor(
      value,
      (node) => isBinary(ts, node, ts.SyntaxKind.EqualsToken) && isOwnPath(node.left) && isInside(value, node.right),
    ) !== undefined;
  if (references.some((each) => !isAccess(ts, wrapped(ts, each).parent) && isAssignedToOwn(each))) return true;
  return layout !== undefined && holdsReferences(project, layout) && isLinkedBack(project, declaration, layout);
}

/** Whether it or a part is stored in, or captured by, something that its own fields can lead to. */
function isLinkedBack(project: Project, local: Holder, layout: Layout): boolean {
  const holders = new Set(holderAndParts(project, local, layout));
  for (const holder of holders) {
    for (const escape of [...usesOf(project, holder)].filter(isEscape)) {
      if (isOnThrowingPath(project, escape.at)) continue;
      const next = escape.isCaptured ? undefined : holderInCallee(project, escape.at);
      if (next) holders.add(next);
      else if (linksBack(project, escape, layout)) return true;
    }
  }
  return false;
}

/** What a value is in the declared code of a method or constructor that isn't final. */
function holderInCallee({ ts, checker }: Project, value: TS.Node): Holder | undefined {
  const isReceiver = isAccess(ts, value.parent) && value.parent.expression === value;
  const use = isReceiver ? wrapped(ts, value.parent) : value;
  const { parent: call } = use;
  const callee = ts.isCallOrNewExpression(call) ? checker.getResolvedSignature(call)?.declaration : undefined;
  if (!callee || !isFunction(ts, callee) || !ts.isCallOrNewExpression(call)) return undefined;
  if (isReceiver) return call.expression === use ? callee : undefined;
  return valueParameters(ts, callee)[call.arguments?.findIndex((each) => each === value) ?? -1];
}

function linksBack(project: Project, { at, isCaptured }: Escape, layout: Layout): boolean {
  const { checker } = project;
  const held = typesHeld(project, layout);
  if (isCaptured) return isKeptClosure(project, at) && held.some((type) => type.getCallSignatures().length > 0);
  const field = fieldTaking(project, at);
  if (!field) return false;
  const keeper = checker.getApparentType(typeAt(project, field.object).getNonNullableType());
  const mayBeKeeper = (type: TS.Type): boolean =>
    type.getProperties().some(({ name }) => name === field.key) &&
    (checker.isTypeAssignableTo(keeper, type) || checker.isTypeAssignableTo(type, keeper));
  return [...membersOf(layout.type), ...held].some(mayBeKeeper);
}

/** Whether the outermost closure that captures a value is returned, or stored in a field. */
function isKeptClosure(project: Project, value: TS.Node): boolean {
  const { ts } = project;
  const declaration = ts.isIdentifier(value) ? symbolOf(project, value)?.valueDeclaration : undefined;
  const home = declaration ? enclosingFunction(ts, declaration) : ts.findAncestor(value, ts.isClassElement);
  const closure = ts.findAncestor(value, (node) => isFunction(ts, node) && enclosingFunction(ts, node) === home);
  const use = closure && wrapped(ts, closure);
  return !!use && (ts.isReturnStatement(use.parent) || ts.isArrowFunction(use.parent) || !!fieldTaking(project, use));
}

interface FieldOf {
  readonly object: TS.Node;
  readonly key: string;
}

/** The field that a value is stored in, or that has the collection which it is added to. */
function fieldTaking(project: Project, value: TS.Node): FieldOf | undefined {
  const { ts } = project;
  const { parent } = value;
  if (ts.isParameterPropertyDeclaration(value, parent)) return { object: parent.parent, key: value.name.text };
  if (isAssignment(ts, parent)) return parent.right === value ? fieldAt(project, parent.left) : undefined;
  if (ts.isArrayLiteralExpression(parent)) return fieldTaking(project, wrapped(ts, parent));
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
    const { parent: call } = wrapped(ts, parent.parent);
    const merged = isObjectAssign(project, call) ? call.arguments[0] : undefined;
    return { object: merged ?? parent.parent, key: keyOfName(project, parent.name) ?? "" };
  }
  const method = ts.isCallExpression(parent) ? unwrap(ts, parent.expression) : undefined;
  const adds =
    method && ts.isPropertyAccessExpression(method) && /^(push|unshift|splice|add|set)$/.test(method.name.text);
  return adds && isBuiltIn(project, symbolOf(project, method)) ? fieldAt(project, method.expression) : undefined;
}

/** The field that a place is, or whose collection it lies in. */
function fieldAt(project: Project, place: TS.Expression, seen = new Set<TS.Node>()): FieldOf | undefined {
  const { ts } = project;
  const path = unwrap(ts, place);
  const next = (inner: TS.Expression): FieldOf | undefined =>
    seen.has(inner) ? undefined : fieldAt(project, inner, seen.add(inner));
  if (ts.isPropertyAccessExpression(path)) return { object: path.expression, key: path.name.text };
  if (ts.isElementAccessExpression(path)) {
    const property = symbolOf(project, path);
    const isField = property && ts.isStringLiteralLike(path.argumentExpression);
    return isField ? { object: path.expression, key: property.name } : next(path.expression);
  }
  if (isAssignment(ts, path)) return next(path.left);
  const method = ts.isCallExpression(path) ? unwrap(ts, path.expression) : undefined;
  if (method && ts.isPropertyAccessExpression(method))
    return method.name.text === "get" && isBuiltIn(project, symbolOf(project, method))
      ? next(method.expression)
      : undefined;
  const alias = ts.isIdentifier(path) ? symbolOf(project, path)?.valueDeclaration : undefined;
  if (!alias) return undefined;
  if (ts.isBindingElement(alias) && ts.isObjectBindingPattern(alias.parent))
    return { object: alias.parent, key: (alias.propertyName ?? alias.name).getText() };
  const aliased = ts.isVariableDeclaration(alias) && alias.initializer ? next(alias.initializer) : undefined;
  return aliased ?? fieldGiven(project, alias);
}

/** As in `{ id, siblings }`: the field of a local's literal that a variable of the same function is put in. */
function fieldGiven(project: Project, variable: TS.Declaration): FieldOf | undefined {
  const { ts } = project;
  const name = ts.getNameOfDeclaration(variable);
  const fn = enclosingFunction(ts, variable);
  if (!name || !ts.isIdentifier(name) || !fn) return undefined;
  const returned = returnedBy(project, fn).values;
  const property = referencesTo(project, name)
    .map((use) => wrapped(ts, use).parent)
    .filter((each) => ts.isPropertyAssignment(each) || ts.isShorthandPropertyAssignment(each))
    .find(({ parent }) => returned.includes(parent));
  return property && { object: property.parent, key: keyOfName(project, property.name) ?? "" };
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
