// Takes out the imports that were compiled away, and adds what generated code needs.
import type { ts as TS } from "ts-morph";
import { endOfLeadingImports, importsOf, isQuiet, isRuntime, loadedBy } from "../link/modules.js";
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
  const [first, last] = [written[0]?.node.getStart() ?? start, written.at(-1)?.node.end ?? start];
  const leading = endOfLeadingImports(project, file) || Math.min(start, first);
  const top = Math.min(first, leading);
  const [head, middle, rest, tail] = [
    edits.render(0, top),
    edits.render(top, leading),
    edits.render(leading, last),
    edits.render(last),
  ];
  const bindings = new Map<string, string[]>();
  for (const { specifier, binding } of linker.imports) addTo(bindings, specifier, binding);
  const lines = (isWanted: (specifier: string) => boolean): string[] =>
    [...bindings]
      .filter(([specifier]) => isWanted(specifier))
      .map(([specifier, names]) => `import { ${names.join(", ")} } from ${quoted(specifier)};`);
  // The runtime goes first, since it defines `Symbol.dispose` where the engine doesn't.
  // The rest go after the user's, so that those load in the same order, but before any code that could need them.
  const isEarly = (specifier: string): boolean => leading > top && specifier === INTERNAL;
  const isLate = (specifier: string): boolean =>
    (written.find((each) => each.specifier === specifier)?.node.end ?? 0) > leading;
  const added = lines((specifier) => !isEarly(specifier) && !isLate(specifier)).map((line) => `\n${line}`);
  return [
    head,
    lines(isEarly).map((line) => `${line}\n`),
    middle,
    added,
    leading === 0 && added.length > 0 ? "\n" : "",
    rest,
    lines(isLate).map((line) => `\n${line}`),
    tail,
    linker.helpers.map((helper) => ["\n", helper, "\n"]),
  ];
}

/** An import that the compiler would drop, now that its names are gone, must still load its module in its turn. */
export function keepModulesLoading({ project, edits }: Module): (code: Code) => void {
  const imports = loadedBy(project, edits.file).filter(
    ({ file, names }) => names.length > 0 && !(file && (isRuntime(project, file) || isQuiet(project, file))),
  );
  const extras = new Map(imports.map((each): [typeof each, string[]] => [each, []]));
  for (const [{ node }, extra] of extras) edits.wrap(node, (original) => [original, extra]);
  return (code) => {
    const kept = extras.size > 0 ? pieces(code) : [];
    for (const [{ node, names, specifier }, extra] of extras) {
      const uses = names.flatMap((name) => referencesTo(project, name));
      if (uses.length > 0 && !uses.some((use) => kept.some((piece) => holdsCopy(piece, use))))
        extra.push(`${node.getText().endsWith(";") ? "" : ";"} import ${quoted(specifier)};`);
    }
  };
}
