// Finds the calls of `Object.assign` that would replace an embedded part with the source's object.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { isObjectAssign } from "./constants.js";
import { isDecorated } from "./decorators.js";
import { buildsDirectly } from "./direct.js";
import { isScopedKey } from "./keys.js";
import { elementType, holdsReferences, isUntyped, type Layout, layoutOf, membersOf } from "./layouts.js";
import { excessIn, unitOf } from "./limits.js";
import { isMarkedClass, markedFunction } from "./marks.js";
import { sitesIn } from "./sites.js";
import { typeAt } from "./symbols.js";

export interface MergedPart {
  readonly key: string;
  readonly layout: Layout;
  readonly classNode: TS.ClassLikeDeclaration;
}

/** The call doesn't ask for a copy, so only a value class gets one. Any other object's identity may be in use. */
function classCopied(project: Project, layout: Layout | undefined): TS.ClassLikeDeclaration | undefined {
  const node = layout?.kind === "class" ? layout.classNode : undefined;
  if (!layout || !node || holdsReferences(project, layout) || hasOptional(layout)) return undefined;
  const hasMark = isMarkedClass(project, node) || node.members.some((member) => markedFunction(project, member));
  return hasMark && !buildsDirectly(project, node) && !isDecorated(project, node) ? node : undefined;
}

const hasOptional = ({ fields }: Layout): boolean =>
  fields.some(({ isOptional, embedded }) => isOptional || (embedded !== undefined && hasOptional(embedded)));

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

/** Code that is past a limit stays as it was written. */
export const mergesIn = (project: Project, file: TS.SourceFile): TS.CallExpression[] =>
  sitesIn(project, file).assigns.filter(
    (call) => partsMerged(project, call).length > 0 && !excessIn(project, unitOf(project, call)),
  );
