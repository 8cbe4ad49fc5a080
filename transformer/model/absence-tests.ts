// Finds the code in a file that asks whether a property has been set.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { type Access, isAccess, isBinary, isNullish, unwrap, walk } from "../syntax.js";
import { keyOfName } from "./keys.js";
import { destructuredBy } from "./patterns.js";
import { declaredName, symbolOf, valuesOf, variableOf } from "./symbols.js";

const NUMBER_TEST = /^(isNaN|isFinite|Number\.is(Finite|Integer|SafeInteger))$/;

/** What a file tests with `??`, `??=`, `?.`, `typeof`, or a comparison with `undefined` or `null`. */
const operandsTestedIn = fact(({ ts }, file: TS.SourceFile): readonly TS.Expression[] => {
  const operands: TS.Expression[] = [];
  const note = (operand: TS.Expression): void => void operands.push(unwrap(ts, operand));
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
  return operands;
});

/** The `undefined` of an optional chain has another cause. */
const isPlainAccess = ({ ts }: Project, node: TS.Node): node is Access =>
  isAccess(ts, node) && !ts.isOptionalChain(node);

/** The properties that are tested where they are read. */
export const directTestsIn = fact((project, file: TS.SourceFile): readonly Access[] =>
  operandsTestedIn(project, file).filter((node) => isPlainAccess(project, node)),
);

/** The properties that are tested through a variable, a pattern's default, or `isNaN` and its like. */
export const indirectTestsIn = fact((project, file: TS.SourceFile): readonly TS.Symbol[] => {
  const { ts } = project;
  const tested = new Set<TS.Node>(operandsTestedIn(project, file).filter(ts.isIdentifier));
  walk(file, (node) => {
    if (ts.isBindingElement(node) && node.initializer) tested.add(node);
    else if (ts.isShorthandPropertyAssignment(node) && node.objectAssignmentInitializer) tested.add(node);
    else if (ts.isPropertyAssignment(node) && isBinary(ts, node.initializer, ts.SyntaxKind.EqualsToken))
      tested.add(node);
    else if (ts.isCallExpression(node) && node.arguments[0] && NUMBER_TEST.test(node.expression.getText()))
      tested.add(unwrap(ts, node.arguments[0]));
  });
  const properties: TS.Symbol[] = [];
  for (const node of tested) {
    const name = ts.isIdentifier(node) ? declaredName(project, variableOf(project, node)) : undefined;
    if (name?.getSourceFile() === file) {
      if (ts.isBindingElement(name.parent)) tested.add(name.parent);
      for (const value of valuesOf(project, name)) tested.add(unwrap(ts, value));
    }
    const property = propertyRead(project, node);
    if (property) properties.push(property);
  }
  return properties;
});

function propertyRead(project: Project, node: TS.Node): TS.Symbol | undefined {
  if (isPlainAccess(project, node)) return symbolOf(project, node);
  const part = destructuredBy(project, node);
  const key = part && keyOfName(project, part.name);
  return key === undefined ? undefined : part?.whole.getProperty(key);
}
