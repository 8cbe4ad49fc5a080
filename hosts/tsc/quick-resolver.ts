// To find const enums and unused imports, an emit without a check types the object of every property access.
// That is most of a check. Only the names of const enums' members and of imports can matter, so the rest are skipped.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { walk } from "../../transformer/syntax.js";
import { internalChecker } from "../internals.js";

export function skipNeedlessTyping(ts: Compiler, program: TS.Program): void {
  const resolver = internalChecker(program.getTypeChecker()).getEmitResolver(undefined, undefined, true);
  const { getConstantValue, markLinkedReferences } = resolver;
  const members = constEnumMembers(ts, program);
  const mayBeMember = (key: TS.Node): boolean =>
    (ts.isIdentifier(key) || ts.isStringLiteralLike(key)) && members.has(key.text);
  resolver.getConstantValue = (node) => {
    if (ts.isPropertyAccessExpression(node) && !mayBeMember(node.name)) return undefined;
    if (ts.isElementAccessExpression(node) && !mayBeMember(node.argumentExpression)) return undefined;
    return getConstantValue(node);
  };

  let current: { file: TS.SourceFile; imports: ReadonlySet<string> } | undefined;
  resolver.markLinkedReferences = (node) => {
    const name = ts.isPropertyAccessExpression(node) ? node.expression : node;
    if (ts.isIdentifier(name)) {
      const file = name.getSourceFile();
      if (current?.file !== file) current = { file, imports: importedNames(ts, file) };
      if (!current.imports.has(name.text)) return;
    }
    markLinkedReferences(node);
  };
}

function constEnumMembers(ts: Compiler, program: TS.Program): Set<string> {
  const names = new Set<string>();
  for (const file of program.getSourceFiles()) {
    if (program.isSourceFileDefaultLibrary(file) || !file.text.includes("enum")) continue;
    walk(file, (node) => {
      if (!ts.isEnumMember(node)) return;
      const name = ts.isComputedPropertyName(node.name) ? node.name.expression : node.name;
      if (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) names.add(name.text);
    });
  }
  return names;
}

function importedNames(ts: Compiler, file: TS.SourceFile): Set<string> {
  const names = new Set<string>();
  walk(file, (node) => {
    const isImport =
      ts.isImportSpecifier(node) ||
      ts.isImportClause(node) ||
      ts.isNamespaceImport(node) ||
      ts.isImportEqualsDeclaration(node);
    if (isImport && node.name) names.add(node.name.text);
    return !ts.isFunctionLike(node) && !ts.isClassLike(node);
  });
  return names;
}
