// Finds the calls of `Object.assign` that would replace an embedded part with the source's object.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { isObjectAssign } from "./constants.js";
import { isScopedKey } from "./keys.js";
import { elementType, isUntyped, type Layout, layoutOf, membersOf } from "./layouts.js";
import { owns } from "./ownership.js";
import { typeAt } from "./symbols.js";

export interface MergedPart {
  readonly key: string;
  readonly layout: Layout;
}

/** Only a class's parts are known to be its own. An owner can't be copied, so it is handed over as it is. */
export function partsMerged(project: Project, node: TS.Node): MergedPart[] {
  const { ts, checker } = project;
  const [target, ...sources] = isObjectAssign(project, node) ? node.arguments : [];
  if (!target || ts.isSpreadElement(target)) return [];
  const type = typeAt(project, target);
  const whole = layoutOf(project, checker.getBaseConstraintOfType(type) ?? type);
  if (!whole?.classNode) return [];
  const given = sources.flatMap((source) =>
    membersOf(
      ts.isSpreadElement(source) ? elementType(project, typeAt(project, source.expression)) : typeAt(project, source),
    ),
  );
  const mayHave = (source: TS.Type, key: string): boolean =>
    isUntyped(project, source) || source.getProperties().length === 0 || source.getProperty(key) !== undefined;
  return whole.fields.flatMap(({ key, embedded: layout }) =>
    layout && !isScopedKey(key) && !owns(project, layout) && given.some((source) => mayHave(source, key))
      ? [{ key, layout }]
      : [],
  );
}
