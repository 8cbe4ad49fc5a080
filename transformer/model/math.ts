// Recognises the members of `Math`, also under the names that modules give them: `const { sin, cos } = Math`.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { contains, isVariableName, writerOf } from "../syntax.js";
import { isBuiltIn, isMath } from "./constants.js";
import { symbolOf, typeAt } from "./symbols.js";

/** The built-in member that an expression names. */
export const mathMember = fact((project, node: TS.Expression): string | undefined => {
  if (!project.ts.isIdentifier(node)) return memberRead(project, node);
  const declaration = symbolOf(project, node)?.valueDeclaration;
  const key = takenFromMath(project, declaration);
  return key && declaration && !mayPatchMath(project, declaration.getSourceFile()) ? key : undefined;
});

/** The member that a constant was given. */
export function takenFromMath(project: Project, node: TS.Declaration | undefined): string | undefined {
  const { ts } = project;
  if (!node || !(ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const)) return undefined;
  if (ts.isVariableDeclaration(node)) return node.initializer && memberRead(project, node.initializer);
  if (!ts.isBindingElement(node) || node.initializer || node.dotDotDotToken) return undefined;
  const { parent: holder } = node.parent;
  const value = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
  return value && builtInKey(project, value, node.propertyName ?? node.name);
}

const memberRead = (project: Project, node: TS.Expression): string | undefined =>
  project.ts.isPropertyAccessExpression(node) ? builtInKey(project, node.expression, node.name) : undefined;

function builtInKey(project: Project, holder: TS.Expression, name: TS.Node): string | undefined {
  if (!isMath(project, holder) || !project.ts.isIdentifier(name)) return undefined;
  const isOwn = !(name.text in Object.prototype);
  return isOwn && isBuiltIn(project, typeAt(project, holder).getProperty(name.text)) ? name.text : undefined;
}

/** A file that replaces a member often keeps the original under a name of its own. */
const mayPatchMath = fact(({ ts }, file: TS.SourceFile): boolean =>
  contains(file, (node) => {
    if (!isVariableName(ts, node) || node.text !== "Math") return false;
    const { parent } = node;
    if (ts.isVariableDeclaration(parent)) return !ts.isObjectBindingPattern(parent.name);
    return !ts.isPropertyAccessExpression(parent) || writerOf(ts, parent) !== undefined;
  }),
);
