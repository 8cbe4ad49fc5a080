// Writes what a class that owns resources needs: rollback in its ordinary constructor, and its dispose methods.
import type { ts as TS } from "ts-morph";
import { assign, call, member, read, stable } from "../ir/build.js";
import type { Expr, Stmt } from "../ir/nodes.js";
import { bodiesOf, rewrite } from "../ir/traverse.js";
import { callCheck, callRuntime, description } from "../link/runtime.js";
import { lower, resultVariable } from "../lower/expressions.js";
import { guarded, recordIfOwned } from "../lower/ownership.js";
import type { Module, Scope } from "../lower/scope.js";
import { aliasedHooks, hookHandOvers, inheritedHooks, ownHooks } from "../model/class-hooks.js";
import { isInert, lineage } from "../model/classes.js";
import { hookKindOfName } from "../model/hooks.js";
import { accessText, isScopedKey } from "../model/keys.js";
import type { Field } from "../model/layouts.js";
import { HOOK } from "../model/names.js";
import { isGuarded, isOwnedField, ownedKey } from "../model/ownership.js";
import { type Code, quoted } from "../text/code.js";
import { rewrittenExpression } from "./bodies.js";
import { type ManagedClass, ownFields } from "./class-fields.js";

const SELF = stable("this");

export function ownerMembers(module: Module, managed: ManagedClass): Code[] {
  const { project, linker } = module;
  const { info, layout } = managed;
  if (!isGuarded(project, info.node)) return [];
  const hidden = ownFields(module, managed).filter((field) => isScopedKey(field.key) && isOwnedField(project, field));
  const getters = hidden.map((field) => `get ${ownedKey(project, field)}() { return this${accessText(field.key)}; }`);
  const own = ownHooks(project, info.node).flatMap(({ name }) => hookKindOfName(name) ?? []);
  own.push(...aliasedHooks(project, info.node));
  // The checks must learn of a subclass's own parts.
  const hasParts = project.options.checks && ownFields(module, managed).some(({ embedded }) => embedded);
  if (own.length === 0 && !hasParts && info.base && isGuarded(project, info.base.node)) return getters;
  // Overriding one of the two hooks leaves the other as it was.
  const kinds = new Set([...own, ...inheritedHooks(project, info.node)]);
  const names = [...kinds].map((kind) => `[Symbol.${kind}]`);
  const hooks =
    own.length > 0 || !info.extended
      ? `{${names.map((name) => ` ${name}: this.prototype${name}`).join(",")}${names.length > 0 ? " " : ""}}`
      : call(member(linker.global("Object", info.node), ".getPrototypeOf"), ["this.prototype"]);
  const checked = project.options.checks
    ? callCheck(linker, "watchHooks", hooks, ...description(linker, layout))
    : hooks;
  const statements = [...keptHooks(module, managed), callRuntime(linker, "owner", "this.prototype", checked)];
  return [...getters, `static { ${statements.map((each) => `${module.print(each)};`).join(" ")} }`];
}

/** Disposing again does nothing, so a hook that calls the other one must go round its wrapper. */
export function rewriteHandOvers({ project, edits }: Module, { info }: ManagedClass): void {
  for (const { key, kind } of isGuarded(project, info.node) ? hookHandOvers(project, info.node) : [])
    edits.replace(key.getStart(), key.end, [quoted(HOOK + kind)]);
}

function keptHooks({ project, linker }: Module, { info }: ManagedClass): Expr[] {
  const called = lineage(info).flatMap(({ node }) => hookHandOvers(project, node).map(({ kind }) => kind));
  return [...new Set(called)].map((kind) =>
    call(member(linker.global("Object", info.node), ".defineProperty"), [
      "this.prototype",
      quoted(HOOK + kind),
      `{ value: this.prototype[Symbol.${kind}] }`,
    ]),
  );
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
    if (field) recordIfOwned(scope, SELF, field, node, read(value));
    return read(value);
  });
}

function emptyOwnedFields(module: Module, managed: ManagedClass): { field: Field; property: TS.PropertyDeclaration }[] {
  const { info } = managed;
  return (info.constructorNode ? [] : ownFields(module, managed)).flatMap((field) => {
    const property = info.properties.find((each) => each === field.declaration);
    return property && !property.initializer && field.isOwned && !field.embedded ? [{ field, property }] : [];
  });
}

/** With no constructor to note them, empty owned fields note themselves, for code that fills them unseen. */
export function noteEmptyFields(module: Module, managed: ManagedClass): void {
  const { project, edits, linker } = module;
  for (const { field, property } of emptyOwnedFields(module, managed)) {
    const noting = module.print(callRuntime(linker, "own", SELF, quoted(ownedKey(project, field))));
    edits.replace(property.name.end, property.end, [` = void ${noting};`]);
  }
}

/** The lines that take those notes back from a slot, which has nothing to roll back yet. */
export function forgettingNotes(module: Module, managed: ManagedClass, slot: string): string[] {
  const hasNotes = emptyOwnedFields(module, managed).length > 0;
  return hasNotes ? [`${module.print(callRuntime(module.linker, "lifeOf", slot))}.length = 0;`] : [];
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
