// Says which generated names a marked function or class gets, and whether the user has taken one.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { type FunctionNode, isAmbient, isAsync, isStatic } from "../syntax.js";
import { resultLayout, traitsOf } from "./constructions.js";
import { buildsDirectly } from "./direct.js";
import { classLayout } from "./layouts.js";
import { markedFunction, type MarkedFunction } from "./marks.js";
import { isStub } from "./names.js";
import { classSymbol } from "./symbols.js";
import { usesArguments } from "./usage.js";

/** Whether a function's body only works under its own name and parameters. */
export function needsOwnCall(project: Project, fn: FunctionNode): boolean {
  return usesArguments(project, fn) || (project.ts.isFunctionExpression(fn) && fn.name !== undefined);
}

/** Whether it has the third half, for callers that don't inline it and must tell a new object from an old one. */
export function hasPassingHalf(project: Project, { node }: MarkedFunction): boolean {
  const isFixed = ["class", "object", "tuple"].includes(resultLayout(project, node)?.kind ?? "");
  const isPlain = !needsOwnCall(project, node) && !isAsync(project.ts, node) && !buildsDirectly(project, node);
  return isFixed && isPlain && traitsOf(project, node).has("shared");
}

/** A static constructor of its own class also gives the slot its init half as a method. */
export function hasInstanceForm(project: Project, { node, form, name }: MarkedFunction): boolean {
  const { ts } = project;
  if (form !== "static" || !ts.isClassLike(node.parent) || name.startsWith("#")) return false;
  const isTaken = node.parent.members.some(
    (member) => !isStatic(ts, member) && markedFunction(project, member)?.name === name,
  );
  return !isTaken && resultLayout(project, node)?.classNode === node.parent;
}

export type Place =
  | { readonly kind: "scope"; readonly node: TS.Node }
  | { readonly kind: "static" | "instance"; readonly node: TS.ClassLikeDeclaration };

export function placeOf({ form, holder }: MarkedFunction): Place {
  if (form === "function" || form === "const") return { kind: "scope", node: holder };
  return { kind: form === "static" ? "static" : "instance", node: holder.parent as TS.ClassLikeDeclaration };
}

/** The user's own declarations of a generated name. An ambient one only gives it a type. */
export function declarationsOf(
  project: Project,
  place: Place,
  name: string,
): { ambient: TS.Declaration[]; clashing: TS.Declaration[] } {
  const { ts, checker } = project;
  let declarations: readonly TS.Declaration[];
  if (place.kind === "scope") {
    const symbol = checker.resolveName(name, place.node, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true);
    declarations = symbol?.declarations ?? [];
  } else {
    const symbol = classSymbol(project, place.node);
    const type =
      place.kind === "static" ? symbol && checker.getTypeOfSymbol(symbol) : classLayout(project, place.node)?.type;
    const own = place.node.members.filter(
      (member) => member.name?.getText() === name && isStatic(ts, member) === (place.kind === "static"),
    );
    declarations = own.length > 0 ? own : (type?.getProperty(name)?.declarations ?? []);
  }
  const isGenerated = declarations.some(
    (node) => (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) && isStub(node),
  );
  const isInherited = (node: TS.Node): boolean =>
    place.kind !== "scope" && ts.isClassLike(node.parent) && node.parent !== place.node;
  const onlyTypes = (node: TS.Node): boolean => isAmbient(ts, node) || ts.isTypeElement(node);
  return {
    ambient: declarations.filter((node) => onlyTypes(node) && !isInherited(node)),
    clashing: isGenerated ? [] : declarations.filter((node) => !onlyTypes(node)),
  };
}
