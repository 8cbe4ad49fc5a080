// Writes out the rounds of a counted loop that indexes a frame value, which only fixed keys can reach.
//
//   for (let i = 0; i < 2; i++) r[i] = a[i] * k;   ->   r[0] = a[0] * k; r[1] = a[1] * k;
import type { ts as TS } from "ts-morph";
import { constant, read } from "../ir/build.js";
import type { Expr, Label, Stmt } from "../ir/nodes.js";
import { closureOf } from "../link/modules.js";
import { constantOf, constantText } from "../model/constants.js";
import { getsNewValue, isConstruction, isLiteral } from "../model/constructions.js";
import { type CountedLoop, countedLoop, type Counts, formulaOf, roundsOf } from "../model/counted-loops.js";
import { BUDGET, sizeOf } from "../model/inlinable.js";
import { keyOfAccess } from "../model/keys.js";
import { isPrimitive } from "../model/layouts.js";
import { isMarkedField, markedFunction } from "../model/marks.js";
import { isRewrittenCall } from "../model/sites.js";
import { referencesTo, symbolOf, typeAt, variableOf } from "../model/symbols.js";
import { fact, type Project } from "../project.js";
import { type Access, contains, isAccess, isClosure, isInside, isVarList, unwrap, walk, writerOf } from "../syntax.js";
import { type Scope, Unreachable } from "./scope.js";
import { bodyOf } from "./statements.js";
import { isPlainlyIn, namesDeclaredIn, yields } from "./tracking.js";

const SHORT_LOOP = 4;
/** The rounds of a loop that may stop in any of them, each time with a list of another length. */
const MOST_EXITS = 16;

/** An expression's value in the round that is being written out. */
export function countedValue({ project, counts }: Scope, node: TS.Expression): Expr | undefined {
  const value = counts && formulaOf(project, node)?.valueAt(counts);
  return value === undefined ? undefined : constant(constantText(value));
}

/** The key of an access, if it is fixed in that round. */
export function keyIn({ project, counts }: Scope, node: Access): string | undefined {
  const fixed = keyOfAccess(project, node);
  if (fixed !== undefined || !counts || !project.ts.isElementAccessExpression(node)) return fixed;
  return formulaOf(project, node.argumentExpression)?.valueAt(counts)?.toString();
}

/** A construction in the body would have a fate for each round, and `@noalloc` knows one for each node. */
const canRepeat = fact((project, body: TS.Statement): boolean => {
  const { ts } = project;
  return !contains(body, (node) => {
    if (ts.isCallExpression(node))
      return isRewrittenCall(project, node) || !isPrimitive(project, typeAt(project, node));
    if (isAccess(ts, node)) return getsNewValue(project, node);
    return isLiteral(project, node) || ts.isNewExpression(node) || isClosure(ts, node) || isVarList(ts, node);
  });
});

const mentionsInBody = (project: Project, { node, counter }: CountedLoop): TS.Identifier[] =>
  referencesTo(project, counter).filter((mention) => isInside(mention, node.statement));

/** The accesses of frame values that a loop's counter has a say in. */
function accessesCounted(scope: Scope, loop: CountedLoop): TS.ElementAccessExpression[] {
  const { project } = scope;
  const found: TS.ElementAccessExpression[] = [];
  walk(loop.node.statement, (node) => {
    if (!project.ts.isElementAccessExpression(node) || !formulaOf(project, node.argumentExpression)?.loops.has(loop))
      return;
    if (yields(scope, node.expression) && mayBeFrameList(project, node.expression)) found.push(node);
  });
  return found;
}

/** An array that a frame value merely refers to is nearly always real, and may be long. */
function mayBeFrameList(project: Project, list: TS.Expression): boolean {
  const { ts, checker } = project;
  const type = typeAt(project, list);
  if (checker.isTupleType(type) || !checker.isArrayLikeType(type)) return checker.isTupleType(type);
  const source = initializerOf(project, list) ?? unwrap(ts, list);
  return !ts.isPropertyAccessExpression(source) || isMarkedField(project, symbolOf(project, source));
}

function initializerOf(project: Project, name: TS.Expression): TS.Expression | undefined {
  const { ts } = project;
  const node = unwrap(ts, name);
  const declaration = ts.isIdentifier(node) ? variableOf(project, node)?.valueDeclaration : undefined;
  const given = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  return given && unwrap(ts, given);
}

/** In a cycle of modules, an imported constant may not have its value yet. */
const readsEarlyConstant = fact((project, loop: TS.ForStatement): boolean => {
  const { ts } = project;
  const file = loop.getSourceFile();
  return contains(loop, (node) => {
    const home = ts.isIdentifier(node) ? symbolOf(project, node)?.valueDeclaration : undefined;
    if (!home || !ts.isVariableDeclaration(home) || home.getSourceFile() === file) return false;
    const isConstant = home.initializer !== undefined && constantOf(project, home.initializer) !== undefined;
    return isConstant && closureOf(project, home.getSourceFile()).has(file);
  });
});

function worthUnrolling(scope: Scope, node: TS.Node): CountedLoop | undefined {
  const { project } = scope;
  const loop = project.options.inline && project.ts.isForStatement(node) ? countedLoop(project, node) : undefined;
  if (!loop || (accessesCounted(scope, loop).length === 0 && !isShortInner(scope, loop))) return undefined;
  if (!canRepeat(project, loop.node.statement) || readsEarlyConstant(project, loop.node)) return undefined;
  return mentionsInBody(project, loop).every((mention) => isPlainlyIn(scope, mention)) ? loop : undefined;
}

