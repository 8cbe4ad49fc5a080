// Lowers object and array literals, as frame values or as instances of a class.
import type { ts as TS } from "ts-morph";
import { branch, constant, load, member, not, primary, test, text, UNDEFINED } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { startsAtZero } from "../model/absence.js";
import { initializerOf } from "../model/classes.js";
import type { Literal } from "../model/constructions.js";
import { isDirect } from "../model/direct.js";
import { accessText, isPrivateKey, isScopedKey, keyLabel } from "../model/keys.js";
import { type Field, fieldOf, isNullable, type Layout, layoutOf } from "../model/layouts.js";
import {
  isRewrittenLiteral,
  keyOfElement,
  keyOrder,
  keysGiven,
  plannedLayout,
  valueOfProperty,
} from "../model/literals.js";
import { isPolymorphic } from "../model/polymorphism.js";
import { typeAt } from "../model/symbols.js";
import { lateZeros, propertiesInOrder } from "../model/zeros.js";
import { contains, isClosure, unwrap } from "../syntax.js";
import { joined, quoted } from "../text/code.js";
import { initField } from "./constructors.js";
import { allocate, clone, siteFor } from "./copies.js";
import { placeLiteral } from "./direct-literals.js";
import { lowerFresh } from "./embedded.js";
import { lower, lowerEitherWay } from "./expressions.js";
import { inOrder, lowerOperands, type Operand, operandFor, withOperands } from "./operands.js";
import { record, type Scope, Unreachable, type Want } from "./scope.js";
import { arrayShape, makeInstance, objectShape, shapeOf, uninit } from "./shapes.js";
import {
  allocateWithSpreads,
  framedSpreadLayout,
  lowerSpread,
  type Properties,
  spreadLayout,
  spreadsOnlyItsKeys,
} from "./spreads.js";
import { yields } from "./tracking.js";
import { verbatim, verbatimParts } from "./verbatim.js";

export function lowerLiteral(scope: Scope, node: Literal, want: Want): Expr {
  const { project, unit } = scope;
  const layout = plannedLayout(project, node);
  const hint = want.hint ?? "result";
  if (isRewrittenLiteral(project, node)) {
    if (layout && project.ts.isObjectLiteralExpression(node) && !isDirect(project, node))
      return buildByLayout(scope, node, layout, hint);
    const absent = layout && keysAbsent(scope, node, layout);
    const slot = layout
      ? uninit(siteFor(scope, node), layout, keyOrder(project, [node]), absent)
      : primary("none", "[]");
    return placeLiteral(scope, node, { target: unit.keep(slot, hint, node), layout, isNew: true, absent }) ?? UNDEFINED;
  }
  const framed = want.frame && !unit.blocked.has(node) ? frameLiteral(scope, node, hint, want) : undefined;
  return framed ?? realLiteral(scope, node);
}

/** The optional keys that a plain literal can't give. As `undefined`, they would replace defaults in a spread of it. */
function keysAbsent({ project }: Scope, node: Literal, layout: Layout): string[] {
  const { ts } = project;
  if (layout.kind !== "object" || !ts.isObjectLiteralExpression(node)) return [];
  const { keys, isOpen } = keysGiven(project, node);
  const own = typeAt(project, node);
  const isAbsent = ({ key, isOptional }: Field): boolean => isOptional && !keys.has(key) && !own.getProperty(key);
  return isOpen ? [] : layout.fields.filter(isAbsent).map(({ key }) => key);
}

function realLiteral(scope: Scope, node: Literal): Expr {
  const { ts } = scope.project;
  if (!scope.interesting.has(node)) return verbatim(scope, node);
  if (ts.isArrayLiteralExpression(node))
    return lowerOperands(
      scope,
      node,
      node.elements.filter((element) => !ts.isOmittedExpression(element)),
    );
  if (lateZeros(scope.project, node).length > 0) return withZerosFirst(scope, node);
  return lowerOperands(
    scope,
    node,
    node.properties.flatMap((property) => realOperands(scope, property)),
  );
}

function withZerosFirst(scope: Scope, node: TS.ObjectLiteralExpression): Expr {
  const ordered = propertiesInOrder(scope.project, node).map((property) => ({
    property,
    operands: realOperands(scope, property),
  }));
  const values = inOrder(
    scope,
    ordered.flatMap(({ operands }) => operands.map((each) => operandFor(scope, each))),
  );
  const elements = ordered.map(({ property, operands }) => {
    const own = values.splice(0, operands.length);
    return scope.project.ts.isSpreadAssignment(property)
      ? (own[0] as Expr)
      : withOperands(scope, property, operands, own);
  });
  return primary("any", "{ ", ...joined(elements, ", "), " }");
}

