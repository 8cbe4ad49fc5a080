// Writes what a class that owns resources needs: rollback in its ordinary constructor, and its dispose methods.
import type { ts as TS } from "ts-morph";
import { assign, call, member, read, stable } from "../ir/build.js";
import type { Expr, Stmt } from "../ir/nodes.js";
import { bodiesOf, rewrite } from "../ir/traverse.js";
import { callCheck, callRuntime, description } from "../link/runtime.js";
import { lower, resultVariable } from "../lower/expressions.js";
import { guarded, recordIfOwned } from "../lower/ownership.js";
import type { Module, Scope } from "../lower/scope.js";
import { isInert } from "../model/classes.js";
import { accessText, isScopedKey } from "../model/keys.js";
import type { Field } from "../model/layouts.js";
import { isGuarded, isOwnedField, ownedKey, ownHooks } from "../model/ownership.js";
import type { Code } from "../text/code.js";
import { rewrittenExpression } from "./bodies.js";
import { type ManagedClass, ownFields } from "./class-fields.js";

const SELF = stable("this");

export function ownerMembers(module: Module, managed: ManagedClass): Code[] {
  const { project, linker } = module;
  const { info, layout } = managed;
  if (!isGuarded(project, info.node)) return [];
  const hidden = ownFields(module, managed).filter((field) => isScopedKey(field.key) && isOwnedField(project, field));
  const getters = hidden.map((field) => `get ${ownedKey(project, field)}() { return this${accessText(field.key)}; }`);
  const names = ownHooks(project, info.node).map(({ name }) => name?.getText());
  if (names.length === 0 && info.base && isGuarded(project, info.base.node)) return getters;
  const hooks =
    names.length > 0 || !info.extended
      ? `{${names.map((name) => ` ${name}: this.prototype${name}`).join(",")}${names.length > 0 ? " " : ""}}`
      : call(member(linker.global("Object", info.node), ".getPrototypeOf"), ["this.prototype"]);
  const checked = project.options.checks
    ? callCheck(linker, "watchHooks", hooks, ...description(linker, layout))
    : hooks;
  return [...getters, `static { ${module.print(callRuntime(linker, "owner", "this.prototype", checked))}; }`];
}

/** A field's initialiser or a parameter's default, which has no room for a `try` of its own. */
export function guardedValue(
  module: Module,
  node: TS.Expression,
  lowerValue: (scope: Scope) => Expr,
  field?: Field,
): Code {
  return rewrittenExpression(module, node, (scope) => {
    const { unit } = scope;
    const value = resultVariable("value", false);
    unit.emit(
      guarded(
        scope,
        node,
        SELF,
        unit.block(() => unit.emit(assign(value, unit.unnamed(lowerValue(scope)), node))),
      ),
    );
    if (field) recordIfOwned(scope, SELF, field, node);
    return read(value);
  });
}

/** A class with no base has its fields before its parameters' defaults run. */
export function guardDefaults(module: Module, { info }: ManagedClass): void {
  const { project, edits } = module;
  if (info.extended || !isGuarded(project, info.node) || !info.properties.some(({ initializer }) => initializer))
    return;
  for (const { initializer } of info.constructorNode?.parameters ?? []) {
    if (!initializer || isInert(project, initializer)) continue;
    edits.replace(initializer.pos - 1, initializer.end, () => [
      "= ",
      guardedValue(module, initializer, (scope) => lower(scope, initializer)),
    ]);
  }
}

/** Puts what follows `start` in a `try`. If `start` is nested, that is all after the statement that holds it. */
export function guardedFrom(scope: Scope, start: Stmt, body: readonly Stmt[]): readonly Stmt[] {
  const holdsStart = (stmt: Stmt): boolean => stmt === start || bodiesOf(stmt).some((inner) => inner.some(holdsStart));
  const count = body.findIndex(holdsStart) + 1;
  if (count === 0) return body;
  scope.unit.isChanged = true;
  const before = rewrite(body.slice(0, count), (stmt, original) => (original === start ? [] : [stmt]));
  return count < body.length ? [...before, guarded(scope, scope.owner, SELF, body.slice(count))] : before;
}
