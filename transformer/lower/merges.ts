// Lowers an `Object.assign` that gives values to embedded fields, so that the target doesn't share the source's objects.
// A placed constructor fills its slot's parts. Elsewhere a shallow copy may hold them too, so the field gets a new one.
//
//   Object.assign(body, options)   ->   pos = body.pos; Object.assign(body, options); if (body.pos !== pos) body.pos = …
import type { ts as TS } from "ts-morph";
import { assign, branch, call, load, logic, member, not, read, run, test, text, UNDEFINED } from "../ir/build.js";
import type { Expr, Stmt } from "../ir/nodes.js";
import { isScopedKey, keyLabel } from "../model/keys.js";
import type { MergedPart } from "../model/merges.js";
import { classAtHand, clone, copy } from "./copies.js";
import { resultVariable } from "./expressions.js";
import { hintOf, operandFor } from "./operands.js";
import { invoke } from "./plain-calls.js";
import { type Scope, siteOf } from "./scope.js";
import { verbatim } from "./verbatim.js";

const isOfClass = (value: Expr, owner: Expr): Expr => text("read", member(value, "?.constructor"), " === ", owner);

export function lowerMerge(scope: Scope, node: TS.CallExpression, parts: readonly MergedPart[]): Expr {
  const { project, unit } = scope;
  unit.isChanged = true;
  const [target = UNDEFINED, ...sources] = node.arguments.map((argument) => {
    const { lower, save } = operandFor(scope, argument);
    return save ? save(lower()) : unit.keep(lower(), hintOf(scope, argument), argument);
  });
  const known = parts.flatMap((part) => {
    const owner = classAtHand(scope, node, part.classNode);
    return owner ? [{ ...part, owner }] : [];
  });
  const current = ({ key }: MergedPart): Expr => unit.keep(load(target, key), keyLabel(key), node);
  const own = known.map(current);
  unit.emit(run(invoke(node, verbatim(scope, node.expression), [target, ...sources]), node));

  // One value may be another field's part, so all are read before any is written.
  const values = known.map((part, index) => copyOfNew(scope, current(part), own[index] as Expr, part, node));
  const isBeingPlaced = scope.fillsInPlace && node.arguments[0]?.kind === project.ts.SyntaxKind.ThisKeyword;
  for (const [index, { key, layout, owner }] of known.entries()) {
    const [part, value] = [own[index], values[index]] as [Expr, Expr];
    const store = (stored: Expr): Stmt => ({ kind: "store", object: target, key, value: stored, node });
    const refill = (): Stmt[] => [store(part), ...unit.block(() => copy(scope, part, value, layout, node))];
    const taking = isBeingPlaced ? branch(isOfClass(part, owner), refill(), [store(value)]) : [store(value)];
    unit.emit(...branch(not(test("nullish", value)), taking, [], node));
  }
  return target;
}

/** Gives `undefined` if the field still holds its part, or a value that a copy would cut down. */
function copyOfNew(
  scope: Scope,
  given: Expr,
  own: Expr,
  { key, layout, owner }: MergedPart & { owner: Expr },
  node: TS.Node,
): Expr {
  const { unit } = scope;
  const value = resultVariable(keyLabel(key), true);
  const copying = unit.block(() => unit.emit(assign(value, clone(scope, given, layout, node, keyLabel(key)), node)));
  const keys = call(member(unit.module.linker.global("Object", siteOf(scope, node)), ".keys"), [given]);
  const fieldCount = layout.fields.filter((field) => !isScopedKey(field.key)).length;
  const isPlain = logic("&&", isOfClass(given, owner), text("read", member(keys, ".length"), ` <= ${fieldCount}`));
  unit.emit(
    ...branch(logic("&&", text("none", given, " !== ", own), isPlain), copying, [assign(value, UNDEFINED, node)], node),
  );
  return read(value, node);
}
