// Finds the dispose hooks that a user wrote for a class.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { isFunction, isStatic, thisUses } from "../syntax.js";
import { type HookKind, hookKindOf, hookKindOfKey, hookKindOfName } from "./hooks.js";
import { classLayout } from "./layouts.js";
import { isStub } from "./names.js";

export function ownHooks({ ts }: Project, node: TS.ClassLikeDeclaration): TS.ClassElement[] {
  const hasCode = (member: TS.ClassElement): boolean =>
    isFunction(ts, member) ? !isStub(member) : ts.isPropertyDeclaration(member) && member.initializer !== undefined;
  return node.members.filter((member) => hookKindOfName(member.name) && !isStatic(ts, member) && hasCode(member));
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
