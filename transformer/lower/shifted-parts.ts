// A list, a record, a union, or an untyped or `#private` part is only read when its turn comes to be written. The value
// may hold one of the target's other parts there, which would have changed by then.
//
//   place(track, { now: next, before: track.now })   ->   if (before === track.now) before = a copy of it;
import type { ts as TS } from "ts-morph";
import { assign, branch, logic, not, primary, read, test, TRUE, UNDEFINED } from "../ir/build.js";
import type { Expr, Stmt } from "../ir/nodes.js";
import { isConstruction, isFresh, isLiteral } from "../model/constructions.js";
import { keyLabel } from "../model/keys.js";
import { hasEmbedded, isSealed, type Layout, membersOf } from "../model/layouts.js";
import { embeddedValues, keyOfElement, plannedLayout, valueOfProperty } from "../model/literals.js";
import { isUntypedPart } from "../model/untyped-parts.js";
import type { Project } from "../project.js";
import { isJavaScript, outcomes } from "../syntax.js";
import { clone, copy, copyFields } from "./copies.js";
import { resultVariable } from "./expressions.js";
import { isOneOf, type Place } from "./overlap.js";
import { mayBeInFrame, type Scope } from "./scope.js";
import { type PartOf, refillUntyped, twinOfUntyped } from "./untyped-parts.js";

/** Gives what `write` does to copy the stable `value` to the part `object`, unless it is one that is `written` first. */
export function writingPart(
  scope: Scope,
  part: PartOf,
  object: Expr,
  written: readonly Place[],
  value: Expr,
  write: () => Stmt[],
  node: TS.Node,
): Stmt[] {
  const { project, unit } = scope;
  const { key, layout } = part;
  const isUntyped = (each: Layout): boolean => isUntypedPart(project, each);
  const isReadLate = layout.kind === "open" || layout.kind === "array" || isUntyped(layout) || isSealed(layout);
  // A test may have narrowed the other part to one of its members.
  const mayBe = ({ layout: other }: Place): boolean =>
    isUntyped(layout) ||
    isUntyped(other) ||
    membersOf(other.type).some((member) => project.checker.isTypeAssignableTo(member, layout.type));
  const others = isReadLate ? written.filter(mayBe) : [];
  if (others.length === 0) return write();
  // A value in the frame can only be a part of a target that is there too. Comparing the two makes them real.
  const mayBeOther = mayBeInFrame(part.object) ? TRUE : not(test("inFrame", value));
  const copying = (): Expr => {
    if (isUntyped(layout) || isSealed(layout)) return twinOfUntyped(scope, value, layout, keyLabel(key), node);
    if (hasEmbedded(layout)) return clone(scope, value, layout, node, keyLabel(key));
    const twin = unit.keep(primary("any", layout.kind === "array" ? "[]" : "{}"), keyLabel(key), node);
    copy(scope, twin, value, layout, node);
    return twin;
  };
  // A variable that may be either would be a second name for a value in the frame.
  const result = resultVariable("old", false);
  const saving = unit.block(() => unit.emit(assign(result, copying(), node)));
  unit.emit(
    assign(result, UNDEFINED),
    ...branch(mayBeOther, branch(isOneOf(value, others), saving, [], node), [], node),
  );
  const old = read(result, node);
  // Not `copyToPart`, which loads the part again: a copy by keys has replaced the field by then.
  const fromCopy = unit.block(() =>
    isUntyped(layout)
      ? void refillUntyped(scope, part, object, old, node)
      : copyFields(scope, object, old, layout, node),
  );
  return branch(logic("&&", mayBeOther, not(test("undefined", old))), fromCopy, write(), node);
}

/** An instance's parts are its own, but a literal can pass for one in JavaScript, or if the class has only data. */
export function mayShareParts({ project }: Scope, layout: Layout | undefined, node: TS.Node): boolean {
  if (!layout || !hasEmbedded(layout)) return false;
  if (project.ts.isExpression(node) && hasNewParts(project, node, layout)) return false;
  const isData = ({ flags }: TS.Symbol): boolean => (flags & project.ts.SymbolFlags.Property) !== 0;
  return !layout.classNode || isJavaScript(node) || (!isSealed(layout) && layout.type.getProperties().every(isData));
}

/** Marked code copies what it embeds, and any other literal has to make each part itself. */
function hasNewParts(project: Project, value: TS.Expression, layout: Layout): boolean {
  const { ts } = project;
  return outcomes(ts, value).every((node) => {
    if (!isLiteral(project, node)) return isFresh(project, node) && isConstruction(project, node);
    if (plannedLayout(project, node) || !ts.isObjectLiteralExpression(node)) return true;
    const isSpelt = (property: TS.ObjectLiteralElementLike): boolean =>
      valueOfProperty(project, property) !== undefined && keyOfElement(project, property) !== undefined;
    return (
      (!hasEmbedded(layout) || node.properties.every(isSpelt)) &&
      embeddedValues(project, node, layout).every((part) => hasNewParts(project, part.value, part.layout))
    );
  });
}