export function realOperands(
  { project }: Scope,
  property: TS.ObjectLiteralElementLike,
): (TS.Expression | TS.SpreadAssignment)[] {
  const { ts } = project;
  if (ts.isSpreadAssignment(property)) return [property];
  const key = ts.isComputedPropertyName(property.name) ? [property.name.expression] : [];
  const value = valueOfProperty(project, property);
  // A function stays where it is, and so keeps its name.
  return value && !isClosure(ts, unwrap(ts, value)) ? [...key, value] : key;
}

export function isPlainProperty(scope: Scope, property: TS.ObjectLiteralElementLike): boolean {
  const { ts } = scope.project;
  if (ts.isSpreadAssignment(property)) return spreadLayout(scope, property) !== undefined;
  const key = keyOfElement(scope.project, property);
  const usesSuper =
    ts.isMethodDeclaration(property) && contains(property, (node) => node.kind === ts.SyntaxKind.SuperKeyword);
  return key !== undefined && key !== "__proto__" && !ts.isAccessor(property) && !usesSuper;
}

/** One property's value. A function is made inside a literal of its own, which gives it its name. */
export function propertyValue(
  scope: Scope,
  property: TS.ObjectLiteralElementLike,
  key: string,
  embedded: Layout | undefined,
): Expr {
  const { ts } = scope.project;
  const value = valueOfProperty(scope.project, property);
  if (!value || isClosure(ts, unwrap(ts, value)))
    return member(primary("none", "({ ", ...verbatimParts(scope, property), " })"), accessText(key));
  if (embedded) return lowerFresh(scope, value, embedded, keyLabel(key), true);
  return lower(scope, value, { frame: yields(scope, value), hint: keyLabel(key) });
}

function lowerProperties(
  scope: Scope,
  node: TS.ObjectLiteralExpression,
  layout: Layout | undefined,
  needsHidden = false,
): Properties {
  const { project, unit } = scope;
  const keyOf = (property: TS.ObjectLiteralElementLike): string => keyOfElement(project, property) ?? "";
  const keys = node.properties.map(keyOf);
  const operandOf = (property: TS.ObjectLiteralElementLike): Required<Omit<Operand, "node">> => ({
    lower: (): Expr =>
      propertyValue(scope, property, keyOf(property), layout && fieldOf(layout, keyOf(property))?.embedded),
    save: (value: Expr): Expr => unit.keep(value, keyLabel(keyOf(property)), node),
  });
  const found: Properties = { given: new Map(), doubts: new Map(), hidden: [] };
  if (new Set(keys).size === keys.length && !node.properties.some(project.ts.isSpreadAssignment)) {
    const values = inOrder(scope, node.properties.map(operandOf));
    return { ...found, given: new Map(keys.map((key, index) => [key, values[index] as Expr])) };
  }
  for (const property of propertiesInOrder(project, node)) {
    if (project.ts.isSpreadAssignment(property)) lowerSpread(scope, property, found, layout, needsHidden);
    else {
      const { lower: make, save } = operandOf(property);
      found.given.set(keyOf(property), save(make()));
      found.doubts.delete(keyOf(property));
    }
  }
  return found;
}

function frameLiteral(scope: Scope, node: Literal, hint: string, { fillsUnion }: Want): Expr | undefined {
  const { project, unit } = scope;
  const { ts, checker } = project;
  const layout =
    plannedLayout(project, node) ?? layoutOf(project, checker.getContextualType(node) ?? typeAt(project, node));
  if (ts.isArrayLiteralExpression(node)) {
    if (node.elements.some((element) => ts.isSpreadElement(element) || ts.isOmittedExpression(element)))
      return undefined;
    const operands = node.elements.map((element) => ({
      node: element,
      lower: () => unit.unnamed(lower(scope, element, { frame: yields(scope, element) })),
    }));
    record(scope, node, "framed");
    return allocate(scope, arrayShape(unit, operands.length, layout), inOrder(scope, operands), node, hint, node);
  }
  const isKnown = (property: TS.ObjectLiteralElementLike): boolean =>
    ts.isSpreadAssignment(property) ? !!framedSpreadLayout(scope, property) : isPlainProperty(scope, property);
  if (!node.properties.every(isKnown)) return undefined;
  const isChecked = fillsUnion ? spreadsOnlyItsKeys(scope, node) : undefined;
  const inFrame = (): Expr => {
    const { given, hidden } = lowerProperties(scope, node, undefined, isPolymorphic(project, layout));
    record(scope, node, "framed");
    if (node.properties.some(ts.isSpreadAssignment))
      return allocateWithSpreads(scope, node, given, hidden, hint, isChecked !== undefined);
    return allocate(scope, objectShape(unit, [...given.keys()], layout), [...given.values()], node, hint, node);
  };
  if (!isChecked) return inFrame();
  return lowerEitherWay(
    scope,
    node,
    hint,
    isChecked,
    [{ lower: inFrame }, { lower: () => realLiteral(scope, node) }],
    true,
  );
}

