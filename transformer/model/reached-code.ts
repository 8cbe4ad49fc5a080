// Follows a call through the functions that it names, in any file, to find what it may write.
import type { ts as TS } from "ts-morph";
import { fact, gathered, type Project } from "../project.js";
import { type FunctionNode, isAbstract, isFunction, unwrap, walk, writerOf } from "../syntax.js";
import { functionOfSymbol } from "./callees.js";
import { isBuiltIn } from "./constants.js";
import { argumentsOf, intrinsicOf } from "./intrinsics.js";
import { isMarked } from "./marks.js";
import { takenFromMath } from "./math.js";
import { isStub } from "./names.js";
import { symbolOf, typeAt } from "./symbols.js";
import { isOnThrowingPath } from "./throwing.js";

/** What an assignment or a placing gives its target. `unseen` stands for code such as a callback. */
export type Write = { readonly value: TS.Expression | undefined } | "unseen";

/** The writes to one field or variable that a call may lead to. Overrides are not followed. */
export function writesReached(project: Project, call: TS.CallExpression, target: TS.Node | undefined): Write[] {
  const gather = gatherer(project, target);
  return functionsRunBy(project, call)?.flatMap((fn) => [...gather(project, fn)]) ?? ["unseen"];
}

const gatherer = fact((_, declaration: TS.Node | undefined) =>
  gathered<FunctionNode, Write>((project, fn) => {
    const { writes, callees, isOpen } = ownReach(project, fn);
    const own = writes.filter(
      ({ target }) => declaration && symbolOf(project, target)?.valueDeclaration === declaration,
    );
    return { items: isOpen ? [...own, "unseen"] : own, edges: callees };
  }),
);

const ownReach = fact((project, fn: FunctionNode) => {
  const { ts } = project;
  const writes: { target: TS.Expression; value: TS.Expression | undefined }[] = [];
  const called: (FunctionNode[] | undefined)[] = [];
  walk(fn, (node) => {
    const [target, value] = argumentsOf(project, node, "place") ?? [];
    const writer = ts.isPropertyAccessExpression(node) ? writerOf(ts, node) : undefined;
    if (target) writes.push({ target, value });
    else if (ts.isCallExpression(node) && !isOnThrowingPath(project, node)) called.push(functionsRunBy(project, node));
    else if (writer)
      writes.push({ target: node as TS.Expression, value: ts.isBinaryExpression(writer) ? writer.right : undefined });
  });
  return { writes, callees: called.flatMap((each) => each ?? []), isOpen: called.includes(undefined) };
});

const OPEN_BUILT_INS = new Set(["assign", "call", "apply", "next", "dispatchEvent"]);

/** Nothing if some of them can't be seen. Most built-ins only run the functions that they are given. */
function functionsRunBy(project: Project, call: TS.CallExpression): FunctionNode[] | undefined {
  const { ts } = project;
  const symbol = symbolOf(project, call.expression);
  if (call.expression.kind === ts.SyntaxKind.SuperKeyword || intrinsicOf(project, call.expression)) return [];
  const { valueDeclaration: declaration } = symbol ?? {};
  const owner = declaration && ts.isClassDeclaration(declaration.parent) ? declaration.parent.name : undefined;
  const isGiven = (owner && intrinsicOf(project, owner)) ?? takenFromMath(project, declaration);
  if (!isGiven && !isBuiltIn(project, symbol)) return functionsBehind(project, call.expression);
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
