// On Node 20, a literal that starts with a spread and adds a key gives each object a hidden class of its own. Placing
// over such objects is a hundred times slower, and boxes fractions. An empty spread in front avoids that.
//
//   return { ...DEFAULTS, x };   ->   return { ...null, ...DEFAULTS, x };
import type { Module } from "../lower/scope.js";
import { keysGiven, keysSpread, plansIn } from "../model/literals.js";

export function shareHiddenClasses({ project, edits }: Module): void {
  const { ts } = project;
  for (const node of plansIn(project, edits.file).keys()) {
    if (!ts.isObjectLiteralExpression(node)) continue;
    const [first] = node.properties;
    if (!first || !ts.isSpreadAssignment(first) || node.properties.length < 2) continue;
    const { keys, isOpen } = keysGiven(project, node);
    if (isOpen || keys.size > keysSpread(project, first).length)
      edits.replace(node.getStart(), node.getStart() + 1, "{ ...null,");
  }
}
