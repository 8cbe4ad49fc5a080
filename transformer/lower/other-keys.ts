// Copies or removes the keys of an instance that are none of its fields, so that it may or may not have them.
//
//   placing$copyKey(target, "label", source);
import type { ts as TS } from "ts-morph";
import { branch, call, load, member, rethrowing, run, text } from "../ir/build.js";
import type { Expr, Stmt } from "../ir/nodes.js";
import { looseKeyHelper, unnamedKeysHelper } from "../link/helpers.js";
import { boundKeys } from "../model/bound-keys.js";
import { accessText, isScopedKey } from "../model/keys.js";
import { classLayout, type Layout } from "../model/layouts.js";
import { mayHaveUnnamedKeys } from "../model/unnamed-keys.js";
import { quoted } from "../text/code.js";
import { classAtHand } from "./copies.js";
import { type Scope, siteOf } from "./scope.js";

/** Without a source, it removes them. So do the two kinds below. */
export function copyingOtherKeys(scope: Scope, target: Expr, layout: Layout, node: TS.Node, source?: Expr): Stmt[] {
  return [
    ...copyingLooseKeys(scope, target, layout, node, source),
    ...copyingUnnamedKeys(scope, target, layout, node, source),
  ];
}

export function copyingLooseKeys(scope: Scope, target: Expr, layout: Layout, node: TS.Node, source?: Expr): Stmt[] {
  const helper = looseKeyHelper(scope.unit.module.linker);
  return (layout.looseKeys ?? []).map((key) =>
    run(call(helper, [target, quoted(key), ...(source ? [source] : [])]), node),
  );
}

export function copyingUnnamedKeys(scope: Scope, target: Expr, layout: Layout, node: TS.Node, source?: Expr): Stmt[] {
  const { project } = scope;
  const { linker } = scope.unit.module;
  const { classNode } = layout;
  const own = classNode && mayHaveUnnamedKeys(project, layout) && classLayout(project, classNode);
  if (!own) return [];
  const fields = own.fields.map(({ key }) => key).filter((key) => !isScopedKey(key));
  const copying = run(call(unnamedKeysHelper(linker, fields), source ? [target, source] : [target]), node);
  const owner = classAtHand(scope, node, classNode);
  if (!owner) return [copying];
  // The fields that a subclass adds are not this class's to remove.
  const prototype = call(member(linker.global("Object", siteOf(scope, node)), ".getPrototypeOf"), [target]);
  return branch(text("read", prototype, " === ", member(owner, ".prototype")), [copying], [], node);
}

/** Runs a constructor on the target. It would otherwise bind the methods that are bound already, and wrap them once more. */
export function withMethodsUnbound(
  scope: Scope,
  target: Expr,
  classNode: TS.ClassLikeDeclaration,
  owner: Expr,
  construct: readonly Stmt[],
): void {
  const { project, unit } = scope;
  const storing = (key: string, value: Expr): Stmt => ({ kind: "store", object: target, key, value });
  const restoring = boundKeys(project, classNode).map((key) => {
    const bound = unit.keep(load(target, key), key);
    unit.emit(storing(key, member(owner, `.prototype${accessText(key)}`)));
    return storing(key, bound);
  });
  unit.emit(...(restoring.length > 0 ? [rethrowing(construct, restoring, classNode)] : construct));
}
