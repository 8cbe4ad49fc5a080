// What a type says about values that are copied key by key, and that a list of their own string keys would miss.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { isAmbient } from "../syntax.js";
import { isBuiltIn } from "./constants.js";
import { hookKindOf } from "./hooks.js";
import { hasSymbolKey, isScopedKey, keyOfProperty } from "./keys.js";
import { fieldOf, type Layout, membersOf } from "./layouts.js";
import { isPolymorphic } from "./polymorphism.js";
import { orderedMembersOf } from "./stable-order.js";
import { symbolOf } from "./symbols.js";

/** The keys that the type names. An instance may have them on its prototype, as getters or methods. */
export const namedKeys = fact((project, layout: Layout): readonly string[] => {
  const { checker } = project;
  if (layout.kind !== "open" || layout.classNode) return [];
  const keys = orderedMembersOf(project, checker.getBaseConstraintOfType(layout.type) ?? layout.type)
    .flatMap((member) => member.getProperties())
    .map((property) => keyOfProperty(project, property));
  return [...new Set(keys)].filter(
    (key) => !isScopedKey(key) && key !== "__proto__" && !fieldOf(layout, key)?.embedded,
  );
});

/** How many keys the bits of a small integer can stand for. */
export const MOST_KEY_BITS = 30;

/** All the keys of a union of plain shapes, if a copy can go by their names. */
export const variantKeys = fact((project, layout: Layout): readonly string[] | undefined => {
  const isPlain = ({ kind, type }: Layout): boolean => kind === "object" && !type.getProperties().some(hasSymbolKey);
  if (layout.kind !== "open" || !layout.variants?.every(isPlain) || isPolymorphic(project, layout)) return undefined;
  const keys = namedKeys(project, layout);
  return keys.length <= MOST_KEY_BITS && !keys.some((key) => key in Object.prototype) ? keys : undefined;
});

/** Whether one value of a layout may have a symbol key that the next lacks. */
export const hasVaryingSymbols = (project: Project, layout: Layout | undefined): boolean =>
  layout?.kind === "open" && symbolsVary(project, layout.type);

/** A brand that is only declared is no key. */
const symbolsVary = fact((project, type: TS.Type): boolean => {
  const { ts, checker } = project;
  const members = membersOf(checker.getNonNullableType(type));
  const isRequiredIn = (member: TS.Type, { escapedName }: TS.Symbol): boolean =>
    member.getProperties().some((own) => own.escapedName === escapedName && !(own.flags & ts.SymbolFlags.Optional));
  const isRealSymbol = (property: TS.Symbol): boolean => {
    if (!hasSymbolKey(property) || hookKindOf(property)) return false;
    const name = ts.getNameOfDeclaration(property.declarations?.[0]);
    const symbol = name && ts.isComputedPropertyName(name) ? symbolOf(project, name.expression) : undefined;
    const declaration = symbol?.valueDeclaration;
    if (!declaration || isBuiltIn(project, symbol)) return true;
    if (!declaration.getSourceFile().isDeclarationFile) return !isAmbient(ts, declaration);
    // A library declares both kinds alike, but a brand has only one value.
    const { flags } = checker.getNonNullableType(checker.getTypeOfSymbol(property));
    return !(flags & (ts.TypeFlags.Never | ts.TypeFlags.Unit));
  };
  return members.some(
    (member) =>
      checker.getIndexInfosOfType(member).some(({ keyType }) => keyType.flags & ts.TypeFlags.ESSymbol) ||
      member.getProperties().some((own) => isRealSymbol(own) && !members.every((each) => isRequiredIn(each, own))),
  );
});
