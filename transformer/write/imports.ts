// Takes out the imports that were compiled away, and adds what generated code needs.
import type { ts as TS } from "ts-morph";
import { endOfLeadingImports, importsOf, isQuiet, isRuntime, loadedBy, usesAtRunTime } from "../link/modules.js";
import { INTERNAL } from "../link/runtime.js";
import type { Module } from "../lower/scope.js";
import { intrinsicNamed, intrinsicOf, isCompiledAway, isMarker } from "../model/intrinsics.js";
import { referencesTo, variableOf } from "../model/symbols.js";
import { addTo } from "../project.js";
import { hasModifier } from "../syntax.js";
import { type Code, holdsCopy, pieces, quoted } from "../text/code.js";

export function removeCompileTimeImports(module: Module): void {
  const { project, edits } = module;
  const { ts } = project;
  const isGone = (name: TS.Identifier): boolean => {
    const own = intrinsicNamed(project, variableOf(project, name));
    if (!own && !ts.isNamespaceImport(name.parent)) return false;
    const uses = referencesTo(project, name);
    if (own) return (isMarker(own) || isCompiledAway(own)) && !uses.some(({ parent }) => ts.isExportSpecifier(parent));
    const through = ({ parent }: TS.Node): boolean => {
      const member = ts.isPropertyAccessExpression(parent) ? intrinsicOf(project, parent) : undefined;
      return isMarker(member) || isCompiledAway(member);
    };
    return uses.length > 0 && uses.every(through);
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
      // Without it, the file would be a script to a tool that reads the output.
      const marksModule = (other: TS.Statement): boolean =>
        ts.isImportDeclaration(other) ||
        ts.isExportDeclaration(other) ||
        ts.isExportAssignment(other) ||
        hasModifier(ts, other, ts.SyntaxKind.ExportKeyword);
      const isOnlyOne = !edits.file.statements.some((other) => other !== node && marksModule(other));
      const types = kept.map((element) => element.getText().replace(/^type\s+/, ""));
      edits.replaceNode(
        node,
        types.length > 0
          ? `import type { ${types.join(", ")} } from ${quoted(specifier)};`
          : isOnlyOne
            ? "export {};"
            : "",
      );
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
  const start = file.statements[firstCode - 1]?.end ?? /^#!.*/.exec(file.text)?.[0].length ?? 0;
  const written = importsOf(project, file);
  const leading = endOfLeadingImports(project, file) || start;
  const top = Math.min(written[0]?.node.getStart() ?? start, leading);
  // Rendering is what asks for the imports, so the text is first cut wherever one may go.
  const cuts = [...new Set([leading, ...written.map(({ node }) => Math.max(node.end, leading))])];
  const head = edits.render(0, top);
  const sections = cuts.map((cut, index) => edits.render(cuts[index - 1] ?? top, cut));
  const tail = edits.render(cuts.at(-1) ?? leading);
  const bindings = new Map<string, string[]>();
  for (const { specifier, binding } of linker.imports) addTo(bindings, specifier, binding);
  // The runtime goes first, since it defines `Symbol.dispose` where the engine doesn't.
  // The rest follow the user's, so that those load in the same order, but come before any code that could need them.
  const positionOf = (specifier: string): number | "top" =>
    leading > top && specifier === INTERNAL ? "top" : Math.max(leading, linker.precederOf(specifier)?.node.end ?? 0);
  const added = new Map<number | "top", string[]>();
  for (const [specifier, names] of bindings)
    addTo(added, positionOf(specifier), `import { ${names.join(", ")} } from ${quoted(specifier)};`);
  const linesAt = (position: number | "top"): string[] => added.get(position) ?? [];
  return [
    head,
    linesAt("top").map((line) => `${line}\n`),
    cuts.map((cut, index) => {
      const lines = linesAt(cut).map((line) => `\n${line}`);
      return [sections[index] ?? "", lines, cut === 0 && lines.length > 0 ? "\n" : ""];
    }),
    tail,
    linker.helpers.map((helper) => ["\n", helper, "\n"]),
  ];
}

/** An import that the compiler would drop, now that its names are gone, must still load its module in its turn. */
export function keepModulesLoading({ project, edits }: Module): (code: Code) => void {
  const { ts } = project;
  const imports = loadedBy(project, edits.file)
    .filter(({ file, names }) => names.length > 0 && !(file && (isRuntime(project, file) || isQuiet(project, file))))
    .map(({ node, names, specifier }) => {
      const attributes = node.attributes ? ` ${node.attributes.getText()}` : "";
      return { node, names, keeper: `import ${quoted(specifier)}${attributes};` };
    });
  const required = edits.file.statements
    .filter(ts.isImportEqualsDeclaration)
    .filter(({ moduleReference }) => ts.isExternalModuleReference(moduleReference))
    .map((node) => ({ node, names: [node.name], keeper: `void ${node.name.text};` }));
  const extras = [...imports, ...required].map((each) => ({ ...each, extra: [] as string[] }));
  for (const { node, extra } of extras) edits.wrap(node, (original) => [original, extra]);
  return (code) => {
    const kept = extras.length > 0 ? pieces(code) : [];
    for (const { node, names, keeper, extra } of extras) {
      const uses = names.flatMap((name) => usesAtRunTime(project, name));
      if (uses.length > 0 && !uses.some((use) => kept.some((piece) => holdsCopy(piece, use))))
        extra.push(`${node.getText().endsWith(";") ? "" : ";"} ${keeper}`);
    }
  };
}
