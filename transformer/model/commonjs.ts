// The exports of a CommonJS script are properties of an object, which its users can assign to.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../api.js";
import { fact, type Project } from "../project.js";
import { type Access, hasModifier, isAccess, isJavaScript, walk, writerOf } from "../syntax.js";
import { symbolOf, variableOf } from "./symbols.js";

/** JavaScript that exports through `module.exports`. The compiler may count it as a module all the same. */
export const isCommonScript = fact(({ ts }, file: TS.SourceFile): boolean => {
  const exportsAny = (node: TS.Statement): boolean =>
    ts.isExportDeclaration(node) || ts.isExportAssignment(node) || hasModifier(ts, node, ts.SyntaxKind.ExportKeyword);
  return isJavaScript(file) && !file.statements.some(exportsAny);
});

const keysAssignedIn = fact(({ ts }, file: TS.SourceFile): ReadonlySet<string> => {
  const keys = new Set<string>();
  walk(file, (node) => {
    if (isAccess(ts, node) && writerOf(ts, node)) keys.add(keyText(ts, node));
  });
  return keys;
});

/** `keyOfAccess` would fold a constant key, and folding asks which keys are assigned. */
const keyText = (ts: Compiler, access: Access): string =>
  ts.isPropertyAccessExpression(access) ? access.name.text : access.argumentExpression.getText().slice(1, -1);

/** What `require` gives is an object, and the file that reads a constant from it may also assign to that. */
export function isPatchedExport(project: Project, node: Access | TS.Identifier): boolean {
  const { ts } = project;
  const home = symbolOf(project, node)?.valueDeclaration?.getSourceFile();
  if (!home || !isCommonScript(project, home)) return false;
  const assigned = keysAssignedIn(project, node.getSourceFile());
  if (isAccess(ts, node)) return assigned.has(keyText(ts, node));
  const [taken] = variableOf(project, node)?.declarations ?? [];
  return !!taken && ts.isBindingElement(taken) && assigned.has((taken.propertyName ?? taken.name).getText());
}
