// Finds the types whose values bring code of their own, which may need fields that the type doesn't name.
//
//   interface Shape { area(): number }        abstract class Shape { abstract area(): number }
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { isAbstract } from "../syntax.js";
import { hasEmbedded, isSealed, type Layout } from "./layouts.js";
import { owns } from "./ownership.js";

/** Whether a member may be on a value's prototype, though the type that it is known by is no class. */
export function isMethodOfAClass({ ts }: Project, declaration: TS.Declaration | undefined): boolean {
  if (!declaration) return false;
  return (
    ts.isMethodSignature(declaration) || (ts.isMethodDeclaration(declaration) && ts.isClassLike(declaration.parent))
  );
}

/** A copy of such a value needs its class and all of its keys. A type with parts of its own fixes their layout. */
export function isPolymorphic(project: Project, layout: Layout | undefined): boolean {
  if (!layout || layout.isPartial || layout.variants) return false;
  const { kind, classNode, fields } = layout;
  const bringsCode = classNode
    ? kind === "class" && isAbstract(project.ts, classNode)
    : fields.some(({ declaration, isOptional }) => !isOptional && isMethodOfAClass(project, declaration));
  return bringsCode && !hasEmbedded(layout) && !isSealed(layout) && !owns(project, layout);
}
