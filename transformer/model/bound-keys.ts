// Finds the methods that a marked class binds to each instance. They are no fields, and each object needs its own.
//
//   this.tick = this.tick.bind(this);
import type { ts as TS } from "ts-morph";
import { fact } from "../project.js";
import { containsOwn, type FunctionNode, isAccess, isAssignment, isStatic } from "../syntax.js";
import { classInfo, isRebound, keyOfMember, lineage } from "./classes.js";
import { isScopedKey, keyOfAccess } from "./keys.js";
import { isMarkedClass } from "./marks.js";

/** Those that the constructors always bind, themselves or in the methods that they call on `this`. */
export const boundKeys = fact((project, node: TS.ClassLikeDeclaration): readonly string[] => {
  const { ts } = project;
  const classes = isMarkedClass(project, node) ? lineage(classInfo(project, node)) : [];
  const methods = classes
    .flatMap((each) => each.node.members.filter(ts.isMethodDeclaration))
    .filter((method) => method.body && !isStatic(ts, method));
  const reached = new Set<FunctionNode>(classes.flatMap(({ constructorNode }) => constructorNode ?? []));
  const keys = new Set<string>();
  for (const { body } of reached) {
    for (const statement of body && ts.isBlock(body) ? body.statements : []) {
      if (containsOwn(ts, statement, ts.isReturnStatement)) break;
      const step = ts.isExpressionStatement(statement) ? statement.expression : statement;
      const access = ts.isCallExpression(step) ? step.expression : isAssignment(ts, step) ? step.left : step;
      if (!isAccess(ts, access) || access.expression.kind !== ts.SyntaxKind.ThisKeyword) continue;
      const key = keyOfAccess(project, access);
      const method = methods.findLast((each) => keyOfMember(project, each) === key);
      if (key === undefined || !method) continue;
      if (ts.isCallExpression(step)) reached.add(method);
      else if (isRebound(project, access) && !isScopedKey(key)) keys.add(key);
    }
  }
  return [...keys];
});
