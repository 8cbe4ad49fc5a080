// Lowers `new`, as a frame value where the class is marked and its constructor can be inlined.
import type { ts as TS } from "ts-morph";
import { primary, UNDEFINED } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { classConstructed, isPath } from "../model/callees.js";
import { classInfo, constructionCode, effectiveConstructor } from "../model/classes.js";
import { isDirect } from "../model/direct.js";
import { isInlinableClass } from "../model/inlinable.js";
import { classLayout, hasEmbedded } from "../model/layouts.js";
import { constructInFrame } from "./constructors.js";
import { frameVariable } from "./copies.js";
import { affords, attempt } from "./inline.js";
import { lowerArguments } from "./inputs.js";
import { hintOf, inOrder, operandFor } from "./operands.js";
import { construct } from "./plain-calls.js";
import { record, type Scope, type Want } from "./scope.js";
import { takesFrameValue } from "./tracking.js";
import { verbatim } from "./verbatim.js";

export function inlinesClass(scope: Scope, node: TS.NewExpression, built: TS.ClassLikeDeclaration): boolean {
  const { project } = scope;
  if (!project.options.inline || node.arguments?.some(project.ts.isSpreadElement) || isDirect(project, node))
    return false;
  return isInlinableClass(project, built) && affords(scope, node, constructionCode(project, built));
}

/** Evaluates the arguments. `framed` is the frame value, unless the constructor needs something out of reach. */
export function tryConstruct(
  scope: Scope,
  node: TS.NewExpression,
  built: TS.ClassLikeDeclaration,
  hint: string,
): { framed: Expr | undefined; args: Expr[] } {
  const target = frameVariable(hint);
  const args = lowerArguments(scope, node, effectiveConstructor(classInfo(scope.project, built)), target);
  const framed = attempt(scope, () => constructInFrame(scope, node, built, args, target));
  if (framed) record(scope, node, "framed");
  return { framed, args };
}

export function lowerNew(scope: Scope, node: TS.NewExpression, want: Want): Expr {
  const { project } = scope;
  const built = classConstructed(project, node);
  const layout = built && classLayout(project, built);
  const copiesArguments = layout && hasEmbedded(layout) && takesFrameValue(scope, node, { receiver: undefined });
  if (built && (want.frame || copiesArguments) && inlinesClass(scope, node, built)) {
    const { framed, args } = tryConstruct(scope, node, built, want.hint ?? hintOf(scope, node));
    return framed ?? construct(node, verbatim(scope, node.expression), args);
  }
  const operands = [node.expression, ...(node.arguments ?? [])].map((each) => operandFor(scope, each));
  const [callee = UNDEFINED, ...args] = inOrder(scope, operands);
  return construct(node, isPath(project, node.expression) ? callee : primary("none", "(", callee, ")"), args);
}
