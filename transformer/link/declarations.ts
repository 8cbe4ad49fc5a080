// Finds the top-level statements that do the same whenever they run, and change nothing outside their module.
import type { ts as TS } from "ts-morph";
import { classConstructed } from "../model/callees.js";
import { classInfo, isInert, plainParameterKeys } from "../model/classes.js";
import { constantOf, isBuiltIn } from "../model/constants.js";
import { foreignDecorators, isDecorated } from "../model/decorators.js";
import { valueOfProperty } from "../model/literals.js";
import { isFixedName } from "../model/fixed-names.js";
import { symbolOf } from "../model/symbols.js";
import type { Project } from "../project.js";
import { containsOwn, isAccess, isClosure, isAmbient, isAssignment, isFunction, isStatic, unwrap } from "../syntax.js";

export function onlyDeclares(project: Project, node: TS.Node): boolean {
  const { ts } = project;
  const isCalm = (value: TS.Expression | undefined): boolean => !value || isTimeless(project, value);
  if (ts.isVariableStatement(node))
    return node.declarationList.declarations.every(({ initializer }) => isCalm(initializer));
  if (ts.isExportAssignment(node)) return isCalm(node.expression);
  if (ts.isClassDeclaration(node)) {
    const isPath = (value: TS.Expression): boolean =>
      ts.isPropertyAccessExpression(value) ? isPath(value.expression) : isCalm(value);
    const { extended } = classInfo(project, node);
    if (extended && !isPath(extended)) return false;
    return [node, ...node.members].every((member) => {
      if (member.name && ts.isComputedPropertyName(member.name) && !isPath(member.name.expression)) return false;
      if (ts.isClassStaticBlockDeclaration(member)) return false;
      if (ts.canHaveDecorators(member) && foreignDecorators(project, member).length > 0) return false;
      return !ts.isPropertyDeclaration(member) || !isStatic(ts, member) || isCalm(member.initializer);
    });
  }
  const {
    FunctionDeclaration,
    InterfaceDeclaration,
    TypeAliasDeclaration,
    EnumDeclaration,
    ImportDeclaration,
    ExportDeclaration,
  } = ts.SyntaxKind;
  return [
    FunctionDeclaration,
    InterfaceDeclaration,
    TypeAliasDeclaration,
    EnumDeclaration,
    ImportDeclaration,
    ExportDeclaration,
  ].includes(node.kind);
}

/** Whether a statement is there for its effect, and that may reach beyond what its own module declares. */
export function actsOutside(project: Project, node: TS.Statement): boolean {
  const { ts } = project;
  if (!ts.isExpressionStatement(node)) {
    const acts = (inner: TS.Node): boolean => ts.isExpressionStatement(inner) && actsOutside(project, inner);
    return !isClosure(ts, node) && containsOwn(ts, node, acts);
  }
  const { expression: value } = node;
  const isOfObject = ts.isCallExpression(value) && /^Object\.\w+$/.test(value.expression.getText());
  let changed = isOfObject ? value.arguments[0] : isAssignment(ts, value) ? value.left : undefined;
  while (changed && isAccess(ts, changed)) changed = unwrap(ts, changed.expression);
  const declaration = changed && symbolOf(project, changed)?.valueDeclaration;
  return !ts.isStringLiteral(value) && declaration?.getSourceFile() !== node.getSourceFile();
}

const CONTAINER = /^((Weak)?(Map|Set)|((Int|Uint|Float)\d+(Clamped)?)?Array)$/;

function isTimeless(project: Project, outer: TS.Expression): boolean {
  const { ts } = project;
  const node = unwrap(ts, outer);
  const isPart = (part: TS.Expression | undefined): boolean => !!part && isTimeless(project, part);
  const isLiteral = (part: TS.Expression): boolean => isInert(project, part) || constantOf(project, part) !== undefined;
  if (isLiteral(node)) return true;
  if (ts.isIdentifier(node)) {
    // A global that the program declares may be set up by any module.
    const symbol = symbolOf(project, node);
    const isSetUp = !!symbol?.valueDeclaration && isAmbient(ts, symbol.valueDeclaration) && !isBuiltIn(project, symbol);
    const isOwn = symbol?.valueDeclaration?.getSourceFile() === node.getSourceFile();
    return node.text === "undefined" || ((isOwn || isFixedName(project, node)) && !isSetUp);
  }
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isPart);
  if (ts.isObjectLiteralExpression(node)) {
    return node.properties.every(
      (each) =>
        !!each.name &&
        !ts.isComputedPropertyName(each.name) &&
        (isFunction(ts, each) || isPart(valueOfProperty(project, each))),
    );
  }
  if (!ts.isCallOrNewExpression(node)) return false;
  const args: readonly TS.Expression[] = node.arguments ?? [];
  const name = isBuiltIn(project, symbolOf(project, node.expression)) ? node.expression.getText() : "";
  if (name === "Object.freeze") return args.every((each) => !ts.isIdentifier(unwrap(ts, each)) && isPart(each));
  const built = classConstructed(project, node);
  const onlyStores = built && !isDecorated(project, built) && plainParameterKeys(project, classInfo(project, built));
  return (!!onlyStores || CONTAINER.test(name)) && args.every(isLiteral);
}
