// Lowers the tests that tell a union's members apart, so that a value can pass or fail without leaving the frame.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../api.js";
import { call, logic, member, not, test, text, UNDEFINED } from "../ir/build.js";
import type { Expr, Question, Shape } from "../ir/nodes.js";
import { canLoad } from "../ir/shapes.js";
import { isPath, markedClassNamed } from "../model/callees.js";
import { classInfo, lineage } from "../model/classes.js";
import { constantOf, isBuiltIn } from "../model/constants.js";
import { isDecorated } from "../model/decorators.js";
import { symbolOf, variableOf } from "../model/symbols.js";
import { fact, type Project } from "../project.js";
import { isAccess, isNullish, isStatic, unwrap } from "../syntax.js";
import { quoted } from "../text/code.js";
import { lower, lowerEitherWay } from "./expressions.js";
import { lowerOperands } from "./operands.js";
import { mayBeInFrame, type Scope, siteOf } from "./scope.js";
import { yields } from "./tracking.js";
import { nameValue, verbatim } from "./verbatim.js";

type Sides = readonly [left: TS.Expression, right: TS.Expression];

export function lowerKindTest(scope: Scope, node: TS.BinaryExpression): Expr | undefined {
  const { ts } = scope.project;
  const operator = node.operatorToken.getText();
  const sides = [unwrap(ts, node.left), unwrap(ts, node.right)] as const;
  if (operator === "instanceof") return lowerClassTest(scope, sides);
  if (operator === "in") return lowerKeyTest(scope, sides);
  if (!isEquality(node)) return undefined;
  const holds = lowerNullTest(scope, sides, operator.length === 2) ?? lowerTypeTest(scope, sides);
  return holds ? unless(operator.startsWith("!"), holds) : lowerTagTest(scope, node, sides);
}

/** As in `hit.kind === "wall"`, which may tell which shape a frame value has. */
function lowerTagTest(scope: Scope, node: TS.BinaryExpression, [tag, other]: Sides): Expr | undefined {
  const { project } = scope;
  const { ts } = project;
  const operator = node.operatorToken.getText();
  if (operator.length < 3 || !isAccess(ts, tag) || !yields(scope, tag.expression)) return undefined;
  const to = constantOf(project, other);
  if (to === undefined) return undefined;
  const whole = lowerOperands(scope, node, [node.left, node.right]);
  return whole.kind === "text" ? { ...whole, compares: { to, isEqual: operator === "===" } } : whole;
}

/** An inlined function's parameter whose kind is asked for, as in an overload. The argument may settle that. */
export function isTestedArgument({ project, parent: caller }: Scope, node: TS.Node): boolean {
  const { ts } = project;
  if (!caller || !ts.isIdentifier(node)) return false;
  const { parent } = node;
  const isTested = ts.isBinaryExpression(parent)
    ? parent.left === node && (parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword || isNullTest(ts, parent))
    : ts.isTypeOfExpression(parent) || (ts.isCallExpression(parent) && parent.expression.getText() === "Array.isArray");
  const declaration = isTested ? variableOf(project, node)?.valueDeclaration : undefined;
  return declaration !== undefined && ts.isParameter(declaration);
}

const isEquality = (node: TS.BinaryExpression): boolean => /^[=!]==?$/.test(node.operatorToken.getText());
const isNullTest = (ts: Compiler, node: TS.BinaryExpression): boolean => isNullish(ts, node.right) && isEquality(node);

const mayBeKnown = (scope: Scope, value: TS.Expression): boolean =>
  yields(scope, value) || isTestedArgument(scope, value);

const asking = (scope: Scope, value: TS.Expression, question: Question): Expr =>
  test(question, lower(scope, value, { frame: true }));

const unless = (isNegated: boolean, holds: Expr): Expr => (isNegated ? not(holds) : holds);

function lowerNullTest(scope: Scope, [left, right]: Sides, isLoose: boolean): Expr | undefined {
  const { ts } = scope.project;
  const [value, other] = isNullish(ts, right) ? [left, right] : [right, left];
  if (!isNullish(ts, other) || !mayBeKnown(scope, value)) return undefined;
  const isNull = other.kind === ts.SyntaxKind.NullKeyword;
  if (!isNull && ts.isIdentifier(other) && nameValue(scope, other) !== UNDEFINED) return undefined;
  return test(isLoose ? "nullish" : isNull ? "null" : "undefined", lower(scope, value, { frame: true }));
}

function lowerTypeTest(scope: Scope, sides: Sides): Expr | undefined {
  const { ts } = scope.project;
  const value = sides.find(ts.isTypeOfExpression)?.expression;
  const type = sides.find(ts.isStringLiteralLike)?.text;
  if (!value || type === undefined || !mayBeKnown(scope, value)) return undefined;
  return asking(scope, value, {
    answer: () => type === "object",
    answerForPrimitive: (primitive) =>
      primitive !== "defined" ? primitive === type : /^(object|function|undefined)$/.test(type) ? false : undefined,
    ask: (real, isNegated) => text("none", "typeof ", real, isNegated ? " !== " : " === ", quoted(type)),
    effect: "none",
  });
}

