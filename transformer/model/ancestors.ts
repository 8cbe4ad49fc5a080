import type { ts as TS } from "ts-morph";
import { fact } from "../project.js";
import { classInfo } from "./classes.js";
import { typeAt } from "./symbols.js";

/** Found by type, so through aliases, class expressions and mixins too. The oldest is first. */
export const ancestorsOf = fact((project, node: TS.ClassLikeDeclaration): readonly TS.ClassLikeDeclaration[] => {
  const { ts, checker } = project;
  const symbol = typeAt(project, node).getSymbol();
  const types = new Set<TS.Type>(symbol ? [checker.getDeclaredTypeOfSymbol(symbol)] : []);
  const found = new Set<TS.ClassLikeDeclaration>();
  // In a mixin, the class that is extended is only known by what it constructs.
  const { extended } = classInfo(project, node);
  const extendedType = extended && checker.getApparentType(typeAt(project, extended));
  for (const signature of extendedType?.getConstructSignatures() ?? []) types.add(signature.getReturnType());
  for (const type of types) {
    const own = type.getSymbol();
    const declaration = own?.declarations?.find(ts.isClassLike);
    if (type.isIntersection()) for (const part of type.types) types.add(part);
    if (type.isTypeParameter()) types.add(checker.getApparentType(type));
    if (!own || !declaration) continue;
    if (declaration !== node) found.add(declaration);
    for (const base of checker.getDeclaredTypeOfSymbol(own).getBaseTypes() ?? []) types.add(base);
  }
  return [...found].reverse();
});
