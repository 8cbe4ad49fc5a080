// Lowers the calls that are compiled away, where they stand as ordinary expressions.
import type { ts as TS } from "ts-morph";
import { branch, not, operand, primary, run, stable, statement, test } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { hereTarget, isHereTarget } from "../model/here.js";
import type { ARITY } from "../model/intrinsics.js";
import { typeFilledBy } from "../model/targets.js";
import { lowerArray } from "./arrays.js";
import { lowerDefer } from "./defer.js";
import { lower } from "./expressions.js";
import { guarded } from "./ownership.js";
import { lowerPlace, slotFor } from "./placing.js";
import { invoke } from "./plain-calls.js";
import { type Scope, Unreachable, type Want } from "./scope.js";
import { lowerZeroed } from "./zeros.js";

export function lowerIntrinsic(scope: Scope, node: TS.CallExpression, name: keyof typeof ARITY, want: Want): Expr {
  const { unit } = scope;
  const [first, second] = node.arguments as readonly TS.Expression[] as [TS.Expression, TS.Expression];
  unit.isChanged = true;
  switch (name) {
    case "place":
      return lowerPlace(scope, node, first, second);
    case "slot":
      return slotFor(scope, first);
    case "assumeInit":
      return lower(scope, first, want);
    case "here":
      return lowerHere(scope, node);
    case "zeroed":
      return lowerZeroed(scope, node, want.hint ?? "zeros");
    case "array":
      return lowerArray(scope, node, want.hint ?? "list");
    case "chain":
      return runAfter(scope, node, lower(scope, first));
    case "defer":
      return lowerDefer(scope, first, typeFilledBy(scope.project, node));
  }
}

function lowerHere(scope: Scope, node: TS.CallExpression): Expr {
  const { ts } = scope.project;
  const target = hereTarget(scope.project, node);
  if (!target) throw new Unreachable();
  const isThis = ts.isConstructorDeclaration(target) || ts.isPropertyDeclaration(target);
  return isThis ? stable("this") : scope.unit.module.linker.reserve(target, "self");
}

/** Gives an object the name that `here()` has for it, in this body and in its closures. */
export function declareHere(scope: Scope, target: TS.Node | undefined, object: Expr): void {
  if (!target || !isHereTarget(scope.project, target)) return;
  scope.unit.emit(statement("any", "const ", scope.unit.module.linker.reserve(target, "self"), " = ", object, ";"));
}

/** The second half of `chain`. */
export function runAfter(scope: Scope, node: TS.CallExpression, built: Expr): Expr {
  const { unit } = scope;
  const value = unit.keep(primary("none", operand(built)), "value", node);
  const after = node.arguments[1] as TS.Expression;
  const body = unit.block(() => {
    const callback = unit.keep(lower(scope, after), "after", after);
    unit.emit(run(invoke(after, operand(callback), [value]), after));
  });
  unit.emit(...branch(not(test("nullish", value)), [guarded(scope, node, primary("none", "[", value, "]"), body)]));
  return value;
}
