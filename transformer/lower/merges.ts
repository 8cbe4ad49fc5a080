// Lowers an `Object.assign` that gives values to embedded fields. Each part is put back, and filled with its value.
//
//   Object.assign(body, options)   ->   pos = body.pos; Object.assign(body, options); given = body.pos; body.pos = pos; …
import type { ts as TS } from "ts-morph";
import { assign, branch, load, logic, not, read, run, test, text, UNDEFINED } from "../ir/build.js";
import type { Expr, Stmt } from "../ir/nodes.js";
import { keyLabel } from "../model/keys.js";
import type { MergedPart } from "../model/merges.js";
import { clone, copy } from "./copies.js";
import { resultVariable } from "./expressions.js";
import { hintOf, operandFor } from "./operands.js";
import { invoke } from "./plain-calls.js";
import type { Scope } from "./scope.js";
import { verbatim } from "./verbatim.js";

export function lowerMerge(scope: Scope, node: TS.CallExpression, parts: readonly MergedPart[]): Expr {
  const { project, unit } = scope;
  unit.isChanged = true;
  const [target = UNDEFINED, ...sources] = node.arguments.map((argument) => {
    const { lower, save } = operandFor(scope, argument);
    return save ? save(lower()) : unit.keep(lower(), hintOf(scope, argument), argument);
  });
  const current = ({ key }: MergedPart): Expr => unit.keep(load(target, key), keyLabel(key), node);
  const own = parts.map(current);
  unit.emit(run(invoke(node, verbatim(scope, node.expression), [target, ...sources]), node));

  // One value may be another field's part, so all are read before any is written.
  const values = parts.map((part, index) => copyOfNew(scope, current(part), own[index] as Expr, part, node));
  const isBeingBuilt = node.arguments[0]?.kind === project.ts.SyntaxKind.ThisKeyword;
  for (const [index, { key, layout }] of parts.entries()) {
    const [part, value] = [own[index], values[index]] as [Expr, Expr];
    const store = (stored: Expr): Stmt => ({ kind: "store", object: target, key, value: stored, node });
    const ifGiven = (body: Stmt[]): Stmt[] => branch(not(test("nullish", value)), body);
    const refill = [store(part), ...ifGiven(unit.block(() => copy(scope, part, value, layout, node)))];
    unit.emit(...branch(not(test("nullish", part)), refill, isBeingBuilt ? ifGiven([store(value)]) : [], node));
  }
  return target;
}

/** Gives `undefined` if the field still holds its part, or holds nothing. */
function copyOfNew(scope: Scope, given: Expr, own: Expr, { key, layout }: MergedPart, node: TS.Node): Expr {
  const { unit } = scope;
  const value = resultVariable(keyLabel(key), true);
  const isNew = logic("&&", text("none", given, " !== ", own), not(test("nullish", given)));
  const copying = unit.block(() => unit.emit(assign(value, clone(scope, given, layout, node, keyLabel(key)), node)));
  unit.emit(...branch(isNew, copying, [assign(value, UNDEFINED, node)], node));
  return read(value, node);
}
