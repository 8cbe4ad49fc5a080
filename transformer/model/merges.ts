// Finds the calls of `Object.assign` that would replace an embedded part with the source's object.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { isObjectAssign } from "./constants.js";
import { buildsDirectly } from "./direct.js";
import { isScopedKey } from "./keys.js";
import { elementType, isUntyped, type Layout, layoutOf, membersOf } from "./layouts.js";
import { sitesIn } from "./sites.js";
import { typeAt } from "./symbols.js";

export interface MergedPart {
  readonly key: string;
  readonly layout: Layout;
  readonly classNode: TS.ClassLikeDeclaration;
}

/** Nothing shows that a plain object has just its type's keys. An owner, or what has given its identity out, can't be copied. */
function classCopied(project: Project, layout: Layout | undefined): TS.ClassLikeDeclaration | undefined {
  const node = layout?.kind === "class" ? layout.classNode : undefined;
  return node && !buildsDirectly(project, node) ? node : undefined;
}

/** Only a class's parts are known to be its own. */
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
  return whole.fields.flatMap(({ key, embedded: layout }) => {
    const isGiven = !isScopedKey(key) && given.some((source) => mayHave(source, key));
    const classNode = isGiven ? classCopied(project, layout) : undefined;
    return layout && classNode ? [{ key, layout, classNode }] : [];
  });
}

export const mergesIn = (project: Project, file: TS.SourceFile): TS.CallExpression[] =>
  sitesIn(project, file).assigns.filter((call) => partsMerged(project, call).length > 0);