function lowerKeyTest(scope: Scope, [key, value]: Sides): Expr | undefined {
  if (!scope.project.ts.isStringLiteralLike(key) || !yields(scope, value)) return undefined;
  // A spread may give a key that its type leaves out, or leave out an optional one.
  const isKnown = (shape: Shape): boolean => shape.kind === "object" && !shape.isPartial && canLoad(shape, key.text);
  return asking(scope, value, {
    answer: (shape) => (isKnown(shape) ? shape.keys.includes(key.text) : undefined),
    ask: (real, isNegated) => unless(isNegated, text("read", `${quoted(key.text)} in `, real)),
    effect: "read",
  });
}

function lowerClassTest(scope: Scope, [value, name]: Sides): Expr | undefined {
  const { project } = scope;
  const tested = isPath(project, name) ? markedClassNamed(project, name) : undefined;
  if (!tested || !hasFixedAncestry(project, tested) || !mayBeKnown(scope, value)) return undefined;
  const reference = verbatim(scope, name);
  return asking(scope, value, {
    answer({ classNode }) {
      if (!classNode) return false;
      if (!hasFixedAncestry(project, classNode)) return undefined;
      return lineage(classInfo(project, classNode)).some(({ node }) => node === tested);
    },
    answerForPrimitive: () => false,
    ask: (real, isNegated) => unless(isNegated, text("read", real, " instanceof ", reference)),
    effect: "read",
  });
}

/** `Object.defineProperty` can give a class one from outside. */
const mentionsHasInstance = fact((_, file: TS.SourceFile): boolean => /\bSymbol\.hasInstance\s*,/.test(file.text));

/** Whether the declarations alone say what `instanceof` gives. A local class is a new one each time. */
function hasFixedAncestry(project: Project, start: TS.ClassLikeDeclaration): boolean {
  const { ts } = project;
  const mayBeHasInstance = (member: TS.ClassElement): boolean =>
    isStatic(ts, member) && member.name !== undefined && ts.isComputedPropertyName(member.name);
  const isFixed = lineage(classInfo(project, start)).every(
    ({ node, extended, base }) =>
      (ts.isSourceFile(node.parent) || ts.isModuleBlock(node.parent)) &&
      (!extended || base) &&
      !node.members.some(mayBeHasInstance) &&
      !mentionsHasInstance(project, node.getSourceFile()),
  );
  return isFixed && !isDecorated(project, start);
}

export function lowerArrayTest(scope: Scope, node: TS.CallExpression): Expr | undefined {
  const { project } = scope;
  const { expression: callee } = node;
  const [value, other] = node.arguments;
  if (!project.ts.isPropertyAccessExpression(callee) || callee.name.text !== "isArray") return undefined;
  const isPlain = value && !other && !project.ts.isSpreadElement(value) && !project.ts.isOptionalChain(node);
  const isArrayTest =
    callee.expression.getText() === "Array" && isBuiltIn(project, symbolOf(project, callee.expression));
  if (!isPlain || !isArrayTest || !mayBeKnown(scope, value)) return undefined;
  return asking(scope, value, arrayQuestion(project, verbatim(scope, callee)));
}

const arrayQuestion = (project: Project, isArray: Expr): Question => ({
  answer: ({ kind, classNode }) => (classNode && !hasFixedAncestry(project, classNode) ? undefined : kind === "array"),
  answerForPrimitive: () => false,
  ask: (real, isNegated) => unless(isNegated, call(isArray, [real])),
  effect: "none",
});

/** A stable value if it is an array or a typed one, and otherwise as many of its iterator's values as a pattern takes. */
export function asList(scope: Scope, value: Expr, pattern: TS.BindingPattern): Expr {
  const { linker } = scope.unit.module;
  const builtIn = (name: string, method: string): Expr => member(linker.global(name, siteOf(scope, pattern)), method);
  const isArray = arrayQuestion(scope.project, builtIn("Array", ".isArray"));
  const isTypedArray: Question = {
    ...arrayQuestion(scope.project, builtIn("ArrayBuffer", ".isView")),
    answer: () => false,
  };
  const items = pattern.elements.map((_, index) => `item${index}`).join(", ");
  const take = linker.helper(
    `take ${items}`,
    `placing$take${pattern.elements.length}`,
    (name) => `function ${name}([${items}]) {\n  return [${items}];\n}`,
  );
  const sides = [{ lower: () => value }, { lower: () => call(take, [value]) }] as const;
  const holds = logic("||", test(isArray, value), test(isTypedArray, value));
  return lowerEitherWay(scope, pattern, "parts", holds, sides, mayBeInFrame(value));
}
