// Says what a part of a destructuring pattern reads.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { isAssignment } from "../syntax.js";
import { typeAt } from "./symbols.js";

interface Destructured {
  /** The type of the object that is taken apart. */
  readonly whole: TS.Type;
  readonly name: TS.PropertyName;
}

/** For the `a` of `const { a } = …` or `({ a } = …)`. Nothing for any other node. */
export function destructuredBy(project: Project, node: TS.Node): Destructured | undefined {
  const { ts } = project;
  if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
    const { parent } = node.parent;
    const isPattern = isAssignment(ts, parent) && parent.left === node.parent;
    return isPattern ? { whole: typeAt(project, parent.right), name: node.name } : undefined;
  }
  if (!ts.isBindingElement(node) || !ts.isObjectBindingPattern(node.parent)) return undefined;
  const name = node.propertyName ?? node.name;
  return ts.isPropertyName(name) ? { whole: typeAt(project, node.parent), name } : undefined;
}
