// A list, a record, a union or an untyped part is only read when its turn comes to be written. The value may hold one of
// the target's other parts there, which would have changed by then.
//
//   place(track, { now: next, before: track.now })   ->   if (before === track.now) before = a copy of it;
import type { ts as TS } from "ts-morph";
import { assign, branch, logic, not, primary, read, test, UNDEFINED } from "../ir/build.js";
import type { Expr, Stmt } from "../ir/nodes.js";
import { keyLabel } from "../model/keys.js";
import { hasEmbedded, type Layout } from "../model/layouts.js";
import { isUntypedPart } from "../model/untyped-parts.js";
import { copy } from "./copies.js";
import { resultVariable } from "./expressions.js";
import { isOneOf, type Place } from "./overlap.js";
import type { Scope } from "./scope.js";
import { type PartOf, twinOfUntyped } from "./untyped-parts.js";

/** Gives what `write` makes of the stable `value`, or of a copy if that is one of the parts which are `written` first. */
export function writingPart(
  scope: Scope,
  part: PartOf,
  written: readonly Place[],
  value: Expr,
  write: (value: Expr) => Stmt[],
  node: TS.Node,
): Stmt[] {
  const { project, unit } = scope;
  const { key, layout } = part;
  const isUntyped = (each: Layout): boolean => isUntypedPart(project, each);
  const isReadLate = isUntyped(layout) || ((layout.kind === "open" || layout.kind === "array") && !hasEmbedded(layout));
  const mayBe = ({ layout: other }: Place): boolean =>
    isUntyped(layout) || isUntyped(other) || project.checker.isTypeAssignableTo(other.type, layout.type);
  const others = isReadLate ? written.filter(mayBe) : [];
  if (others.length === 0) return write(value);
  const copying = (): Expr => {
    if (isUntyped(layout)) return twinOfUntyped(scope, value, layout, keyLabel(key), node);
    const twin = unit.keep(primary("any", layout.kind === "array" ? "[]" : "{}"), keyLabel(key), node);
    copy(scope, twin, value, layout, node);
    return twin;
  };
  // A variable that may be either would be a second name for a value in the frame.
  const result = resultVariable("old", false);
  const saving = unit.block(() => unit.emit(assign(result, copying(), node)));
  unit.emit(
    assign(result, UNDEFINED),
    ...branch(not(test("inFrame", value)), branch(isOneOf(value, others), saving, [], node), [], node),
  );
  const old = read(result, node);
  return branch(logic("||", test("inFrame", value), test("undefined", old)), write(value), write(old), node);
}
