// What the methods of arrays do with their receiver.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { isAccess, isAsync, unwrap } from "../syntax.js";
import { isBuiltIn } from "./constants.js";
import { elementType, isPrimitive } from "./layouts.js";
import { symbolOf, typeAt } from "./symbols.js";

const RETURNS_RECEIVER = /^(fill|reverse|sort|copyWithin)$/;
const RESIZES = /^(push|pop|shift|unshift|splice)$/;
const READS = /^(slice|concat|at|includes|indexOf|lastIndexOf|join|with|to\w+)$/;
/** These give their callback the array, after the element and its index. */
const CALLS_BACK = /^(forEach|map|filter|some|every|find\w*|reduce\w*)$/;

/** An array or tuple of primitives, so that no use of its elements can reach an object. */
export function isFlatList(project: Project, node: TS.Node): boolean {
  const { checker } = project;
  const type = typeAt(project, node);
  return (checker.isArrayType(type) || checker.isTupleType(type)) && isPrimitive(project, elementType(project, type));
}

/** Nothing unless the call is a built-in method of a flat list that hands the list to no other code. */
export function listCall(
  project: Project,
  call: TS.CallExpression,
): { returnsReceiver: boolean; writes: boolean } | undefined {
  const { ts } = project;
  const callee = unwrap(ts, call.expression);
  const method = isAccess(ts, callee) && isFlatList(project, callee.expression) ? symbolOf(project, callee) : undefined;
  if (!method || !isBuiltIn(project, method)) return undefined;
  const [callback] = call.arguments;
  const missesList =
    callback !== undefined &&
    ts.isArrowFunction(callback) &&
    callback.parameters.length <= (method.name.startsWith("reduce") ? 3 : 2) &&
    !callback.parameters.some(({ dotDotDotToken }) => dotDotDotToken);
  const returnsReceiver = RETURNS_RECEIVER.test(method.name);
  const writes = returnsReceiver || RESIZES.test(method.name);
  const isKnown = writes || READS.test(method.name) || (CALLS_BACK.test(method.name) && missesList);
  return isKnown ? { returnsReceiver, writes } : undefined;
}

/** Whether a function is written as the callback of a built-in method that is done with it when it returns. */
export function isListCallback(project: Project, node: TS.Node): boolean {
  const { ts } = project;
  const { parent: call } = node;
  if (!ts.isArrowFunction(node) || isAsync(ts, node) || !ts.isCallExpression(call) || call.arguments[0] !== node)
    return false;
  const method = symbolOf(project, call.expression);
  const owner = method?.declarations?.[0]?.parent;
  // An iterator's methods of the same names are lazy.
  const isEager = owner && ts.isInterfaceDeclaration(owner) && /(Array|Map|Set)$/.test(owner.name.text);
  return !!isEager && isBuiltIn(project, method) && CALLS_BACK.test(method.name);
}
