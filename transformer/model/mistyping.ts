// Finds the places where code does more with an object than the types say, as unchecked JavaScript may.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import type { Access } from "../syntax.js";
import { isPrimitive, isUntyped, membersOf } from "./layouts.js";
import { typeAt } from "./symbols.js";

/** For a write that names no one property. */
export function mayAddKey(project: Project, node: Access): boolean {
  const { ts, checker } = project;
  const holder = typeAt(project, node.expression);
  // What a class assigns to `this` by name is among its loose keys.
  if (!ts.isElementAccessExpression(node)) return node.expression.kind !== ts.SyntaxKind.ThisKeyword;
  const isKnown = (key: TS.Type): boolean =>
    key.isStringLiteral() ? holder.getProperty(key.value) !== undefined : (key.flags & ts.TypeFlags.ESSymbolLike) !== 0;
  const isList = !isUntyped(project, holder) && checker.isArrayLikeType(holder);
  return !isList && !membersOf(typeAt(project, node.argumentExpression)).every(isKnown);
}

/** `n = 0` makes a variable a number, whose uses aren't followed, though it takes an object. */
export function isMistyped(project: Project, variable: TS.Declaration, value: TS.Node): boolean {
  return isPrimitive(project, typeAt(project, variable)) && !isPrimitive(project, typeAt(project, value));
}
