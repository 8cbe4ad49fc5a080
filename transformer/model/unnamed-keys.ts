// A construction can give an instance keys that no code names, as `Object.assign(this, options)` does.
// TypeScript only lets such a key be read through an index signature, but JavaScript lets any be.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { type FunctionNode, isJavaScript } from "../syntax.js";
import { classInfo, lineage } from "./classes.js";
import { resultLayout, returnedBy } from "./constructions.js";
import { classLayout, type Layout } from "./layouts.js";
import { isMarkedClass, markedFunctionsIn } from "./marks.js";
import { usesOf } from "./usage.js";

const takesUnnamedKeys = fact((project, node: TS.ClassLikeDeclaration): boolean => {
  const type = isMarkedClass(project, node) ? classLayout(project, node)?.type : undefined;
  if (!type) return false;
  const classes = lineage(classInfo(project, node));
  const allowsAny =
    project.checker.getIndexInfosOfType(type).length > 0 || classes.some((each) => isJavaScript(each.node));
  if (!allowsAny) return false;
  const usesOfThis = classes
    .flatMap(({ constructorNode, properties }) => [constructorNode ?? [], properties].flat())
    .map((holder) => usesOf(project, holder));
  return usesOfThis.some((uses) => uses.has("escapes") || uses.has("addsKey")) || isExtendedByFactory(project, node);
});

function isExtendedByFactory(project: Project, node: TS.ClassLikeDeclaration): boolean {
  return markedFunctionsIn(project, node.getSourceFile()).some(
    (marked) => extendsResult(project, marked.node) && resultLayout(project, marked.node)?.classNode === node,
  );
}

/** Whether a function may add a key to a local before it returns it. */
export function extendsResult(project: Project, fn: FunctionNode): boolean {
  return returnedBy(project, fn).locals.some(
    ({ parent }) => project.ts.isVariableDeclaration(parent) && usesOf(project, parent).has("addsKey"),
  );
}

/** The layout's class, if its instances may have such keys. */
export function classWithUnnamedKeys(project: Project, { classNode }: Layout): TS.ClassLikeDeclaration | undefined {
  return classNode && takesUnnamedKeys(project, classNode) ? classNode : undefined;
}

/** Whether a value may have a key that is none of its fields, which a copy must carry too. */
export function hasKeysBesideFields(project: Project, layout: Layout): boolean {
  return Boolean(layout.looseKeys?.length) || classWithUnnamedKeys(project, layout) !== undefined;
}
