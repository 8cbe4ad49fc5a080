// Finds the embedded fields whose type doesn't say whether they hold a list, an instance or a plain object.
import type { Project } from "../project.js";
import { hasEmbedded, type Layout } from "./layouts.js";
import { owns } from "./ownership.js";
import { isPolymorphic } from "./polymorphism.js";

/** Such as `any`, `ArrayLike`, a polymorphic type, or that of a JavaScript default. A record or a union of shapes is plain. */
export function isUntypedPart(project: Project, layout: Layout): boolean {
  const { kind, classNode, variants, type } = layout;
  if (isPolymorphic(project, layout)) return true;
  if (kind !== "open" || classNode || variants || type.getStringIndexType()) return false;
  return !hasEmbedded(layout) && !owns(project, layout);
}
