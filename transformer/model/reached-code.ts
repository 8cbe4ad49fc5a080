// Follows a call through the functions that it names, in any file, to find what it may write.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { type FunctionNode, isAbstract, isFunction, unwrap, walk, writerOf } from "../syntax.js";
import { functionOfSymbol } from "./callees.js";
import { isBuiltIn } from "./constants.js";
import { argumentsOf, intrinsicOf } from "./intrinsics.js";
import { isMarked } from "./marks.js";
import { isStub } from "./names.js";
import { symbolOf, typeAt } from "./symbols.js";

export interface Write {
  readonly target: TS.Expression;
  readonly value: TS.Expression | undefined;
}

export interface Reach {
  /** The assignments and placings. */
  readonly writes: readonly Write[];
  /** It also runs code that can't be seen, such as a callback. */
  readonly isOpen: boolean;
}

/** Overrides are not followed. */
export const reachOf = fact((project, call: TS.CallExpression): Reach => {
  const first = functionsRunBy(project, call);
  const pending = new Set(first);
  const parts: Reach[] = [];
  for (const fn of pending) {
    const part = ownReach(project, fn);
    parts.push(part);
    for (const callee of part.callees) pending.add(callee);
  }
  return { writes: parts.flatMap(({ writes }) => writes), isOpen: !first || parts.some(({ isOpen }) => isOpen) };
});

const ownReach = fact((project, fn: FunctionNode): Reach & { readonly callees: readonly FunctionNode[] } => {
  const { ts } = project;
  const writes: Write[] = [];
  const called: (FunctionNode[] | undefined)[] = [];
  walk(fn, (node) => {
    const [target, value] = argumentsOf(project, node, "place") ?? [];
    const writer = ts.isPropertyAccessExpression(node) ? writerOf(ts, node) : undefined;
    if (target) writes.push({ target, value });
    else if (ts.isCallExpression(node)) called.push(functionsRunBy(project, node));
    else if (writer)
      writes.push({ target: node as TS.Expression, value: ts.isBinaryExpression(writer) ? writer.right : undefined });
  });
  return { writes, callees: called.flatMap((each) => each ?? []), isOpen: called.includes(undefined) };
});

const OPEN_BUILT_INS = new Set(["assign", "call", "apply", "dispatchEvent"]);

/** Nothing if some of them can't be seen. Most built-ins only run the functions that they are given. */
function functionsRunBy(project: Project, call: TS.CallExpression): FunctionNode[] | undefined {
  const { ts } = project;
  const symbol = symbolOf(project, call.expression);
  if (call.expression.kind === ts.SyntaxKind.SuperKeyword || intrinsicOf(project, call.expression)) return [];
  if (!isBuiltIn(project, symbol)) return functionsBehind(project, call.expression);
  if (OPEN_BUILT_INS.has(symbol?.name ?? "")) return undefined;
  const given = call.arguments
    .filter((argument) => typeAt(project, argument).getCallSignatures().length > 0)
    .map((argument) => functionsBehind(project, argument));
  return given.every((each) => each !== undefined) ? given.flat() : undefined;
}

function functionsBehind(project: Project, name: TS.Expression): FunctionNode[] | undefined {
  const { ts } = project;
  const inner = unwrap(ts, name);
  const symbol = symbolOf(project, inner);
  const only = isFunction(ts, inner) ? inner : functionOfSymbol(project, symbol);
  if (only) return isStub(only) ? [] : [only];
  const declarations = symbol?.declarations ?? [];
  const isKnown = (node: TS.Node): boolean =>
    isFunction(ts, node) || isAbstract(ts, node) || isMarked(project, node, "noalloc");
  if (declarations.length === 0 || !declarations.every(isKnown)) return undefined;
  return declarations.filter((node): node is FunctionNode => isFunction(ts, node));
}
