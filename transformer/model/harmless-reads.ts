// Says where a real copy of an input would serve a call just as the input itself does.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import {
  containsOwn,
  type FunctionNode,
  isAccess,
  isBinary,
  isSuperCall,
  valueParameters,
  writerOf,
} from "../syntax.js";
import { baseCalledBy, effectiveConstructor } from "./classes.js";
import { isBuiltIn, isMath } from "./constants.js";
import { returnedBy } from "./constructions.js";
import { isPrimitive } from "./layouts.js";
import { symbolOf, typeAt } from "./symbols.js";

/** A test of its kind, a use where a test has shown it to be a primitive, or a look-up that gives one. */
export function isHarmlessRead(project: Project, value: TS.Node): boolean {
  const { ts } = project;
  const { parent } = value;
  if (isBinary(ts, parent, ts.SyntaxKind.InstanceOfKeyword)) return parent.left === value;
  if (isBinary(ts, parent, ts.SyntaxKind.InKeyword)) return parent.right === value;
  if (ts.isCallExpression(parent) && parent.expression.getText() === "Array.isArray") return true;
  const isLookUp =
    ts.isPropertyAccessExpression(parent) &&
    /^(get|has)$/.test(parent.name.text) &&
    ts.isCallExpression(parent.parent) &&
    isBuiltIn(project, symbolOf(project, parent));
  return (
    (isLookUp || ts.isIdentifier(value)) && isPrimitive(project, typeAt(project, isLookUp ? parent.parent : value))
  );
}

/** The parameter that it becomes, as an argument of `super` or as a default. */
export function parameterTaking(project: Project, value: TS.Node): TS.ParameterDeclaration | undefined {
  const { ts } = project;
  const { parent } = value;
  if (ts.isParameter(parent)) return parent;
  if (!isSuperCall(ts, parent) || parent.arguments.some(ts.isSpreadElement)) return undefined;
  const base = baseCalledBy(project, parent);
  const callee = base && effectiveConstructor(base);
  return callee && valueParameters(ts, callee)[parent.arguments.findIndex((each) => each === value)];
}

/** Whether all that a function changes is the local that it returns, and the collections and fields that it puts that in. */
export const onlyLinksResult = fact((project, fn: FunctionNode): boolean => {
  const { ts } = project;
  const locals = returnedBy(project, fn).locals.map((local) => symbolOf(project, local));
  const isResult = (node: TS.Expression): boolean => ts.isIdentifier(node) && locals.includes(symbolOf(project, node));
  const changesMore = (node: TS.Node): boolean => {
    if (ts.isCallOrNewExpression(node)) {
      const symbol = symbolOf(project, node.expression);
      const isFrugal =
        /^(push|unshift|add|set|get|has|Map|Set)$/.test(symbol?.name ?? "") && isBuiltIn(project, symbol);
      return !isFrugal && !(isAccess(ts, node.expression) && isMath(project, node.expression.expression));
    }
    if (!isAccess(ts, node)) return ts.isTaggedTemplateExpression(node);
    const writer = writerOf(ts, node);
    const value = writer && ts.isBinaryExpression(writer) ? writer.right : undefined;
    const links = !!value && (isResult(value) || (ts.isArrayLiteralExpression(value) && value.elements.length === 0));
    const isAccessor = ((symbolOf(project, node)?.flags ?? 0) & ts.SymbolFlags.Accessor) !== 0;
    return isAccessor || (!!writer && !isResult(node.expression) && !links);
  };
  return locals.length > 0 && !containsOwn(ts, fn, changesMore);
});
