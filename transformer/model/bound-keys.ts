// Finds the methods that a marked class binds to each instance. They are no fields, and each object needs its own.
//
//   this.tick = this.tick.bind(this);
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { isAccess, isStatic, thisUses, wrapped } from "../syntax.js";
import { classInfo, isRebound, lineage } from "./classes.js";
import { isScopedKey, keyOfAccess } from "./keys.js";
import type { Layout } from "./layouts.js";
import { isMarkedClass } from "./marks.js";
import { usesOf } from "./usage.js";

export function boundKeys(project: Project, { classNode, type, looseKeys }: Layout): string[] {
  const isMethod = (key: string): boolean =>
    ((type.getProperty(key)?.flags ?? 0) & project.ts.SymbolFlags.Method) !== 0 && !looseKeys?.includes(key);
  return classNode ? keysRebound(project, classNode).filter(isMethod) : [];
}

/** A method may do the binding, if a constructor calls it. */
const keysRebound = fact((project, node: TS.ClassLikeDeclaration): readonly string[] => {
  const { ts } = project;
  const classes = isMarkedClass(project, node) ? lineage(classInfo(project, node)) : [];
  const keys = classes
    .flatMap((each) => (each.node.getText().includes(".bind(") ? each.node.members : []))
    .flatMap((member) => (isStatic(ts, member) ? [] : thisUses(ts, member)))
    .map((use) => wrapped(ts, use).parent)
    .flatMap((access) => (isAccess(ts, access) && isRebound(project, access) && keyOfAccess(project, access)) || [])
    .filter((key) => !isScopedKey(key));
  const mayBind = (): boolean =>
    classes.some(({ constructorNode }) => constructorNode && usesOf(project, constructorNode).has("escapes"));
  return keys.length > 0 && mayBind() ? [...new Set(keys)] : [];
});