/** What a field holds before its initialiser has run. */
export function startingValue({ project }: Scope, field: Field): Expr {
  return startsAtZero(project, field) ? constant("0") : UNDEFINED;
}

function buildByLayout(scope: Scope, node: TS.ObjectLiteralExpression, layout: Layout, hint: string): Expr {
  const { unit } = scope;
  unit.isChanged = true;
  if (!node.properties.every((property) => isPlainProperty(scope, property))) {
    const whole = unit.keep(realLiteral(scope, node), layout.classNode ? "fields" : hint, node);
    return layout.classNode ? instanceFrom(scope, node, layout, hint, whole) : withOwnParts(scope, node, layout, whole);
  }
  record(scope, node, "framed");
  const { given: values, doubts } = lowerProperties(scope, node, layout);
  const given = new Map([...values].map(([key, value]) => [key, unit.keep(value, keyLabel(key), node)]));
  if (!layout.classNode)
    return allocate(scope, objectShape(unit, [...given.keys()], layout), [...given.values()], node, hint);
  const object = instanceWith(scope, node, layout, hint, given);
  for (const field of layout.fields) {
    const doubt = initializerOf(scope.project, field) && doubts.get(field.key);
    const initialise = (): void => initField(scope, { object, field, inPlace: false }, node);
    if (!given.has(field.key)) initialise();
    else if (doubt) unit.emit(...branch(not(doubt), unit.block(initialise), [], node));
  }
  return object;
}

function instanceWith(
  scope: Scope,
  node: TS.Node,
  layout: Layout,
  hint: string,
  given: ReadonlyMap<string, Expr>,
): Expr {
  const { unit } = scope;
  const classNode = layout.classNode as TS.ClassLikeDeclaration;
  if (!scope.parent) unit.needs.add(classNode);
  const shape = shapeOf(unit, layout);
  const values = layout.fields.map((field) => given.get(field.key) ?? startingValue(scope, field));
  if (shape) return allocate(scope, shape, values, node, hint);
  const made = makeInstance(siteFor(scope, node), classNode, values);
  if (!made) throw new Unreachable();
  return unit.keep(made, hint, node);
}

function takenFrom(scope: Scope, whole: Expr, { key, embedded }: Field, node: TS.Node): Expr {
  const value = load(whole, key, { node });
  return embedded ? clone(scope, value, embedded, node, keyLabel(key)) : scope.unit.keep(value, keyLabel(key), node);
}

/** `whole` is the literal as plain JavaScript builds it, since some of its keys are only known at run time. */
function instanceFrom(scope: Scope, node: TS.ObjectLiteralExpression, layout: Layout, hint: string, whole: Expr): Expr {
  const { project, unit } = scope;
  const { keys } = keysGiven(project, node);
  const certain = layout.fields.filter(
    (field) => !isPrivateKey(field.key) && (keys.has(field.key) || !initializerOf(project, field)),
  );
  const given = new Map(certain.map((field) => [field.key, takenFrom(scope, whole, field, node)]));
  const object = instanceWith(scope, node, layout, hint, given);
  for (const field of layout.fields.filter(({ key }) => !given.has(key))) {
    const { key } = field;
    const taking = (): void =>
      unit.emit({ kind: "store", object, key, value: takenFrom(scope, whole, field, node), node });
    const initialising = unit.block(() => initField(scope, { object, field, inPlace: false }, node));
    // `place` may leave an optional field's key behind, which gives no value to a field that needs one.
    const isGiven = isNullable(project, field.type)
      ? text("read", `${quoted(key)} in `, whole)
      : not(test("undefined", load(whole, key, { node })));
    unit.emit(...(isScopedKey(key) ? initialising : branch(isGiven, unit.block(taking), initialising)));
  }
  return object;
}

/** The same for a plain object, which keeps just the keys that it has. */
function withOwnParts(scope: Scope, node: TS.ObjectLiteralExpression, layout: Layout, whole: Expr): Expr {
  const { project, unit } = scope;
  const isComputed = (key: string): boolean =>
    node.properties.some((each) => project.ts.isAccessor(each) && keyOfElement(project, each) === key);
  for (const field of layout.fields.filter(({ key, embedded }) => embedded && !isComputed(key)))
    unit.emit({ kind: "store", object: whole, key: field.key, value: takenFrom(scope, whole, field, node), node });
  return whole;
}
