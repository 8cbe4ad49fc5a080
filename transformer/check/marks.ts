// Checks that each marker is on something that it can split or embed.
import type { ts as TS } from "ts-morph";
import { hasPublishedPairFor } from "../model/callees.js";
import {
  builtKinds,
  isAsyncConstruction,
  isConstruction,
  resultLayout,
  resultType,
  returnedBy,
} from "../model/constructions.js";
import { generatedNamesIn } from "../model/generated.js";
import { declarationsOf } from "../model/halves.js";
import { isNullable, isPrimitive, isUntyped, type Layout, layoutOf, nameOf } from "../model/layouts.js";
import { canMake } from "../model/managed.js";
import { isFieldDeclaration, isMarked, markedFunction, type MarkedFunction, markersIn } from "../model/marks.js";
import { owns } from "../model/ownership.js";
import { symbolOf, typeAt } from "../model/symbols.js";
import type { Project } from "../project.js";
import { hasPrivateNames, isAmbient, isAsync, isFunction, isNullish, unwrap } from "../syntax.js";
import type { Report } from "./report.js";

export function nameOrSelf({ ts }: Project, node: TS.Node): TS.Node {
  return ts.getNameOfDeclaration(node as TS.Declaration) ?? node.getFirstToken() ?? node;
}

export function checkMarks(project: Project, file: TS.SourceFile, report: Report): void {
  const { ts } = project;
  for (const target of new Set(
    markersIn(project, file).flatMap(({ name, target }) => (name === "placing" ? [target] : [])),
  )) {
    const marked = markedFunction(project, target);
    if (marked) checkFunction(project, marked, report);
    else if (isFieldDeclaration(ts, target)) checkEmbedding(project, target, report);
    else if (!ts.isClassDeclaration(target) || isAmbient(ts, target))
      report("not-a-constructor", nameOrSelf(project, target), { what: describe(project, target) });
  }
  for (const { place, name, original } of generatedNamesIn(project, file)) {
    const stem = "form" in original ? original.name : (original.name?.text ?? "default");
    const [clash] = declarationsOf(project, place, name).clashing;
    const at = clash?.getSourceFile() === file ? clash : "form" in original ? original.node : original;
    if (clash) report("name-clash", nameOrSelf(project, at), { name, original: stem });
  }
}

function describe({ ts }: Project, node: TS.Node): string {
  if (isAmbient(ts, node) || (ts.isFunctionLike(node) && !isFunction(ts, node))) return "a declaration without code";
  if (ts.isAccessor(node) || ts.isAutoAccessorPropertyDeclaration(node)) return "an accessor";
  if (ts.isConstructorDeclaration(node)) return "a constructor rather than its class";
  if (ts.isObjectLiteralExpression(node.parent)) return "a member of an object literal";
  if (isFunction(ts, node)) return node.asteriskToken ? "a generator" : "a function that has no fixed name";
  if (ts.isPropertyDeclaration(node)) return "a static field";
  if (ts.isClassExpression(node)) return "a class expression rather than a class declaration";
  return ts.isVariableDeclaration(node) ? "a variable" : ts.isEnumDeclaration(node) ? "an enum" : "something else";
}

function checkFunction(project: Project, { node, name }: MarkedFunction, report: Report): void {
  const { ts, checker } = project;
  const at = nameOrSelf(project, node);
  const type = resultType(project, node);
  const [first, second] = builtKinds(project, node).map((kind) =>
    kind === "plain" ? "a plain object" : (kind.name?.text ?? "a class"),
  );
  const layout = resultLayout(project, node);
  if (isPrimitive(project, type))
    report("not-a-constructor", at, {
      what: `a function that returns ${checker.typeToString(type, node, ts.TypeFormatFlags.None)}`,
    });
  else if (!isAsync(ts, node) && returnedBy(project, node).values.some((value) => isAsyncConstruction(project, value)))
    report("not-a-constructor", at, { what: "a function that returns a promise and isn't `async`" });
  else if (first && second) report("mixed-classes", at, { name, first, second });
  else if (!returnedBy(project, node).values.some((value) => isConstruction(project, value)))
    report("no-construction", at, { name });
  else if (!layout) report("no-layout", at, { type: checker.typeToString(type) });
  else if (!canMake(project, layout)) report("unmarked-class", at, { type: nameOf(project, layout) });
}

function checkEmbedding(project: Project, node: TS.Node, report: Report): void {
  const { ts, checker } = project;
  const at = nameOrSelf(project, node);
  const property = ts.isBinaryExpression(node) ? symbolOf(project, node.left) : checker.getSymbolAtLocation(at);
  const type = property ? checker.getTypeOfSymbol(property) : typeAt(project, node);
  const layout = layoutOf(project, type);
  const seen = new Set<Layout>();
  const holdsItself = (inner: Layout | undefined): boolean => {
    if (!inner || seen.has(inner)) return false;
    seen.add(inner);
    return inner.fields.some(
      (field) =>
        field.declaration === node ||
        (isMarked(project, field.declaration ?? node) && holdsItself(layoutOf(project, field.type))),
    );
  };
  const fault = (reason: string): void => report("bad-embedding", at, { field: at.getText(), reason });
  // Without `strictNullChecks` no type says so.
  const startsEmpty =
    ts.isPropertyDeclaration(node) &&
    node.initializer &&
    isNullish(ts, unwrap(ts, node.initializer)) &&
    !isUntyped(project, type);
  if (startsEmpty || isNullable(project, type) || (property && property.flags & ts.SymbolFlags.Optional))
    fault("it may be missing");
  else if (!layout) fault(`${checker.typeToString(type)} has no fields of its own to fill`);
  // The parent is allocated before anyone knows which class the part must be of.
  else if (layout.kind === "open" && type.isTypeParameter())
    fault(`${checker.typeToString(type)} stands for types with different layouts`);
  else if (holdsItself(layout)) fault("it would hold itself");
  else if (!canMake(project, layout) || (layout.kind === "open" && hasHiddenState(project, layout)))
    report("unmarked-class", at, { type: nameOf(project, layout) });
}

/** A library's class whose `#private` fields or resources only its own constructor can make. */
function hasHiddenState(project: Project, layout: Layout): boolean {
  const { classNode } = layout;
  return (
    classNode !== undefined &&
    (hasPrivateNames(project.ts, classNode) || owns(project, layout)) &&
    !hasPublishedPairFor(project, classNode)
  );
}
