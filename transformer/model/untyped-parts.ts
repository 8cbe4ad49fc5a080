// Finds the embedded fields whose type doesn't say whether they hold a list, an instance or a plain object.
import type { Project } from "../project.js";
import { hasEmbedded, type Layout } from "./layouts.js";
import { owns } from "./ownership.js";

/** Such as `any`, `object`, `ArrayLike`, or the type of a JavaScript default. A record or a union of shapes is plain. */
export function isUntypedPart(project: Project, layout: Layout): boolean {
  const { kind, classNode, variants, type } = layout;
  if (kind !== "open" || classNode || variants || type.getStringIndexType()) return false;
  return !hasEmbedded(layout) && !owns(project, layout);
}
