// An instance can have keys that its class doesn't name, as after `Object.assign(this, options)`.
// TypeScript only lets such a key be read through an index signature, but JavaScript lets any be.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { contains, type FunctionNode, isJavaScript, walk, writerOf } from "../syntax.js";
import { classInfo, keysWrittenIn, lineage } from "./classes.js";
import { isObjectAssign } from "./constants.js";
import { resultLayout, returnedBy } from "./constructions.js";
import { classLayout, type Layout } from "./layouts.js";
import { isMarkedClass, markedFunctionsIn } from "./marks.js";
import { isPolymorphic } from "./polymorphism.js";
import { typeAt } from "./symbols.js";
import { usesOf } from "./usage.js";

/** `built` where `new` can give an instance such keys, and `added` where only later code in the class's file can. */
const originOfKeys = fact((project, node: TS.ClassLikeDeclaration): "built" | "added" | undefined => {
  const type = isMarkedClass(project, node) ? classLayout(project, node)?.type : undefined;
  if (!type) return undefined;
  const classes = lineage(classInfo(project, node));
  const allowsAny =
    project.checker.getIndexInfosOfType(type).length > 0 || classes.some((each) => isJavaScript(each.node));
  if (!allowsAny) return undefined;
  const usesOfThis = classes
    .flatMap(({ constructorNode, properties }) => [constructorNode ?? [], properties].flat())
    .map((holder) => usesOf(project, holder));
  if (usesOfThis.some((uses) => uses.has("escapes") || uses.has("addsKey"))) return "built";
  return classes.some((each) => extendedIn(project, each.node.getSourceFile()).has(each.node)) ? "added" : undefined;
});

/** The classes to whose instances a file adds keys: by name anywhere, or in any way in a marked function. */
const extendedIn = fact((project, file: TS.SourceFile): ReadonlySet<TS.Node | undefined> => {
  const { ts } = project;
  const factories = markedFunctionsIn(project, file).filter(({ node }) => extendsResult(project, node));
  const classes = new Set(factories.map(({ node }) => resultLayout(project, node)?.classNode));
  walk(file, (node) => {
    if (!ts.isPropertyAccessExpression(node) || !writerOf(ts, node)) return;
    const type = typeAt(project, node.expression).getNonNullableType();
    const isInstance = type.getConstructSignatures().length === 0 && !node.expression.getText().endsWith(".prototype");
    const owner = isInstance ? type.getSymbol()?.declarations?.find(ts.isClassLike) : undefined;
    const key = node.name.text;
    if (owner && !key.startsWith("#") && !type.getProperty(key) && !keysWrittenIn(project, owner).has(key))
      classes.add(owner);
  });
  return classes;
});

/** Whether a function may add a key to a local before it returns it. */
export function extendsResult(project: Project, fn: FunctionNode): boolean {
  return returnedBy(project, fn).locals.some(
    ({ parent }) => project.ts.isVariableDeclaration(parent) && usesOf(project, parent).has("addsKey"),
  );
}

export const mayHaveUnnamedKeys = (project: Project, { classNode }: Layout): boolean =>
  classNode !== undefined && originOfKeys(project, classNode) !== undefined;

/** The same, also where no type shows them, so that a key of the target may be one that the value has just set. */
export const maySetOtherKeys = (project: Project, layout: Layout): boolean =>
  mayHaveUnnamedKeys(project, layout) || (layout.classNode !== undefined && addsKeysToThis(project, layout.classNode));

const addsKeysToThis = fact((project, classNode: TS.ClassLikeDeclaration): boolean => {
  const { ts } = project;
  const mergesIntoThis = (node: TS.Node): boolean =>
    ts.isCallExpression(node) && node.arguments[0]?.kind === ts.SyntaxKind.ThisKeyword && isObjectAssign(project, node);
  return lineage(classInfo(project, classNode)).some(
    ({ node, constructorNode: own }) => contains(node, mergesIntoThis) || (own && usesOf(project, own).has("addsKey")),
  );
});

export const isBuiltWithUnnamedKeys = (project: Project, { classNode }: Layout): boolean =>
  classNode !== undefined && originOfKeys(project, classNode) === "built";

/** Whether a value that is made from another's fields is as good as that one. */
export const isAllFields = (project: Project, layout: Layout): boolean =>
  !layout.looseKeys?.length && !isBuiltWithUnnamedKeys(project, layout) && !isPolymorphic(project, layout);
