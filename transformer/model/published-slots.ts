// A class from a library with no source may have parts and hidden fields that its declaration doesn't show.
// Only one of the library's own uninit halves gives a slot that has them.
import type { ts as TS } from "ts-morph";
import { fact } from "../project.js";
import { isPublic, isStatic } from "../syntax.js";
import { hasPublishedPairFor } from "./callees.js";
import { UNINIT } from "./names.js";
import { symbolOf, typeAt } from "./symbols.js";

export interface PublishedSlot {
  readonly half: TS.Symbol;
  /** It is a static method of the class, and not a function beside it. */
  readonly isMethod: boolean;
}

/** The halves that make a slot of this class, its own methods first. */
export const publishedSlots = fact((project, node: TS.ClassLikeDeclaration): PublishedSlot[] => {
  const { ts } = project;
  if (!node.getSourceFile().isDeclarationFile) return [];
  const declarations: TS.Declaration[] = node.members.filter((member) => isStatic(ts, member) && isPublic(ts, member));
  node.parent.forEachChild((child) => {
    if (ts.isFunctionDeclaration(child)) declarations.push(child);
    else if (ts.isVariableStatement(child)) declarations.push(...child.declarationList.declarations);
  });
  const names = new Map(declarations.map((each) => [each, ts.getNameOfDeclaration(each)]));
  const makesClass = (name: TS.Node): boolean =>
    typeAt(project, name)
      .getCallSignatures()
      .some((each) => each.getReturnType().getNonNullableType().getSymbol()?.valueDeclaration === node);
  const isHalfOf = (half: TS.Declaration, maker: TS.Declaration): boolean =>
    names.get(half)?.getText() === `${names.get(maker)?.getText()}${UNINIT}` &&
    ts.isClassElement(half) === ts.isClassElement(maker) &&
    hasPublishedPairFor(project, maker);
  return [...names].flatMap(([declaration, name]) => {
    if (!name || !ts.isIdentifier(name) || !name.text.endsWith(UNINIT) || !makesClass(name)) return [];
    const half = declarations.some((maker) => isHalfOf(declaration, maker)) && symbolOf(project, name);
    return half ? { half, isMethod: ts.isClassElement(declaration) } : [];
  });
});
