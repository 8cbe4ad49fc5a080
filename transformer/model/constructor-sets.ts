// Follows a constructor through its branches and the methods that it calls, to see whether it sets a field.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { containsOwn, isAccess, thisUses, wrapped, writerOf } from "../syntax.js";
import { classInfo } from "./classes.js";
import { keyOfAccess } from "./keys.js";
import { symbolOf } from "./symbols.js";

/** For a statement: every path sets the field or throws, some path returns without it, or neither. */
type Outcome = "set" | "returned" | "pending";

/** An estimate: a condition inside an expression is taken to hold. */
export function constructorSets(project: Project, owner: TS.ClassLikeDeclaration, key: string): boolean {
  const { ts } = project;
  const methods = new Map<TS.Block, boolean>();

  function methodSets(body: TS.Block): boolean {
    if (!methods.has(body)) methods.set(body, false).set(body, outcomeOf(body) === "set");
    return methods.get(body) === true;
  }

  function useSets(use: TS.Node): boolean {
    const access = wrapped(ts, use).parent;
    if (!isAccess(ts, access)) return false;
    if (writerOf(ts, access)) return keyOfAccess(project, access) === key;
    const method = ts.isCallExpression(access.parent) ? symbolOf(project, access)?.declarations?.at(-1) : undefined;
    return !!method && ts.isMethodDeclaration(method) && !!method.body && methodSets(method.body);
  }

  function outcomeOf(node: TS.Statement | undefined): Outcome {
    if (!node) return "pending";
    if (ts.isThrowStatement(node)) return "set";
    if (ts.isBlock(node))
      return node.statements.reduce<Outcome>(
        (known, next) => (known === "pending" ? outcomeOf(next) : known),
        "pending",
      );
    if (ts.isIfStatement(node)) {
      const sides = [node.thenStatement, node.elseStatement].map(outcomeOf);
      return sides.includes("returned") ? "returned" : sides.includes("pending") ? "pending" : "set";
    }
    // A `switch`, a loop or a `try` that sets the field anywhere is taken to be meant to.
    if (thisUses(ts, node).some(useSets)) return "set";
    return containsOwn(ts, node, ts.isReturnStatement) ? "returned" : "pending";
  }

  const body = classInfo(project, owner).constructorNode?.body;
  return body !== undefined && methodSets(body);
}
