// Decides what becomes of a call: it is inlined, goes to an init half, borrows spare objects, or stays as it is.
import type { ts as TS } from "ts-morph";
import { stable } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { type Callee, calleeOf } from "../model/callees.js";
import { getsNewValue, isAsyncConstruction, resultLayout } from "../model/constructions.js";
import { isDirect } from "../model/direct.js";
import { BUDGET, isInlinable, sizeOf } from "../model/inlinable.js";
import { holderMade, intrinsicCalled, isCompiledAway } from "../model/intrinsics.js";
import { isNumber } from "../model/layouts.js";
import { isMarkedClass } from "../model/marks.js";
import { partsMerged } from "../model/merges.js";
import { mayHaveOtherReceiver } from "../model/stale-types.js";
import { symbolOf, typeAt } from "../model/symbols.js";
import { type Access, isSuperCall, writerOf } from "../syntax.js";
import { lowerHolder } from "./boxes.js";
import { affords, attempt, inlineFunction } from "./inline.js";
import { type Inputs, lowerInputs } from "./inputs.js";
import { lowerIntrinsic } from "./intrinsics.js";
import { callForFrame, callWithLoans } from "./loans.js";
import { lowerMerge } from "./merges.js";
import { hintOf } from "./operands.js";
import { calleeText, invoke, methodOf, plainCall } from "./plain-calls.js";
import { mayBeInFrame, type Scope, siteOf, type Want } from "./scope.js";
import { takesFrameValue, yields } from "./tracking.js";

export function lowerCall(scope: Scope, node: TS.CallExpression, want: Want): Expr {
  const { project } = scope;
  if (scope.onSuper && isSuperCall(project.ts, node)) {
    scope.onSuper(node);
    return scope.self ?? stable("this");
  }
  const intrinsic = intrinsicCalled(project, node);
  if (isCompiledAway(intrinsic)) return lowerIntrinsic(scope, node, intrinsic, want);
  if (holderMade(project, node)) return lowerHolder(scope, node);
  const parts = partsMerged(project, node);
  if (parts.length > 0) return lowerMerge(scope, node, parts);
  const callee = knownCallee(scope, node);
  if (!callee || !project.options.inline) return plainCall(scope, node);

  const hasLayout = callee.marked !== undefined && resultLayout(project, callee.node) !== undefined;
  const buildsInFrame =
    want.frame === true && hasLayout && !isDirect(project, node) && !isAsyncConstruction(project, node);
  const takesFrame = takesFrameValue(scope, node, callee);
  const isWorthIt = buildsInFrame || takesFrame || isCheapHelper(scope, node, callee);
  const inlines =
    isWorthIt &&
    !(callee.marked && isDirect(project, node)) &&
    isInlinable(project, callee.node) &&
    affords(scope, node, [callee.node]);
  if (!inlines && !buildsInFrame && !takesFrame) return plainCall(scope, node);

  const inputs = lowerInputs(scope, node, callee);
  const named = { ...want, hint: want.hint ?? hintOf(scope, node) };
  const inlined = inlines ? tryInline(scope, node, callee, inputs, named) : undefined;
  if (inlined) return inlined;
  const framed = buildsInFrame ? callForFrame(scope, node, callee, inputs, named.hint) : undefined;
  return (
    framed ??
    callWithLoans(scope, node, callee, inputs, false, ({ self, args }) =>
      invoke(node, calleeText(scope, node, self), args),
    )
  );
}

/** Only a call whose inputs can be given to a body as they are. */
export function knownCallee(scope: Scope, node: TS.CallExpression): Callee | undefined {
  const { ts } = scope.project;
  const callee = calleeOf(scope.project, node);
  const isPlain =
    !node.questionDotToken &&
    !node.arguments.some(ts.isSpreadElement) &&
    callee?.receiver?.kind !== ts.SyntaxKind.SuperKeyword;
  return isPlain && callee && !mayHaveOtherReceiver(scope.project, callee) ? callee : undefined;
}

/** Worth inlining though it saves no object: a call would box its number, or its name is out of reach. */
function isCheapHelper(scope: Scope, node: TS.Expression, { node: fn, receiver }: Callee): boolean {
  const { project } = scope;
  const { ts } = project;
  if (!receiver && scope.parent && ts.isCallExpression(node)) {
    const symbol = symbolOf(project, node.expression);
    if (symbol && !scope.unit.module.linker.nameInScope(symbol, siteOf(scope, node))) return true;
  }
  if (scope.parent && fn.name && ts.isPrivateIdentifier(fn.name)) return true;
  if (sizeOf(project, fn) > BUDGET.smallCallee || !isNumber(project, typeAt(project, node))) return false;
  const isValue = (parameter: TS.Node): boolean =>
    isMarkedClass(project, typeAt(project, parameter).getSymbol()?.valueDeclaration ?? parameter);
  return isMarkedClass(project, fn.parent) || fn.parameters.some(isValue);
}

export function tryInline(
  scope: Scope,
  node: TS.CallExpression | Access,
  callee: Callee,
  { self, args }: Inputs,
  want: Want,
): Expr | undefined {
  const result = attempt(scope, () => inlineFunction(scope, node, callee.node, self, args, want));
  if (!result) return undefined;
  scope.outcomes.set(node, "inlined");
  // Saving a call alone is no reason to rewrite a function.
  if (want.frame || [self, ...args].some((input) => input && mayBeInFrame(input))) scope.unit.isChanged = true;
  return result;
}

export function lowerGetter(scope: Scope, node: Access, getter: Callee, want: Want): Expr | undefined {
  const { project } = scope;
  const isRead = !writerOf(project.ts, node) && node.expression.kind !== project.ts.SyntaxKind.SuperKeyword;
  const isWorthIt =
    yields(scope, node.expression) || (want.frame && getsNewValue(project, node)) || isCheapHelper(scope, node, getter);
  if (!project.options.inline || !isRead || !isWorthIt || mayHaveOtherReceiver(project, getter)) return undefined;
  const inlines = isInlinable(project, getter.node) && affords(scope, node, [getter.node]);
  const inputs = lowerInputs(scope, node, getter);
  const inlined = inlines
    ? tryInline(scope, node, getter, inputs, { ...want, hint: want.hint ?? hintOf(scope, node) })
    : undefined;
  return inlined ?? callWithLoans(scope, node, getter, inputs, false, ({ self }) => methodOf(scope, node, self));
}
