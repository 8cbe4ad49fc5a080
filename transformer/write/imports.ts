// Takes out the imports that were compiled away, and adds what generated code needs.
import type { ts as TS } from "ts-morph";
import { importsOf, isQuiet, isRuntime } from "../link/modules.js";
import type { Module } from "../lower/scope.js";
import { intrinsicNamed, intrinsicOf, isCompiledAway, isMarker } from "../model/intrinsics.js";
import { referencesTo, variableOf } from "../model/symbols.js";
import { type Code, quoted } from "../text/code.js";

export function removeCompileTimeImports(module: Module): void {
  const { project, edits } = module;
  const { ts } = project;
  const isGone = (name: TS.Identifier): boolean => {
    const uses = referencesTo(project, name);
    const own = intrinsicNamed(project, variableOf(project, name));
    if (own) return (isMarker(own) || isCompiledAway(own)) && !uses.some(({ parent }) => ts.isExportSpecifier(parent));
    const through = ({ parent }: TS.Node): boolean => {
      const member = ts.isPropertyAccessExpression(parent) ? intrinsicOf(project, parent) : undefined;
      return isMarker(member) || isCompiledAway(member);
    };
    return ts.isNamespaceImport(name.parent) && uses.length > 0 && uses.every(through);
  };
  for (const { node, names, file, specifier } of importsOf(project, edits.file)) {
    const gone = names.filter(isGone);
    const bindings = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : undefined;
    if (gone.length === 0 || !bindings) continue;
    const kept = ts.isNamedImports(bindings) ? bindings.elements.filter(({ name }) => !gone.includes(name)) : [];
    if (gone.length < names.length)
      edits.replaceNode(bindings, `{ ${kept.map((element) => element.getText()).join(", ")} }`);
    else if (file && !isQuiet(project, file)) edits.replaceNode(node, `import ${quoted(specifier)};`);
    else {
      const types = kept.map((element) => element.getText().replace(/^type\s+/, ""));
      edits.replaceNode(node, types.length > 0 ? `import type { ${types.join(", ")} } from ${quoted(specifier)};` : "");
    }
  }
}

/** The whole file, once its edits have said what it needs. */
export function withImportsAndHelpers({ project, edits, linker }: Module): Code {
  const { ts } = project;
  const { file } = edits;
  const firstCode = file.statements.findIndex(
    (node) => !ts.isExpressionStatement(node) || !ts.isStringLiteral(node.expression),
  );
  // After the last import, so that the modules that the user wrote load in the same order.
  const anchor = importsOf(project, file).at(-1)?.node ?? file.statements[firstCode - 1];
  const split = anchor?.end ?? /^#!.*/.exec(file.text)?.[0].length ?? 0;
  const [head, tail] = [edits.render(0, split), edits.render(split)];
  const added = linker.imports.map((line) => `\n${line}`);
  return [
    head,
    added,
    split === 0 && added.length > 0 ? "\n" : "",
    tail,
    linker.helpers.map((helper) => ["\n", helper, "\n"]),
  ];
}

/** An import that the compiler would drop, now that its names are gone, must still load its module in its turn. */
export function keepModulesLoading({ project, edits, linker }: Module): () => void {
  const imports = importsOf(project, edits.file).filter(
    ({ file, names }) => names.length > 0 && !(file && (isRuntime(project, file) || isQuiet(project, file))),
  );
  const extras = new Map(imports.map((each): [typeof each, string[]] => [each, []]));
  for (const [{ node }, extra] of extras) edits.wrap(node, (original) => [original, extra]);
  return () => {
    for (const [each, extra] of extras)
      if (linker.bypassed.has(each))
        extra.push(`${each.node.getText().endsWith(";") ? "" : ";"} import ${quoted(each.specifier)};`);
  };
}
