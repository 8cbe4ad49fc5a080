// Says by which layout a `place` call fills its target.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { unwrap, wrapped } from "../syntax.js";
import { isConstruction, isFresh, operandBuilt, valueLayout, valueType } from "./constructions.js";
import { argumentsOf, intrinsicCalled, typeDeferred, typeInside, typePooled } from "./intrinsics.js";
import { isScopedKey } from "./keys.js";
import {
  classLayout,
  type Field,
  fieldOf,
  hasEmbedded,
  isUntyped,
  type Layout,
  layoutOf,
  membersOf,
  openLayout,
} from "./layouts.js";
import { isMarkedClass } from "./marks.js";
import { hasPlaceholderType } from "./mistyping.js";
import { optionalFieldsBeyond } from "./mixed-results.js";
import { widerTarget, widerThan, widerValue } from "./narrowing.js";
import { owns } from "./ownership.js";
import { isGetterOfAClass, isPolymorphic } from "./polymorphism.js";
import { orderedMembersOf } from "./stable-order.js";
import { typeAt } from "./symbols.js";

/** The type of the value that a target holds, or that its slot or pool is for. */
function heldBy(project: Project, target: TS.Type): TS.Type {
  const held = orderedMembersOf(project, target).map(
    (member) => typeInside(project, member, "Slot") ?? typePooled(project, member),
  );
  return held.find(Boolean) ?? target;
}

/** The layout of the value that a `place` call's target holds, unless its type says nothing. */
export function targetLayout(project: Project, call: TS.CallExpression): Layout | undefined {
  const value = heldBy(project, typeAt(project, call.arguments[0] as TS.Expression));
  if (isUntyped(project, value)) return undefined;
  return widerTarget(project, call, value) ?? layoutOf(project, value);
}

/** The `T` of the `Init<T>` that a `defer` is handed over as. Nothing where `place` takes it, and sees what it builds. */
export function typeFilledBy(project: Project, defer: TS.CallExpression): TS.Type | undefined {
  const { ts, checker } = project;
  const { parent } = wrapped(ts, defer);
  if (intrinsicCalled(project, parent)) {
    const isSeen = buildsItsType(project, defer.arguments[0] as TS.Expression);
    return !isSeen && argumentsOf(project, parent, "place")?.[1] === wrapped(ts, defer)
      ? targetLayout(project, parent as TS.CallExpression)?.type
      : undefined;
  }
  const expected = checker.getContextualType(defer)?.getNonNullableType();
  const held = (expected && typeDeferred(project, expected)) ?? typeDeferred(project, typeAt(project, defer));
  // In `fill(reply, defer(ok()))`, `T` is inferred without the optional fields that only the target has.
  const isGivenAsHeld = (argument: TS.Expression): boolean => {
    const wanted = checker.getContextualType(argument);
    return wanted !== undefined && heldBy(project, wanted) === held;
  };
  const own = held && layoutOf(project, held);
  const beside = own && ts.isCallOrNewExpression(parent) ? (parent.arguments?.filter(isGivenAsHeld) ?? []) : [];
  const targets = beside.map((argument) => heldBy(project, typeAt(project, argument)));
  return targets.find((type) => own && widerThan(project, own, type)) ?? held;
}

function buildsItsType(project: Project, outer: TS.Expression): boolean {
  const node = unwrap(project.ts, outer);
  const operand = operandBuilt(project, node);
  if (operand) return buildsItsType(project, operand);
  // An `Init` is known by its type, which may not be the class that it builds.
  const named = (): Layout | undefined => layoutOf(project, valueType(project, node));
  return isConstruction(project, node) && valueLayout(project, node)?.classNode === named()?.classNode;
}

/** An untyped value has to be asked at run time. */
function isOfKind(
  project: Project,
  node: TS.Expression,
  type: TS.Type,
  inside: (project: Project, type: TS.Type) => TS.Type | undefined,
): boolean | "maybe" {
  const fits = membersOf(type).map((member) => inside(project, member) !== undefined);
  const isUnknown = isUntyped(project, type) || hasPlaceholderType(project, node);
  return fits.every(Boolean) || (fits.includes(true) || isUnknown ? "maybe" : false);
}

export function isPool(project: Project, target: TS.Expression): boolean | "maybe" {
  return isOfKind(project, unwrap(project.ts, target), typeAt(project, target), typePooled);
}

export function isInit(project: Project, value: TS.Expression): boolean | "maybe" {
  const { ts } = project;
  const node = unwrap(ts, value);
  return !isConstruction(project, node) && isOfKind(project, node, typeAt(project, wrapped(ts, node)), typeDeferred);
}

/** The fields to fill, when a value without branches goes to a target. */
export function fillLayout(project: Project, target: Layout | undefined, node: TS.Expression): Layout | undefined {
  const value = (!isConstruction(project, node) && widerValue(project, node, target)) || valueLayout(project, node);
  if (!value) return target;
  if (value.usual) return mixedFill(project, target, value, value.usual, node);
  if (target?.usual) return takingClassOf(project, target, value, node);
  if (isPolymorphic(project, value) && hasNoLayoutFor(project, target, value)) return value;
  if (!target || changesShape(project, target, value) || isStranger(project, target, value)) {
    // The target may hold keys that the value's type doesn't know.
    if (value.kind === "tuple") return { kind: "array", type: value.type, fields: [] };
    return value.kind === "object" && !hasEmbedded(value) ? openLayout(value.type) : value;
  }
  if (isPolymorphic(project, target)) return polymorphicFill(project, target, value, node);
  return fillByFields(project, target, value, node);
}

