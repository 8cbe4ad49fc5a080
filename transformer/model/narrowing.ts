// Finds the type within which `place` may turn its target into something else, which makes a narrowed type untrue.
//
//   if ("left" in side) place<Side>(side, right(2));      if (shape instanceof Circle) place(shape, other);
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { enclosingFunction, isInside, outcomes } from "../syntax.js";
import { valueLayout, valueType } from "./constructions.js";
import { suitsOnlyInstances } from "./half-fits.js";
import { argumentsOf } from "./intrinsics.js";
import {
  anyFieldOf,
  fieldOf,
  hasAnyKeys,
  hasEmbedded,
  isList,
  isUntyped,
  type Layout,
  layoutOf,
  membersOf,
  withVariants,
} from "./layouts.js";
import { optionalFieldsBeyond } from "./mixed-results.js";
import { hasVaryingSymbols } from "./open-keys.js";
import { owns } from "./ownership.js";
import { classUnionLayout, isPolymorphic } from "./polymorphism.js";
import { sitesIn } from "./sites.js";
import { declaredType } from "./stale-types.js";
import { typeAt } from "./symbols.js";

/** The layout to fill a target by, if that of its own `type` may not hold before or after the call. */
export function widerTarget(project: Project, call: TS.CallExpression, type: TS.Type): Layout | undefined {
  const target = call.arguments[0] as TS.Expression;
  const own = layoutOf(project, type);
  const declared = own ? beforeNarrowing(project, target) : classUnionLayout(project, type);
  const named = namedByCall(project, call, own);
  if (!declared && !named) return undefined;
  const values = valuesPlaced(project, call);
  const isOwningClass = (layout: Layout | undefined): boolean => !!layout?.classNode && owns(project, layout);
  if (isOwningClass(own) || (values.length > 0 && values.every(isOwningClass))) return undefined;
  const wider = [declared, named].find((each) => each && values.every((value) => isMember(project, value, each)));
  if (!wider || (!named && values.every((value) => onlySetsFields(project, value, own, wider)))) return undefined;
  return !own || changes(project, values, own) || (declared && isChangedNearby(project, target, own))
    ? wider
    : undefined;
}

/** What a narrowed value is declared as, if a `place` nearby may have changed it. */
export function widerValue(project: Project, node: TS.Expression, target: Layout | undefined): Layout | undefined {
  const declared = beforeNarrowing(project, node);
  if (!declared || !(hasMembers(declared) || isPolymorphic(project, target))) return undefined;
  return isChangedNearby(project, node, valueLayout(project, node)) ? declared : undefined;
}

/** The layout of a type whose other values may have a class or keys that a value of `own` must get rid of. */
export function widerThan(project: Project, own: Layout, type: TS.Type): Layout | undefined {
  const varying = varyingLayout(project, type);
  const wider = varying ?? layoutOf(project, type);
  if (!wider || wider.type === own.type || isList(own) || isList(wider)) return undefined;
  // An owner keeps its class and its hooks.
  const isOwning = owns(project, own) || owns(project, wider);
  if (isOwning && (varying || wider.kind !== "object")) return undefined;
  const isOpen = hasAnyKeys(project, wider) || hasVaryingSymbols(project, wider);
  const hasMore = isOpen
    ? own.kind === "object" && !hasEmbedded(own)
    : wider.kind === "object" && optionalFieldsBeyond(wider, own).length > 0;
  return (varying || hasMore || suitsOnlyInstances(project, own, wider)) && isMember(project, own, wider)
    ? wider
    : undefined;
}

function namedByCall(project: Project, call: TS.CallExpression, own: Layout | undefined): Layout | undefined {
  const [name] = call.typeArguments ?? [];
  // Code that holds a class's instance by its own type relies on that class.
  if (!name || (own?.classNode && !isNarrowed(project, call.arguments[0] as TS.Expression))) return undefined;
  return varyingLayout(project, typeAt(project, name));
}

/** A literal's tag may have been widened to `string`, so it is enough to have the keys of a member. */
function isMember({ checker }: Project, value: Layout, union: Layout): boolean {
  const hasKeysOf = ({ kind, fields }: Layout): boolean =>
    kind === "object" && fields.every(({ key, isOptional }) => isOptional || fieldOf(value, key));
  if (checker.isTypeAssignableTo(value.type, union.type)) return true;
  return !value.classNode && !union.isClassUnion && (union.variants ?? [union]).some(hasKeysOf);
}

/** Unless the call names the union, an instance in it takes plain data, or a base class's, and keeps its class. */
function onlySetsFields(project: Project, value: Layout, own: Layout | undefined, union: Layout): boolean {
  if (!(union.isClassUnion || (own?.classNode && union.variants)) || isPolymorphic(project, value)) return false;
  if (!value.classNode) return !value.variants;
  return membersOf(union.type).every((member) => layoutOf(project, member)?.classNode !== value.classNode);
}

const hasMembers = ({ type, kind, variants }: Layout): boolean => type.isUnion() && (!!variants || kind === "array");

/** Nothing unless values of the type differ in their keys or their class. */
export function varyingLayout(project: Project, type: TS.Type): Layout | undefined {
  const layout = layoutOf(project, type) ?? classUnionLayout(project, type);
  return layout && (hasMembers(layout) || isPolymorphic(project, layout)) ? layout : undefined;
}

function isNarrowed(project: Project, node: TS.Expression): boolean {
  const declared = declaredType(project, node);
  return !!declared && project.checker.getNonNullableType(declared) !== typeAt(project, node);
}

function beforeNarrowing(project: Project, node: TS.Expression): Layout | undefined {
  const declared = declaredType(project, node);
  return declared && declared !== typeAt(project, node) ? varyingLayout(project, declared) : undefined;
}

const valuesPlaced = (project: Project, call: TS.CallExpression): Layout[] =>
  outcomes(project.ts, call.arguments[1] as TS.Expression).flatMap(
    (node) =>
      valueLayout(project, node) ?? classUnionLayout(project, valueType(project, node).getNonNullableType()) ?? [],
  );

/** Whether these values may give a target another class, or other keys, than `own` has. */
function changes(project: Project, values: readonly Layout[], own: Layout): boolean {
  const hasOtherKey = ({ fields }: Layout): boolean => fields.some(({ key }) => !anyFieldOf(own, key));
  return values
    .flatMap(withVariants)
    .some((value) =>
      value.classNode || own.classNode
        ? value.classNode !== own.classNode || value.usual
        : isUntyped(project, value.type) || !isMember(project, value, own) || hasOtherKey(value),
    );
}

function isChangedNearby(project: Project, node: TS.Expression, own: Layout | undefined): boolean {
  const home = enclosingFunction(project.ts, node) ?? node.getSourceFile();
  const changesIt = (call: TS.CallExpression): boolean => {
    const [target, value] = argumentsOf(project, call, "place") ?? [];
    if (!value || target === node || target?.getText() !== node.getText() || !isInside(call, home)) return false;
    return !own || changes(project, valuesPlaced(project, call), own);
  };
  return sitesIn(project, node.getSourceFile()).intrinsics.some(changesIt);
}
