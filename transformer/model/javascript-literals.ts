// JavaScript may add keys to a literal at any time, so its type doesn't list them all.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { enclosingFunction, isJavaScript, writerOf } from "../syntax.js";
import { isObjectAssign } from "./constants.js";
import { referencesTo } from "./symbols.js";

/** Whether this declaration of a type is such a literal. One that starts empty is declared by its variable. */
export function isJavaScriptLiteral(project: Project, node: TS.Node): boolean {
  const { ts } = project;
  if (!isJavaScript(node)) return false;
  if (!ts.isVariableDeclaration(node)) return ts.isObjectLiteralExpression(node);
  const { name, initializer } = node;
  if (!initializer || !ts.isObjectLiteralExpression(initializer) || !ts.isIdentifier(name)) return false;
  const addsKeys = ({ parent }: TS.Node): boolean =>
    ts.isElementAccessExpression(parent)
      ? writerOf(ts, parent) !== undefined
      : ts.isCallExpression(parent) && isObjectAssign(project, parent);
  // At the top of a module it is usually a table of settings, which is filled in by name.
  return enclosingFunction(ts, node) !== undefined || referencesTo(project, name).some(addsKeys);
}
