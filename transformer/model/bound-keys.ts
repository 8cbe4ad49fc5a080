// Finds the methods that a marked class binds to each instance. They are no fields, and each object needs its own.
//
//   this.tick = this.tick.bind(this);
import type { ts as TS } from "ts-morph";
import { fact } from "../project.js";
import { isAccess, isStatic, thisUses, wrapped } from "../syntax.js";
import { classInfo, isRebound, keyOfMember, lineage } from "./classes.js";
import { isScopedKey, keyOfAccess } from "./keys.js";
import { isMarkedClass } from "./marks.js";

/** Those that the constructors bind, themselves or in the methods that they call on `this`. */
export const boundKeys = fact((project, node: TS.ClassLikeDeclaration): readonly string[] => {
  const { ts } = project;
  const classes = isMarkedClass(project, node) ? lineage(classInfo(project, node)) : [];
  const methods = classes
    .flatMap((each) => each.node.members.filter(ts.isMethodDeclaration))
    .filter((method) => !isStatic(ts, method));
  const reached = new Set<TS.Node>(classes.flatMap(({ constructorNode }) => constructorNode ?? []));
  const keys = new Set<string>();
  for (const code of reached) {
    for (const access of thisUses(ts, code).map((use) => wrapped(ts, use).parent)) {
      if (!isAccess(ts, access)) continue;
      const key = keyOfAccess(project, access);
      const named = methods.filter((method) => keyOfMember(project, method) === key);
      if (key === undefined || named.length === 0) continue;
      if (isRebound(project, access) && !isScopedKey(key)) keys.add(key);
      else if (ts.isCallExpression(access.parent)) for (const method of named) reached.add(method);
    }
  }
  return [...keys];
});
