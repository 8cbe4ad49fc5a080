// Finds the dispose hooks that a user wrote for a class.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { isFunction, isStatic, outcomes, thisUses } from "../syntax.js";
import { type HookKind, hookKindOf, hookKindOfKey, hookKindOfName } from "./hooks.js";
import { classLayout } from "./layouts.js";
import { isStub } from "./names.js";
import { symbolOf } from "./symbols.js";

export function ownHooks({ ts }: Project, node: TS.ClassLikeDeclaration): TS.ClassElement[] {
  const hasCode = (member: TS.ClassElement): boolean =>
    isFunction(ts, member) ? !isStub(member) : ts.isPropertyDeclaration(member) && member.initializer !== undefined;
  return node.members.filter((member) => hookKindOfName(member.name) && !isStatic(ts, member) && hasCode(member));
}

/** The hooks that are named by a constant, as after `const dispose = Symbol.dispose`. */
export function aliasedHooks(project: Project, node: TS.ClassLikeDeclaration): HookKind[] {
  const { ts } = project;
  return node.members.flatMap((member) => {
    const name = ts.isMethodDeclaration(member) && !isStatic(ts, member) ? member.name : undefined;
    const alias = name && ts.isComputedPropertyName(name) && symbolOf(project, name.expression)?.valueDeclaration;
    const value = alias && ts.isVariableDeclaration(alias) ? alias.initializer : undefined;
    return (value && hookKindOfKey(outcomes(ts, value)[0]?.getText() ?? "")) ?? [];
  });
}

/** The hooks that a class inherits from code that a user wrote. */
export function inheritedHooks(project: Project, node: TS.ClassLikeDeclaration): HookKind[] {
  const { ts, checker } = project;
  const isWritten = (member: TS.Node): boolean => !isFunction(ts, member) || !isStub(member);
  return (classLayout(project, node)?.type.getBaseTypes() ?? [])
    .flatMap((base) => checker.getPropertiesOfType(base))
    .flatMap((property) => (property.declarations?.some(isWritten) && hookKindOf(property)) || []);
}

interface HandOver {
  readonly key: TS.Node;
  readonly kind: HookKind;
}

/** Where one hook hands over to the other, as in `this[Symbol.dispose]()` at the end of the async one. */
export function hookHandOvers(
  project: Project,
  node: TS.ClassLikeDeclaration | TS.ObjectLiteralExpression,
): HandOver[] {
  const { ts } = project;
  const isClass = ts.isClassLike(node);
  const hooks = isClass ? ownHooks(project, node) : node.properties.filter(({ name }) => hookKindOfName(name));
  const written = [...hooks.map(({ name }) => hookKindOfName(name)), ...(isClass ? inheritedHooks(project, node) : [])];
  return hooks.flatMap((hook) =>
    thisUses(ts, (isFunction(ts, hook) && hook.body) || hook).flatMap(({ parent }) => {
      const key = ts.isElementAccessExpression(parent) ? parent.argumentExpression : undefined;
      const kind = key && hookKindOfKey(key.getText());
      return kind && kind !== hookKindOfName(hook.name) && written.includes(kind) ? [{ key, kind }] : [];
    }),
  );
}
