// Finds the locals that are sure to become real objects. In the frame they would only make for longer code.
//
//   const body = new Body(mass);
//   body.id = next();
//   bodies.push(body);
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { containsOwn, unwrap } from "../syntax.js";
import { calleeOf } from "./callees.js";
import { isRewrittenCall } from "./sites.js";
import { referencesTo } from "./symbols.js";

/** The mention at which a `const` is passed to unknown code, if no path from its declaration misses that. */
export const certainHandover = fact((project, name: TS.Identifier): TS.Identifier | undefined => {
  const { ts } = project;
  const { parent: declaration } = name;
  if (!ts.isVariableDeclaration(declaration) || !(declaration.parent.flags & ts.NodeFlags.Const)) return undefined;
  const block = declaration.parent.parent.parent;
  if (!ts.isBlock(block)) return undefined;
  const mention = referencesTo(project, name).find(
    (each) => each.pos >= name.end && each.parent.parent.parent === block && isGivenAway(project, each),
  );
  const leaves = (node: TS.Node): boolean =>
    ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node);
  const between = block.statements.filter(({ pos, end }) => pos >= name.end && end <= (mention?.pos ?? 0));
  return between.some((statement) => containsOwn(ts, statement, leaves)) ? undefined : mention;
});

function isGivenAway(project: Project, argument: TS.Identifier): boolean {
  const { ts } = project;
  const call = argument.parent;
  if (!ts.isCallExpression(call) || !ts.isExpressionStatement(call.parent) || ts.isOptionalChain(call)) return false;
  const isSuper = unwrap(ts, call.expression).kind === ts.SyntaxKind.SuperKeyword;
  return !isSuper && !isRewrittenCall(project, call) && !calleeOf(project, call);
}