/** Whether only a polymorphic value's own class can say what to copy. */
function hasNoLayoutFor(project: Project, target: Layout | undefined, value: Layout): boolean {
  if (!target) return true;
  if (!target.classNode || isPolymorphic(project, target) || owns(project, target)) return false;
  const isUnknown = ({ key }: Field): boolean => !isScopedKey(key) && !value.type.getProperty(key);
  return target.fields.some(isUnknown) && project.checker.isTypeAssignableTo(target.type, value.type);
}

/** A target keeps its class only if its type is plain data. */
function mixedFill(
  project: Project,
  target: Layout | undefined,
  value: Layout,
  usual: Layout,
  node: TS.Expression,
): Layout {
  if (!target || target.usual || (target.kind === "open" && !target.classNode && !target.variants)) return value;
  if (!isPolymorphic(project, target)) {
    const fields = [...usual.fields, ...optionalFieldsBeyond(target, usual)];
    return fillByFields(project, target, { ...usual, fields }, node);
  }
  const filled = polymorphicFill(project, target, usual, node);
  return filled.isByFields ? filled : { ...target, usual };
}

/** A value that is all that the target's type asks for brings its class with it. */
function polymorphicFill(project: Project, target: Layout, value: Layout, node: TS.Expression): Layout {
  const { ts, checker } = project;
  // A `Pick` or an `Omit` leaves fields out on purpose.
  const isView = ((target.type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped) !== 0;
  if (isView || !checker.isTypeAssignableTo(value.type, target.type) || owns(project, value))
    return { ...fillByFields(project, target, value, node), isByFields: true };
  return takingClassOf(project, target, value, node);
}

function takingClassOf(project: Project, target: Layout, value: Layout, node: TS.Expression): Layout {
  const { classNode } = value;
  const isBuilt = isConstruction(project, node);
  const isFinal = classNode && !isPolymorphic(project, value) && isMarkedClass(project, classNode);
  if (!isFinal && !(classNode && isBuilt)) return target;
  // An old object may be of a subclass.
  return { ...target, ifInstance: value, usual: isBuilt && isFresh(project, node) ? target.usual : value };
}

function fillByFields(project: Project, target: Layout, value: Layout, node: TS.Expression): Layout {
  if (target.looseKeys?.length && target.classNode) {
    // An intersection's own keys stay, as a wider target's fields do.
    const own = [classLayout(project, target.classNode), value].flatMap((each) => each?.looseKeys ?? []);
    own.push(...(target.lateKeys ?? []));
    return { ...target, looseKeys: target.looseKeys.filter((key) => own.includes(key) || value.type.getProperty(key)) };
  }
  if (target.kind !== "object")
    return target.kind === "open" && value.kind === "class" && !target.variants ? value : target;
  if (value.kind !== "object" && value.kind !== "class") return target;
  // A wider target keeps the fields that it can't do without.
  const hasGetter = (key: string): boolean =>
    ((value.type.getProperty(key)?.flags ?? 0) & project.ts.SymbolFlags.GetAccessor) !== 0;
  const fields = target.fields.filter(
    ({ key, isOptional }) => isOptional || fieldOf(value, key) || hasGetter(key) || value.looseKeys?.includes(key),
  );
  const isHidden = ({ key, embedded }: Field): boolean =>
    !fieldOf(target, key) || !!embedded !== !!fieldOf(target, key)?.embedded;
  const hasOtherFields = isConstruction(project, node) && value.fields.some(isHidden);
  // A target of the value's own class has the same getter, which can't be assigned to.
  const isReadOnly = ({ key }: Field): boolean =>
    isGetterOfAClass(project, value.type.getProperty(key)?.valueDeclaration);
  if (value.classNode && (hasOtherFields || fields.some(isReadOnly)) && !owns(project, value))
    return { ...target, fields, ifInstance: value };
  return fields.length === target.fields.length ? target : { ...target, fields };
}

/** Whether the target is typed as one member of a union, and the value may be another. */
function changesShape({ checker }: Project, target: Layout, value: Layout): boolean {
  if ((target.kind !== "object" && target.kind !== "tuple") || target.variants || target.type === value.type)
    return false;
  if (value.variants?.some(({ type }) => type === target.type)) return true;
  if (value.classNode || checker.isTypeAssignableTo(value.type, target.type)) return false;
  if (value.variants || value.kind === "array") return true;
  // Otherwise the target may only be wider than the value, and keeps its other fields.
  return value.kind === target.kind && !checker.isTypeAssignableTo(target.type, value.type);
}

/** In JavaScript, or under a wide type argument, nothing checks a value against its target. Each may have other keys. */
const isStranger = ({ checker }: Project, target: Layout, value: Layout): boolean =>
  target.kind === "object" &&
  value.fields.some(({ key, isOptional }) => !isOptional && !fieldOf(target, key)) &&
  !checker.isTypeAssignableTo(value.type, target.type);
