// Uses of an object that a real copy of it would answer in the same way.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { isBinary, isSuperCall, valueParameters } from "../syntax.js";
import { classInfo, effectiveConstructor } from "./classes.js";
import { isBuiltIn } from "./constants.js";
import { isPrimitive } from "./layouts.js";
import { symbolOf, typeAt } from "./symbols.js";

/** A test of its kind, a use where a test has shown it to be a primitive, or a look-up that gives one. */
export function isHarmlessRead(project: Project, value: TS.Node): boolean {
  const { ts } = project;
  const { parent } = value;
  if (isBinary(ts, parent, ts.SyntaxKind.InstanceOfKeyword)) return parent.left === value;
  if (isBinary(ts, parent, ts.SyntaxKind.InKeyword)) return parent.right === value;
  if (ts.isCallExpression(parent) && parent.expression.getText() === "Array.isArray") return true;
  const isLookUp =
    ts.isPropertyAccessExpression(parent) &&
    /^(get|has)$/.test(parent.name.text) &&
    ts.isCallExpression(parent.parent) &&
    isBuiltIn(project, symbolOf(project, parent));
  return (
    (isLookUp || ts.isIdentifier(value)) && isPrimitive(project, typeAt(project, isLookUp ? parent.parent : value))
  );
}

/** The parameter that it becomes, as an argument of `super` or as a default. */
export function parameterTaking(project: Project, value: TS.Node): TS.ParameterDeclaration | undefined {
  const { ts } = project;
  const { parent } = value;
  if (ts.isParameter(parent)) return parent;
  if (!isSuperCall(ts, parent) || parent.arguments.some(ts.isSpreadElement)) return undefined;
  const owner = ts.findAncestor(parent, ts.isClassLike);
  const base = owner && classInfo(project, owner).base;
  const callee = base && effectiveConstructor(base);
  return callee && valueParameters(ts, callee)[parent.arguments.findIndex((each) => each === value)];
}