/** Such as the sum in a product of matrices. With fixed keys, the engine loads each element once for all rounds. */
function isShortInner(scope: Scope, loop: CountedLoop): boolean {
  const { project } = scope;
  const { ts } = project;
  const { parent } = loop.node;
  const outer = ts.isBlock(parent) ? parent.parent : parent;
  const isLoop = (node: TS.Node): boolean => ts.isIterationStatement(node, false);
  if (!ts.isForStatement(outer) || contains(loop.node.statement, isLoop)) return false;
  return roundsOf(project, loop, new Map(), SHORT_LOOP) !== undefined && worthUnrolling(scope, outer) !== undefined;
}

/** The mentions of a loop's counter that may give way to its values. */
export function countersToReplace(scope: Scope, node: TS.Node): TS.Identifier[] {
  const loop = worthUnrolling(scope, node);
  return loop ? mentionsInBody(scope.project, loop) : [];
}

/** In syntax nodes, with the loops inside written out too. It is infinite past the budget. */
function unrolledSize(scope: Scope, loop: CountedLoop, outer: Counts): number {
  const { project } = scope;
  const inner: CountedLoop[] = [];
  walk(loop.node.statement, (node) => {
    const found = worthUnrolling(scope, node);
    if (found) inner.push(found);
    return !found;
  });
  const own = inner.reduce((rest, { node }) => rest - sizeOf(project, node) + 1, sizeOf(project, loop.node.statement));
  const rounds = roundsOf(project, loop, outer, BUDGET.unrolled / own);
  let size = rounds ? 0 : Infinity;
  for (const counts of rounds ?? []) {
    size = inner.reduce((sum, each) => sum + unrolledSize(scope, each, counts), size + own);
    if (size > BUDGET.unrolled) return Infinity;
  }
  return size;
}

/** Says whether it has lowered the loop. */
export function tryUnrolling(scope: Scope, node: TS.ForStatement, exit: Label): boolean {
  const { project, unit, counts: outer } = scope;
  const loop = worthUnrolling(scope, node);
  if (!loop || !(fixesKey(scope, loop) || (outer && isShortInner(scope, loop)))) return false;
  // The outermost loop pays for those inside it.
  const size = outer ? 0 : unrolledSize(scope, loop, new Map());
  if (size > unit.unrollingFuel) {
    if (size <= BUDGET.unrolled && fillsResult(scope, loop)) throw new Unreachable();
    return false;
  }
  const most = mayStopEarly(project, node) ? MOST_EXITS : BUDGET.unrolled;
  const rounds = roundsOf(project, loop, outer ?? new Map(), most);
  if (!rounds) return false;
  unit.unrollingFuel -= size;
  const body = lowerRounds(scope, loop, rounds, exit);
  scope.counts = outer;
  unit.emit({ kind: "block", label: exit, body, node });
  return true;
}

const mayStopEarly = ({ ts }: Project, { statement }: TS.ForStatement): boolean =>
  contains(statement, (node) => ts.isReturnStatement(node) || ts.isBreakStatement(node));

/** Calls in the body cost the inlining budget what they would in a loop, so the code after it is inlined as well. */
function lowerRounds(scope: Scope, loop: CountedLoop, rounds: readonly Counts[], exit: Label): Stmt[] {
  const { unit } = scope;
  const { fuel } = unit;
  return rounds.flatMap((counts) => {
    unit.unrollingFuel -= fuel - unit.fuel;
    // The whole function is then lowered again, with its loops as they are.
    if (unit.unrollingFuel < 0) return [];
    unit.fuel = fuel;
    return [lowerRound(scope, loop, counts, exit)];
  });
}

/** False if every key also depends on a loop outside, which has stayed a loop. */
function fixesKey(scope: Scope, loop: CountedLoop): boolean {
  const isKnown = (each: CountedLoop): boolean => isInside(each.node, loop.node) || !!scope.counts?.has(each);
  return accessesCounted(scope, loop).some(({ argumentExpression: key }) =>
    [...(formulaOf(scope.project, key)?.loops ?? [])].every(isKnown),
  );
}

/** Such a function is better called than inlined with its loop, since its init half has a budget of its own. */
function fillsResult(scope: Scope, loop: CountedLoop): boolean {
  const { project, owner, parent } = scope;
  const isOwnList = (list: TS.Expression): boolean => {
    if (project.ts.isPropertyAccessExpression(list))
      return isMarkedField(project, symbolOf(project, list)) && isOwnList(list.expression);
    const given = initializerOf(project, list);
    return given !== undefined && isInside(given, owner) && isConstruction(project, given);
  };
  return (
    parent !== undefined &&
    markedFunction(project, owner) !== undefined &&
    accessesCounted(scope, loop).some((access) => writerOf(project.ts, access) && isOwnList(access.expression))
  );
}

function lowerRound(scope: Scope, { node }: CountedLoop, counts: Counts, exit: Label): Stmt {
  const { project } = scope;
  const next: Label = { hint: "round" };
  const declared = namesDeclaredIn(project, node.statement);
  // A variable that is written once can give way to its value, so each round has its own.
  for (const symbol of declared.map((name) => variableOf(project, name) as TS.Symbol)) {
    const bound = scope.tracked.has(symbol) ? scope.bindings.get(symbol) : undefined;
    if (bound?.kind === "variable") scope.bindings.set(symbol, read({ ...bound.variable }));
  }
  scope.counts = counts;
  scope.labels.set(node, { exit, next });
  return { kind: "block", label: next, isScope: declared.length > 0, body: bodyOf(scope, node.statement) };
}
