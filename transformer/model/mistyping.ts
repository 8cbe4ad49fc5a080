// Finds the places where code does more with an object than the types say, as unchecked JavaScript may.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { type Access, isAccess, isJavaScript } from "../syntax.js";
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
export function isMistyped(
  project: Project,
  variable: TS.VariableDeclaration | TS.ParameterDeclaration,
  value: TS.Node,
): boolean {
  const given = typeAt(project, value);
  const isTrusted = isUntyped(project, given) && (variable.type ?? project.ts.getJSDocType(variable)) !== undefined;
  return isPrimitive(project, typeAt(project, variable)) && !isPrimitive(project, given) && !isTrusted;
}

/** Whether the type of `isOn && new Vec(…)` leaves out its `false`, and so does that of whatever it is passed on to. */
export function mayHideFalsy(project: Project, node: TS.Node): boolean {
  const { ts, checker } = project;
  const number = checker.getNumberType();
  const checksNulls = checker.getNullableType(number, ts.TypeFlags.Null) !== number;
  return !checksNulls || isJavaScript(node);
}

/** Whether JavaScript has typed a field or a parameter by a first value that says nothing, such as `null` or `{}`. */
export function hasPlaceholderType(project: Project, node: TS.Expression): boolean {
  const { ts } = project;
  if (!isJavaScript(node) || (!isAccess(ts, node) && !ts.isIdentifier(node))) return false;
  const type = typeAt(project, node).getNonNullableType();
  if (type.flags & ts.TypeFlags.Never) return true;
  const literal = type.getSymbol()?.valueDeclaration;
  const isEmpty = literal !== undefined && ts.isObjectLiteralExpression(literal) && literal.properties.length === 0;
  return isEmpty && !ts.isVariableDeclaration(literal.parent);
}

/** Whether JavaScript has typed a part of a parameter by its default alone, as in `{ pos = null }` or `o = { pos: 0 }`. */
export function isTypedByDefault({ ts }: Project, declaration: TS.Node | undefined): boolean {
  if (!declaration || !isJavaScript(declaration)) return false;
  const hasDefault =
    ts.isPropertyAssignment(declaration) || (ts.isBindingElement(declaration) && declaration.initializer);
  const owner = hasDefault && ts.findAncestor(declaration, (each) => ts.isParameter(each) || ts.isStatement(each));
  return !!owner && (ts.isParameter(owner) || ts.isBindingElement(declaration));
}
