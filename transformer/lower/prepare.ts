// Readies a scope for lowering: binds its variables, and finds the nodes that can't be copied as text.
import type { ts as TS } from "ts-morph";
import { read } from "../ir/build.js";
import { importedNumber } from "../link/modules.js";
import { calleeOf, classConstructed, getterOf } from "../model/callees.js";
import { isLiteral } from "../model/constructions.js";
import { isRewrittenLiteral } from "../model/literals.js";
import { partsMerged } from "../model/merges.js";
import { primitiveOf } from "../model/primitives.js";
import { isOwnedWrite, isRewrittenCall } from "../model/sites.js";
import { isReassigned, variableOf } from "../model/symbols.js";
import { fact } from "../project.js";
import { isNewTarget, isVariableName, walkOwn } from "../syntax.js";
import { isTestedArgument } from "./kind-tests.js";
import { mayBeInFrame, type Scope } from "./scope.js";
import { countersToReplace } from "./unrolling.js";
import { isEmbeddedInit, isOpaque, namesDeclaredIn, targetOf, track, trackVariables } from "./tracking.js";

/** `given` are the parameters that start out with a frame value, or a part of one. */
export function prepare(scope: Scope, given: readonly TS.Identifier[] = []): void {
  const { project } = scope;
  const key = preparationKey(scope, given);
  const earlier = preparations(project, scope.owner);
  const known = key === undefined ? undefined : earlier.get(key);
  if (known) for (const name of known.tracked) track(scope, name);
  const tracked = known?.tracked ?? trackVariables(scope, given);
  const declared = namesDeclaredIn(project, scope.owner);
  for (const name of scope.parent ? declared : []) {
    const symbol = variableOf(project, name);
    if (!symbol || scope.tracked.has(symbol)) continue;
    const [isFixed, primitive] = [!isReassigned(project, name), primitiveOf(project, name)];
    scope.bindings.set(symbol, read({ hint: name.text, isPinned: true, isFixed, primitive }));
  }
  scope.interesting = known?.interesting ?? interestingNodes(scope);
  if (key !== undefined && !known) earlier.set(key, { tracked, interesting: scope.interesting });
}

interface Preparation {
  readonly tracked: readonly TS.Identifier[];
  readonly interesting: ReadonlySet<TS.Node>;
}

const preparations = fact<TS.Node, Map<string, Preparation>>(() => new Map());

/** All that a callee's preparation depends on, so that calls which agree in it can share one. */
function preparationKey(scope: Scope, given: readonly TS.Identifier[]): string | undefined {
  const { parent, unit, evaluated, slotValues, self, onReturn, onSuper, fillsInPlace, framesLiterals } = scope;
  if (!parent || unit.blocked.size > 0 || evaluated || slotValues) return undefined;
  const flags = [self && mayBeInFrame(self), onReturn, onSuper, fillsInPlace, framesLiterals];
  let key = "";
  for (const flag of flags) key += flag ? "+" : "-";
  for (const { pos } of given) key += ` ${pos}`;
  return key;
}

function interestingNodes(scope: Scope): Set<TS.Node> {
  const { project, owner, evaluated } = scope;
  const interesting = new Set<TS.Node>();
  const mark = (start: TS.Node): void => {
    for (let node = start; !interesting.has(node); node = node.parent) {
      interesting.add(node);
      if (node === owner) break;
    }
  };
  const jumps: TS.BreakOrContinueStatement[] = [];
  walkOwn(project.ts, owner, (node) => {
    if (node !== owner && isOpaque(scope, node)) return false;
    if (project.ts.isForStatement(node)) countersToReplace(scope, node).forEach(mark);
    if (project.ts.isBreakOrContinueStatement(node)) jumps.push(node);
    else if (evaluated?.has(node) || needsLowering(scope, node)) mark(node);
    return !evaluated?.has(node);
  });
  for (let size = -1; size !== interesting.size;) {
    size = interesting.size;
    for (const jump of jumps) if (interesting.has(targetOf(scope, jump))) mark(jump);
  }
  return interesting;
}

function needsLowering(scope: Scope, node: TS.Node): boolean {
  const { project } = scope;
  const { ts } = project;
  if (isVariableName(ts, node))
    return (
      scope.tracked.has(variableOf(project, node) as TS.Symbol) ||
      isTestedArgument(scope, node) ||
      (project.options.inline && importedNumber(project, node) !== undefined)
    );
  if (node.kind === ts.SyntaxKind.ThisKeyword) return scope.self !== undefined && mayBeInFrame(scope.self);
  if (ts.isIdentifier(node)) return false;
  if (ts.isReturnStatement(node)) return scope.onReturn !== undefined;
  if (node.kind === ts.SyntaxKind.SuperKeyword) return scope.onSuper !== undefined && ts.isCallExpression(node.parent);
  if (ts.isMetaProperty(node)) return scope.fillsInPlace === true && isNewTarget(ts, node);
  if (scope.slotValues?.has(node)) return true;
  if (ts.isBinaryExpression(node)) return isEmbeddedInit(scope, node) || isOwnedWrite(project, node);
  if (ts.isCallExpression(node))
    return (
      isRewrittenCall(project, node) ||
      partsMerged(project, node).length > 0 ||
      (project.options.inline && calleeOf(project, node) !== undefined)
    );
  if (ts.isPropertyAccessExpression(node)) return project.options.inline && getterOf(project, node) !== undefined;
  if (isLiteral(project, node)) return scope.framesLiterals === true || isRewrittenLiteral(project, node);
  return project.options.inline && classConstructed(project, node) !== undefined;
}
