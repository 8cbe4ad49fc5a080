// A number field starts at 0, so that V8 never sees `undefined` there. Code that asks whether it is set would notice.
import type { ts as TS } from "ts-morph";
import { fact } from "../project.js";
import { type Access, isAccess, isInside, isNullish, unwrap, walk } from "../syntax.js";
import { classInfo, keysAlwaysAssigned } from "./classes.js";
import { keyOfAccess } from "./keys.js";
import { type Field, isNumber } from "./layouts.js";
import { isMarkedClass } from "./marks.js";
import { resolveAlias, symbolOf } from "./symbols.js";

/** The properties that a file tests with `??`, `??=`, `?.`, or a comparison with `undefined` or `null`. */
const testsIn = fact(({ ts }, file: TS.SourceFile): readonly Access[] => {
  const tests: Access[] = [];
  const note = (operand: TS.Expression): void => {
    const node = unwrap(ts, operand);
    // The `undefined` of an optional chain has another cause.
    if (isAccess(ts, node) && !ts.isOptionalChain(node)) tests.push(node);
  };
  const compare = (value: TS.Expression, other: TS.Expression): void => {
    if (isNullish(ts, other)) note(value);
    // Outside a class, asking for "number" is the way to see that a slot's field is one.
    else if (ts.isTypeOfExpression(value) && ts.isStringLiteralLike(other))
      if (other.text === "undefined" || ts.findAncestor(value, ts.isClassLike)) note(value.expression);
  };
  walk(file, (node) => {
    if (isAccess(ts, node) && node.questionDotToken) note(node.expression);
    if (!ts.isBinaryExpression(node)) return;
    const { left, right } = node;
    const operator = ts.tokenToString(node.operatorToken.kind) ?? "";
    if (operator.startsWith("??")) note(left);
    if (!/^[=!]==?$/.test(operator)) return;
    compare(unwrap(ts, left), unwrap(ts, right));
    compare(unwrap(ts, right), unwrap(ts, left));
  });
  return tests;
});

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
  const isThisField = (access: Access): boolean => {
    const property = keyOfAccess(project, access) === key ? symbolOf(project, access) : undefined;
    // A property of `Partial<T>` has the same declaration.
    return property?.declarations?.includes(declaration) === true && !(property.flags & ts.SymbolFlags.Optional);
  };
  // The literals that build an unmarked class must give every field.
  const isSetOnceBuilt =
    !isMarkedClass(project, owner) || keysAlwaysAssigned(project, classInfo(project, owner)).has(key);
  return testsIn(project, owner.getSourceFile())
    .filter(isThisField)
    .every((test) => isSetOnceBuilt && !isInside(test, owner));
});
