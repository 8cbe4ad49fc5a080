// Says which destructuring patterns amount to plain loads.
import type { ts as TS } from "ts-morph";
import { isAllBuilt, type Literal } from "../model/constructions.js";
import { keyOfName } from "../model/keys.js";
import { membersOf } from "../model/layouts.js";
import { keyOfElement, valueOfProperty } from "../model/literals.js";
import { typeAt } from "../model/symbols.js";
import type { Project } from "../project.js";
import { bindingElements, isAccess, isBinary, isClosure, unwrap, wrapped } from "../syntax.js";

export function keyOfBinding(project: Project, element: TS.BindingElement): string | undefined {
  const { ts } = project;
  if (ts.isArrayBindingPattern(element.parent)) return String(element.parent.elements.indexOf(element));
  const name = element.propertyName ?? element.name;
  return ts.isPropertyName(name) ? keyOfName(project, name) : undefined;
}

/** Anything else is taken apart by its iterator. */
function isArray(project: Project, node: TS.Node): boolean {
  const { checker } = project;
  return membersOf(checker.getNonNullableType(typeAt(project, node))).every(
    (type) => checker.isArrayType(type) || checker.isTupleType(type),
  );
}

/** The checker gives such a pattern a tuple's type, but nobody has said so, and any iterable may come. */
export function isUntypedListPattern({ ts }: Project, pattern: TS.BindingPattern): boolean {
  const { parent } = pattern;
  const root = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
  return ts.isArrayBindingPattern(pattern) && ts.isParameter(root) && !root.type && !ts.getJSDocType(root);
}

export function isSimplePattern(project: Project, pattern: TS.BindingPattern): boolean {
  const { ts } = project;
  const elements = bindingElements(ts, pattern);
  const { parent } = pattern;
  const source = ts.isVariableDeclaration(parent) && !parent.type ? parent.initializer : undefined;
  if (elements.length === 0 || (ts.isArrayBindingPattern(pattern) && !isArray(project, source ?? pattern)))
    return false;
  // A function takes the name of the variable that it is the default of.
  if (elements.some(({ initializer }) => initializer && isClosure(ts, unwrap(ts, initializer)))) return false;
  return elements.every((element) => !element.dotDotDotToken && keyOfBinding(project, element) !== undefined);
}

/** What takes each key, in `[a, b] = …` or `({ a, b } = …)`. */
export function assignedNames(
  project: Project,
  pattern: Literal,
): [key: string | undefined, target: TS.Expression | undefined][] {
  if (project.ts.isArrayLiteralExpression(pattern))
    return pattern.elements.map((element, index) => [String(index), element]);
  return pattern.properties.map((property) => {
    const hasDefault = project.ts.isShorthandPropertyAssignment(property) && property.objectAssignmentInitializer;
    return [keyOfElement(project, property), hasDefault ? undefined : valueOfProperty(project, property)];
  });
}

export function isSimpleAssignmentPattern(project: Project, pattern: Literal): boolean {
  const { ts } = project;
  const { parent } = wrapped(ts, pattern);
  if (
    !isBinary(ts, parent, ts.SyntaxKind.EqualsToken) ||
    (ts.isArrayLiteralExpression(pattern) && !isArray(project, parent.right))
  )
    return false;
  const names = assignedNames(project, pattern);
  // Any other array may have an iterator of its own.
  const takesFields = ts.isObjectLiteralExpression(pattern) || isAllBuilt(project, parent.right);
  const isPlain = (target: TS.Expression): boolean => ts.isIdentifier(target) || (takesFields && isAccess(ts, target));
  return names.length > 0 && names.every(([key, target]) => key !== undefined && target && isPlain(target));
}
