// Says in words why a value has to be a real object, from the place where it is used.
import type { ts as TS } from "ts-morph";
import { classConstructed } from "../model/callees.js";
import { isLiteral } from "../model/constructions.js";
import { isDirect } from "../model/direct.js";
import { certainHandover } from "../model/handovers.js";
import { intrinsicCalled, isCompiledAway } from "../model/intrinsics.js";
import { keyOfAccess } from "../model/keys.js";
import { declaredName, referencesTo, symbolOf, variableOf } from "../model/symbols.js";
import type { Project } from "../project.js";
import {
  enclosingFunction,
  isAccess,
  isAssignment,
  isBinary,
  isLogical,
  unwrap,
  wrapped,
  writerOf,
} from "../syntax.js";

export function label(node: TS.Node): string {
  const text = node.getText().replace(/\s+/g, " ");
  return `"${text.length > 40 ? `${text.slice(0, 18)}…${text.slice(-20)}` : text}"`;
}

/** `trail` holds the inlined calls round the node, from the inside out. Nothing if the use alone is no reason. */
export function reasonAt(project: Project, start: TS.Node, trail: readonly TS.Node[]): string | undefined {
  const { ts } = project;
  const node = outermostValue(project, start);
  const { parent } = node;
  if (ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node)) {
    const [call, ...outer] = trail;
    return call ? reasonAt(project, call, outer) : "returned";
  }
  if (isAssignment(ts, parent) && parent.right === node) return reasonToStore(project, unwrap(ts, parent.left));
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) return reasonToStore(project, parent.name);
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return `stored in ${label(parent.name)}`;
  if (ts.isArrayLiteralExpression(parent)) return "stored in an array";
  if (ts.isCallOrNewExpression(parent))
    return isCompiledAway(intrinsicCalled(project, parent)) ? undefined : `passed to ${label(parent.expression)}`;
  if (isAccess(ts, parent)) {
    const use = wrapped(ts, parent);
    if (ts.isCallExpression(use.parent) && use.parent.expression === use) return `passed to ${label(parent)}`;
    if (writerOf(ts, parent) && symbolOf(project, parent)?.declarations?.some(ts.isSetAccessor))
      return `passed to the setter ${label(parent)}`;
    return keyOfAccess(project, parent) === undefined ? "indexed by a key that isn't fixed" : undefined;
  }
  if (ts.isBinaryExpression(parent)) {
    const operator = parent.operatorToken.getText();
    return /^[=!]==?$/.test(operator) ? "compared by identity" : `an operand of "${operator}"`;
  }
  if (ts.isTemplateSpan(parent)) return "turned into a string";
  if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) return "spread";
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return "iterated over";
  return ts.isYieldExpression(parent) || ts.isAwaitExpression(parent) || ts.isThrowStatement(parent)
    ? `passed to "${parent.getFirstToken()?.getText()}"`
    : undefined;
}

/** For a construction whose use would have let it stay in the frame. */
export function whyReal(project: Project, node: TS.Node): string {
  const { ts } = project;
  if (!project.options.inline) return 'not inlined, under the option "inline": false';
  if (ts.isExpression(node) && isDirect(project, node)) return "needed by its own constructor";
  if (ts.isNewExpression(node) && !classConstructed(project, node)) return "of a class that isn't marked";
  if (isLiteral(project, node)) return "not kept in the frame";
  return enclosingFunction(ts, node)
    ? "made by a call that can't be inlined here, or is past the budget"
    : "made by code that only runs once";
}

/** The node with everything round it that only passes its value on. */
export function outermostValue({ ts }: Project, start: TS.Node): TS.Node {
  let node = wrapped(ts, start);
  for (;;) {
    const { parent } = node;
    const isBranch = ts.isConditionalExpression(parent) && parent.condition !== node;
    const isLast = isBinary(ts, parent, ts.SyntaxKind.CommaToken) && parent.right === node;
    if (!isBranch && !isLast && !isLogical(ts, parent)) return node;
    node = wrapped(ts, parent);
  }
}

function reasonToStore(project: Project, target: TS.Node): string | undefined {
  const { ts } = project;
  const name = ts.isIdentifier(target) ? declaredName(project, variableOf(project, target)) : undefined;
  const home = name && !ts.isPropertyDeclaration(name.parent) ? enclosingFunction(ts, name) : undefined;
  const isInBlock = name && ts.findAncestor(name, (node) => ts.isBlock(node) || ts.isIterationStatement(node, false));
  if (!name || (!home && !isInBlock) || enclosingFunction(ts, target) !== home)
    return ts.isBindingName(target) && !name ? undefined : `stored in ${label(target)}`;
  const isCaptured = referencesTo(project, name).some((reference) => enclosingFunction(ts, reference) !== home);
  if (isCaptured) return `captured by a closure, as ${label(name)}`;
  const handover = certainHandover(project, name);
  return handover && reasonAt(project, handover, []);
}
