// What other people's decorators mean for a class. Their code only runs as part of a real `new`.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { isStatic } from "../syntax.js";
import { classInfo, lineage } from "./classes.js";
import { intrinsicOf, isMarker } from "./intrinsics.js";

export function foreignDecorators(project: Project, node: TS.HasDecorators): TS.Decorator[] {
  const all = project.ts.getDecorators(node) ?? [];
  return all.filter(({ expression }) => !isMarker(intrinsicOf(project, expression)));
}

/** Whether a class, an ancestor or one of their fields has one. */
export function isDecorated(project: Project, node: TS.ClassLikeDeclaration): boolean {
  const { ts } = project;
  const isField = (member: TS.Node): member is TS.PropertyDeclaration =>
    ts.isPropertyDeclaration(member) && !isStatic(ts, member);
  return lineage(classInfo(project, node))
    .flatMap((ancestor) => [ancestor.node, ...ancestor.node.members.filter(isField)])
    .some((each) => foreignDecorators(project, each).length > 0);
}

/** A field whose decorator returns a function, which then decides its first value. */
export function fieldSetByDecorator(
  project: Project,
  node: TS.ClassLikeDeclaration,
): TS.PropertyDeclaration | undefined {
  const { checker, program } = project;
  if (program.getCompilerOptions().experimentalDecorators) return undefined;
  const returnsFunction = (decorator: TS.Decorator): boolean => {
    const result = checker.getResolvedSignature(decorator)?.getReturnType();
    return result !== undefined && checker.getNonNullableType(result).getCallSignatures().length > 0;
  };
  return lineage(classInfo(project, node))
    .flatMap(({ properties }) => properties)
    .find((property) => foreignDecorators(project, property).some(returnsFunction));
}
