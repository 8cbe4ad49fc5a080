// What a file shares with those that don't import it.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { mayBeGlobal } from "../../transformer/model/reach.js";
import { isJavaScript, walk } from "../../transformer/syntax.js";

interface AugmentingFile extends TS.SourceFile {
  /** The name in each `declare global` and `declare module`. */
  readonly moduleAugmentations?: readonly TS.Node[];
}

/** The compiler only knows once it has bound the file. */
const COMMON_JS = /\brequire\s*\(|\bexports\s*[.=[]/;

export function isGlobal(ts: Compiler, file: TS.SourceFile): boolean {
  if (file.fileName.endsWith(".json") || !mayBeGlobal(ts, file)) return false;
  return ts.isExternalModule(file) || !isJavaScript(file) || !COMMON_JS.test(file.text);
}

/** The names by which other files get at a global file's declarations. Nothing if they may do without one. */
export function namesShared(ts: Compiler, file: AugmentingFile): string[] | undefined {
  const roots = ts.isExternalModule(file)
    ? [
        ...file.statements
          .filter(ts.isModuleDeclaration)
          .flatMap(({ name, body }) => (body && file.moduleAugmentations?.includes(name) ? [body] : [])),
        ...file.statements.filter(ts.isNamespaceExportDeclaration),
      ]
    : [file];
  const names: string[] = [];
  let isNamed = true;
  const note = (node: TS.Node): boolean => {
    if (ts.isTypeParameterDeclaration(node)) return false;
    const { name } = node as TS.NamedDeclaration;
    // An interface adds to any other of its name, so what it holds can be reached through that one.
    const isMerged = ts.isInterfaceDeclaration(node) || ts.isModuleDeclaration(node) || ts.isModuleBlock(node);
    const isList = ts.isSourceFile(node) || ts.isVariableStatement(node) || ts.isVariableDeclarationList(node);
    if (name && "text" in name) names.push(name.text);
    else if (name || ts.isTypeElement(node) || ts.isHeritageClause(node)) isNamed = false;
    else if (ts.isExportDeclaration(node) || ts.isExportAssignment(node)) isNamed = false;
    return isMerged || isList;
  };
  for (const root of roots) walk(root, note);
  return isNamed ? names : undefined;
}
