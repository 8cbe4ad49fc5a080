// Lowers the values of embedded fields, which are built or copied so that their parent shares them with no one.
import type { ts as TS } from "ts-morph";
import { load, run, UNDEFINED } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { isFresh, stagesOf, valueLayout } from "../model/constructions.js";
import { isDirect } from "../model/direct.js";
import { keyLabel } from "../model/keys.js";
import { hasEmbedded, isList, type Layout, openLayout } from "../model/layouts.js";
import { hasVaryingSymbols } from "../model/open-keys.js";
import { owns } from "../model/ownership.js";
import { isUntypedPart } from "../model/untyped-parts.js";
import { outcomes } from "../syntax.js";
import { clone, copyToPart, siteFor } from "./copies.js";
import { lower } from "./expressions.js";
import { lowerInto } from "./placing.js";
import { mayBeInFrame, type Scope } from "./scope.js";
import { uninit } from "./shapes.js";
import { plainPart } from "./untyped-parts.js";

/** A value that nothing else holds, for an owner to keep. */
export function lowerFresh(scope: Scope, node: TS.Expression, layout: Layout, hint: string, inFrame: boolean): Expr {
  const { project } = scope;
  const values = outcomes(project.ts, node);
  // A list must be made as a slot to know whether its elements are its own.
  const isTracked = isList(layout) && owns(project, layout);
  if (!isTracked && values.every((value) => isFresh(project, value)))
    return lower(scope, node, { frame: inFrame, hint });
  if (!isTracked && !isDirect(project, node))
    return clone(scope, lower(scope, node, { frame: true }), layout, node, hint);
  if (isUntypedPart(project, layout)) return buildUntypedPart(scope, node, layout, UNDEFINED, hint);
  const target = scope.unit.keep(uninit(siteFor(scope, node), layout), hint, node);
  return lowerInto(scope, node, { target, layout });
}

/** For a value that can't be copied. Its own type has to say which slot it needs. */
function buildUntypedPart(scope: Scope, node: TS.Expression, field: Layout, old: Expr, hint: string): Expr {
  const { project, unit } = scope;
  const built = stagesOf(project, node).findLast((value) => isDirect(project, value));
  const layout = built && valueLayout(project, built);
  const isPlain = (own: Layout): boolean =>
    (own.kind === "object" || own.kind === "open") && !own.classNode && !hasEmbedded(own) && !owns(project, own);
  if (layout && !isPlain(layout))
    return lowerInto(scope, node, { target: unit.keep(uninit(siteFor(scope, node), layout), hint, node), layout });
  const target = unit.keep(plainPart(scope, old), hint, node);
  // Only the field's type can show which symbol keys to remove.
  const byKeys = hasVaryingSymbols(project, field) ? field : openLayout(project.checker.getAnyType());
  return lowerInto(scope, node, { target, layout: byKeys });
}

export interface EmbeddedField {
  readonly object: Expr;
  readonly key: string;
  readonly layout: Layout | undefined;
  readonly blame?: TS.Node;
  /** The object has its part already. Otherwise it is given one. */
  readonly inPlace: boolean;
}

export function initEmbedded(scope: Scope, field: EmbeddedField, node: TS.Expression): Expr {
  const { unit } = scope;
  const { object, key, layout, blame, inPlace } = field;
  const hint = keyLabel(key);
  unit.isChanged = true;
  if (!inPlace) {
    const value = layout ? lowerFresh(scope, node, layout, hint, mayBeInFrame(object)) : lower(scope, node);
    return storePart(scope, field, value, node);
  }
  const old = load(object, key, { blame });
  if (layout && isUntypedPart(scope.project, layout)) {
    if (isDirect(scope.project, node))
      return storePart(scope, field, buildUntypedPart(scope, node, layout, old, hint), node);
    return copyToPart(scope, { object, key, layout }, unit.keep(lower(scope, node, { frame: true }), hint, node), node);
  }
  const target = unit.keep(old, hint, node);
  unit.emit(run(lowerInto(scope, node, { target, layout }), node));
  return target;
}

function storePart({ unit }: Scope, { object, key, blame }: EmbeddedField, part: Expr, node: TS.Node): Expr {
  const value = unit.keep(part, keyLabel(key), node);
  unit.emit({ kind: "store", object, key, value, node, blame });
  return value;
}
