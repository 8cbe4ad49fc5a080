// A field that a subclass declares again may be embedded in only one of the two classes. If the object is built in its
// target, one class's code then fills whatever object the other's has put there.
import type { ts as TS } from "ts-morph";
import { classInfo } from "../model/classes.js";
import { fieldBehind, isMarkedClass, isMarkedField } from "../model/marks.js";
import { constructsInSlot } from "../model/self-contained.js";
import { typeAt } from "../model/symbols.js";
import type { Project } from "../project.js";
import { isAccess, isInside, isNullish, unwrap } from "../syntax.js";
import type { Report } from "./report.js";

export function checkInheritedParts(project: Project, node: TS.ClassLikeDeclaration, report: Report): void {
  if (!classInfo(project, node).base || !isMarkedClass(project, node)) return;
  for (const property of typeAt(project, node).getProperties()) {
    const { name, valueDeclaration: declaration } = property;
    const inherited = declaration && isInside(declaration, node) ? fieldBehind(project, declaration, name) : undefined;
    const isEmbedded = isMarkedField(project, property);
    if (!declaration || !inherited || isEmbedded === isMarkedField(project, inherited)) continue;
    if (!isGivenOldObject(project, isEmbedded ? inherited : property) || !constructsInSlot(project, node)) continue;
    const at = project.ts.getNameOfDeclaration(declaration) ?? declaration;
    if (isEmbedded) report("bad-embedding", at, { field: name, reason: "its base class shares it with other code" });
    else report("embedded-assignment", at, { field: name, target: `this.${name}` });
  }
}

function isGivenOldObject({ ts }: Project, { valueDeclaration: node }: TS.Symbol): boolean {
  if (!node || ts.isParameter(node)) return node !== undefined;
  const given = ts.isBinaryExpression(node)
    ? node.right
    : ts.isPropertyDeclaration(node)
      ? node.initializer
      : undefined;
  const value = given && unwrap(ts, given);
  return value !== undefined && !isNullish(ts, value) && (ts.isIdentifier(value) || isAccess(ts, value));
}
