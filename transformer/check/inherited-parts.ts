// Checks that a subclass and its base agree on which of their shared fields are embedded.
import type { ts as TS } from "ts-morph";
import { classInfo } from "../model/classes.js";
import { isFresh } from "../model/constructions.js";
import { isManaged } from "../model/managed.js";
import { fieldBehind, isMarkedClass, isMarkedField } from "../model/marks.js";
import { constructsInSlot } from "../model/self-contained.js";
import { typeAt } from "../model/symbols.js";
import type { Project } from "../project.js";
import { isAbstract, isInside, unwrap } from "../syntax.js";
import type { Report } from "./report.js";

/** Otherwise the base class's code would fill a field that the subclass's code shares, or the other way round. */
export function checkInheritedParts(project: Project, node: TS.ClassLikeDeclaration, report: Report): void {
  const { ts } = project;
  if (!classInfo(project, node).extended) return;
  for (const property of typeAt(project, node).getProperties()) {
    const { name, valueDeclaration: declaration } = property;
    const inherited = declaration && isInside(declaration, node) ? fieldBehind(project, declaration, name) : undefined;
    const isEmbedded = isMarkedField(project, property);
    if (!declaration || !inherited || isEmbedded === isMarkedField(project, inherited)) continue;
    if (isAbstract(ts, inherited.valueDeclaration)) continue;
    const at = ts.getNameOfDeclaration(declaration) ?? declaration;
    if (isEmbedded) {
      if (isMarkedClass(project, node) && constructsInSlot(project, node))
        report("bad-embedding", at, { field: name, reason: "its base class holds it as a reference" });
    } else if (!givesOwnPart(project, node, declaration))
      report("embedded-assignment", at, { field: name, target: `this.${name}` });
  }
}

/** A class that is never placed may start with another new value. */
function givesOwnPart(project: Project, node: TS.ClassLikeDeclaration, declaration: TS.Declaration): boolean {
  const { ts } = project;
  const value = ts.isPropertyDeclaration(declaration)
    ? declaration.initializer
    : ts.isBinaryExpression(declaration)
      ? declaration.right
      : undefined;
  return value !== undefined && isFresh(project, unwrap(ts, value)) && !isManaged(project, node);
}
