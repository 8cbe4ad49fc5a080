// An init half fills by its own layout. These say whether that suits a target which is known by another.
import type { Project } from "../project.js";
import { fieldOf, hasEmbedded, isList, isSealed, type Layout } from "./layouts.js";
import { owns } from "./ownership.js";
import { isPolymorphic } from "./polymorphism.js";

/** Whether an init half that fills by `own` leaves a target of this layout complete. */
export function fillsAllOf(project: Project, own: Layout, layout: Layout): boolean {
  if (own.classNode && own.classNode === layout.classNode)
    return (layout.lateKeys ?? []).every((key) => own.looseKeys?.includes(key));
  const halfChangesClass = isPolymorphic(project, own);
  if (halfChangesClass !== isPolymorphic(project, layout)) return false;
  if (halfChangesClass) return true;
  if (own.kind === "open" || own.kind === "array")
    return !hasEmbedded(layout) && (own.kind === "array") === isList(layout);
  // Another member of the union has no parts for a class's half to fill, but only that half can reach hidden fields.
  if (layout.kind === "open" && layout.variants) return own.kind === "class" && isSealed(own);
  if (layout.kind === "open" || layout.kind === "array") return own.kind === "class";
  const matches = layout.fields.every(({ key, embedded }) => {
    const field = fieldOf(own, key);
    return field && Boolean(field.embedded) === Boolean(embedded);
  });
  return matches && own.fields.length === layout.fields.length && !differsInParts(project, own, layout);
}

/**
 * Whether code that fills by a plain value's own layout would treat a part of the target wrongly: replace an embedded
 * one, write through a reference, or leave some of an old part.
 */
export function differsInParts(project: Project, own: Layout | undefined, layout: Layout | undefined): boolean {
  if (own?.kind !== "object" || layout?.kind !== "object" || own === layout) return false;
  if ([own, layout].some((each) => owns(project, each) || isPolymorphic(project, each))) return false;
  return own.fields.some(({ key, embedded }) => {
    const field = fieldOf(layout, key);
    if (!field || field.embedded === embedded) return false;
    return !embedded || !field.embedded || !fillsAllOf(project, embedded, field.embedded);
  });
}

/** Whether a class's half only suits those targets of an interface that are its instances. */
export function suitsOnlyInstances(project: Project, own: Layout | undefined, layout: Layout | undefined): boolean {
  if (own?.kind !== "class" || layout?.kind !== "object" || isSealed(own)) return false;
  if ([own, layout].some((each) => owns(project, each) || isPolymorphic(project, each))) return false;
  return hasEmbedded(own) || layout.fields.some(({ key, embedded }) => embedded ?? !fieldOf(own, key));
}
