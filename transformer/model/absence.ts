// A number field starts at 0, so that V8 never sees `undefined` there. Code that asks whether it is set would notice.
import type { ts as TS } from "ts-morph";
import { fact } from "../project.js";
import { isInside } from "../syntax.js";
import { directTestsIn, indirectTestsIn } from "./absence-tests.js";
import { classInfo, keysAlwaysAssigned } from "./classes.js";
import { constructorSets } from "./constructor-sets.js";
import { keyOfAccess } from "./keys.js";
import { type Field, isNumber } from "./layouts.js";
import { isMarkedClass } from "./marks.js";
import { resolveAlias, symbolOf } from "./symbols.js";

/** Without `strictNullChecks`, only the syntax shows that a type has `undefined` or `null`. */
const namesNothing = fact(
  (project, node: TS.TypeNode | undefined): boolean => {
    const { ts, checker } = project;
    if (!node) return false;
    if (ts.isUnionTypeNode(node)) return node.types.some((member) => namesNothing(project, member));
    if (ts.isLiteralTypeNode(node)) return node.literal.kind === ts.SyntaxKind.NullKeyword;
    const named = ts.isTypeReferenceNode(node) ? checker.getSymbolAtLocation(node.typeName) : undefined;
    const alias = named && resolveAlias(project, named).declarations?.find(ts.isTypeAliasDeclaration);
    return node.kind === ts.SyntaxKind.UndefinedKeyword || namesNothing(project, alias?.type);
  },
  { value: false },
);

export const startsAtZero = fact((project, field: Field): boolean => {
  const { ts } = project;
  const { key, declaration } = field;
  if (field.isOptional || !isNumber(project, field.type)) return false;
  if (declaration && ts.isPropertyDeclaration(declaration) && namesNothing(project, declaration.type)) return false;
  const owner = ts.findAncestor(declaration, ts.isClassLike);
  if (!declaration || !owner || ts.isParameter(declaration)) return true;
  // In JavaScript, a method's assignment declares a field that no constructor makes.
  if (ts.isBinaryExpression(declaration) && !classInfo(project, owner).assignedKeys.includes(key)) return false;
  // A property of `Partial<T>` has the same declaration.
  const isThisField = (property: TS.Symbol | undefined): boolean =>
    property?.declarations?.includes(declaration) === true && !(property.flags & ts.SymbolFlags.Optional);
  const file = owner.getSourceFile();
  const tests = directTestsIn(project, file).filter(
    (access) => keyOfAccess(project, access) === key && isThisField(symbolOf(project, access)),
  );
  // The literals that build an unmarked class must give every field.
  const isSetOnceBuilt =
    !isMarkedClass(project, owner) || keysAlwaysAssigned(project, classInfo(project, owner)).has(key);
  if (isSetOnceBuilt) return !tests.some((test) => isInside(test, owner));
  if (tests.length > 0) return false;
  if (ts.isPropertyDeclaration(declaration) && declaration.initializer) return true;
  // These tests have other uses too, so they only count where no constructor is seen to set the field.
  return constructorSets(project, owner, key) || !indirectTestsIn(project, file).some(isThisField);
});
