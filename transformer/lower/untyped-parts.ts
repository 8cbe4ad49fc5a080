// An embedded field whose type names no class, as in plain JavaScript, takes the class of its value at run time.
//
//   body.pos <- given   ->   pos = placing$partFor(body.pos, given); placing$overwrite(pos, given); body.pos = pos;
import type { ts as TS } from "ts-morph";
import { assign, branch, call, choice, member, primary, read, test, UNDEFINED } from "../ir/build.js";
import type { Expr, Shape, Stmt } from "../ir/nodes.js";
import { objectPartHelper, partForHelper } from "../link/part-helpers.js";
import { keyLabel } from "../model/keys.js";
import type { Layout } from "../model/layouts.js";
import { copy } from "./copies.js";
import { resultVariable } from "./expressions.js";
import { type Scope, siteOf } from "./scope.js";

/** An object's embedded field. */
export interface PartOf {
  readonly object: Expr;
  readonly key: string;
  readonly layout: Layout;
}

const NEW_LIST = primary("none", "[]");

/** A literal in the frame is stored from there, so it must not be made real just to ask for its class. */
export const isInFrameAs = (kind: Shape["kind"], value: Expr): Expr =>
  test({ answer: (shape) => shape.kind === kind, effect: "none" }, value);

/** A plain object, which is `old` unless that is a list or no object. */
export const plainPart = ({ unit }: Scope, old: Expr): Expr => call(objectPartHelper(unit.module.linker), [old]);

/** What a stable `source` is to be copied to: an object of its class, which is `old` where that can be. */
export function partFor(scope: Scope, old: Expr, source: Expr, hint: string, node: TS.Node): Expr {
  const { unit } = scope;
  const part = resultVariable(hint, false);
  const taking = (value: Expr): Stmt[] => [assign(part, value, node)];
  const { linker } = unit.module;
  const isList = call(member(linker.global("Array", siteOf(scope, node)), ".isArray"), [old]);
  const ofItsClass = branch(
    isInFrameAs("array", source),
    taking(old === UNDEFINED ? NEW_LIST : choice(isList, old, NEW_LIST)),
    taking(call(partForHelper(linker), [old, source])),
    node,
  );
  unit.emit(...branch(isInFrameAs("object", source), taking(plainPart(scope, old)), ofItsClass, node));
  return read(part, node);
}

/** A new copy of a stable value. */
export function twinOfUntyped(scope: Scope, source: Expr, layout: Layout, hint: string, node: TS.Node): Expr {
  const twin = partFor(scope, UNDEFINED, source, hint, node);
  copy(scope, twin, source, layout, node);
  return twin;
}

/** Copies a stable value to the field, which held `old`, and gives the part. */
export function refillUntyped(
  scope: Scope,
  { object, key, layout }: PartOf,
  old: Expr,
  source: Expr,
  node: TS.Node,
): Expr {
  const part = partFor(scope, old, source, keyLabel(key), node);
  copy(scope, part, source, layout, node);
  scope.unit.emit({ kind: "store", object, key, value: part, node });
  return part;
}
