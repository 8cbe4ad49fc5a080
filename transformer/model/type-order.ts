// The checker works out a type by recursion, and remembers it. Asked first about the end of a long chain of calls or
// locals, it would overflow the stack on code that it copes with when it reads from the top.
import type { ts as TS } from "ts-morph";
import { fact } from "../project.js";
import { isAccess, unwrap, walk } from "../syntax.js";

/** Shorter chains are left to the recursion. */
const LONG = 32;

/** Has the checker type a file's long chains from their start. */
export const typeLongChains = fact(({ ts, checker }, file: TS.SourceFile): void => {
  const seen = new Set<TS.Node>();
  walk(file, (node) => {
    if (ts.isVariableStatement(node) && ts.isBlock(node.parent) && node.parent.statements.length > LONG)
      for (const { name } of node.declarationList.declarations) checker.getTypeAtLocation(name);
    // Each link has two parentheses at least.
    if (node.end - node.pos <= 2 * LONG) return false;
    if (!ts.isCallExpression(node) || seen.has(node)) return true;
    const calls: TS.Node[] = [];
    for (let link: TS.Expression = node; ts.isCallExpression(link) || isAccess(ts, link);) {
      if (ts.isCallExpression(link)) calls.push(link);
      seen.add(link);
      link = unwrap(ts, link.expression);
    }
    if (calls.length > LONG) for (const call of calls.reverse()) checker.getTypeAtLocation(call);
    return true;
  });
});
