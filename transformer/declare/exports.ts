// Exports a function's halves wherever the function itself is exported by name.
//
//   export { lighten as tint } from "./colour.js";
//   export { lightenUninit as tintUninit, lightenInit as tintInit } from "./colour.js";
import type { ts as TS } from "ts-morph";
import { importsOf } from "../link/modules.js";
import { functionOfSymbol } from "../model/callees.js";
import { isCommonScript } from "../model/commonjs.js";
import { markedFunction, type MarkedFunction, markedFunctionsIn } from "../model/marks.js";
import { INIT, UNINIT } from "../model/names.js";
import { resolveAlias, variableOf } from "../model/symbols.js";
import type { Project } from "../project.js";
import { hasModifier, isInternal } from "../syntax.js";
import type { Insertion } from "../text/insertions.js";

export function exportedHalves(project: Project, file: TS.SourceFile): Insertion[] {
  const { ts, checker } = project;
  if (!file.statements.some((node) => ts.isExportDeclaration(node) || ts.isExportAssignment(node))) return [];
  const module = checker.getSymbolAtLocation(file);
  const taken = new Set<string>(module?.exports?.keys() as Iterable<string> | undefined);
  const insertions: Insertion[] = [];

  function add(statement: TS.Statement, local: TS.Identifier, exported: string, from: TS.Expression | undefined): void {
    const symbol = from ? checker.getSymbolAtLocation(local) : variableOf(project, local);
    const marked = withHalves(project, symbol);
    if (!symbol || !marked || marked.node.getSourceFile().fileName.match(/\.d\.[cm]?ts$/)) return;
    const binding = from
      ? undefined
      : symbol.declarations?.find((node) => ts.isImportSpecifier(node) || ts.isImportClause(node));
    const specifier = from ?? ts.findAncestor(binding, ts.isImportDeclaration)?.moduleSpecifier;
    const imported = !binding
      ? local.text
      : ts.isImportSpecifier(binding)
        ? (binding.propertyName ?? binding.name).text
        : "default";
    // A default export has no name for its halves to take after, so they keep those that they were declared with.
    const [source, target] = [imported, exported].map((name) => (name === "default" ? marked.name : name));
    const isExportedAlready =
      !specifier && source === target && hasModifier(ts, marked.holder, ts.SyntaxKind.ExportKeyword);
    const suffixes = [UNINIT, INIT].filter((suffix) => !taken.has(`${target}${suffix}`));
    if (isExportedAlready || suffixes.length === 0) return;
    for (const suffix of suffixes) taken.add(`${target}${suffix}`);
    const names = suffixes.map((suffix) =>
      source === target ? `${source}${suffix}` : `${source}${suffix} as ${target}${suffix}`,
    );
    insertions.push(exportAfter(project, statement, names, specifier));
  }

  for (const statement of file.statements) {
    if (ts.isExportAssignment(statement) && !statement.isExportEquals && ts.isIdentifier(statement.expression)) {
      add(statement, statement.expression, "default", undefined);
    }
    if (
      !ts.isExportDeclaration(statement) ||
      statement.isTypeOnly ||
      !statement.exportClause ||
      !ts.isNamedExports(statement.exportClause)
    )
      continue;
    for (const { name, propertyName = name, isTypeOnly } of statement.exportClause.elements) {
      if (!isTypeOnly && ts.isIdentifier(name) && ts.isIdentifier(propertyName))
        add(statement, propertyName, name.text, statement.moduleSpecifier);
    }
  }
  return [...insertions, ...settledClashes(project, file, taken)];
}

/** The marked function that a symbol stands for. `module.exports` is only given what the user wrote, and no halves. */
function withHalves(project: Project, symbol: TS.Symbol | undefined): MarkedFunction | undefined {
  const fn = symbol && functionOfSymbol(project, resolveAlias(project, symbol));
  return fn && !isCommonScript(project, fn.getSourceFile()) ? markedFunction(project, fn) : undefined;
}

function exportAfter(
  { ts }: Project,
  statement: TS.Statement,
  names: readonly string[],
  from: TS.Expression | undefined,
): Insertion {
  const close = statement.getText().endsWith(";") ? "" : ";";
  const start = isInternal(ts, statement) ? "\n/** @internal */" : "";
  return {
    pos: statement.end,
    text: `${close}${start} export { ${names.join(", ")} }${from ? ` from ${from.getText()}` : ""};`,
  };
}

/** `export *` leaves a default export out, but not its halves. They may then meet those of a namesake. */
function settledClashes(project: Project, file: TS.SourceFile, taken: ReadonlySet<string>): Insertion[] {
  const { ts } = project;
  const stars = importsOf(project, file).flatMap(({ node, module }) =>
    ts.isExportDeclaration(node) && !node.exportClause && !node.isTypeOnly ? [{ node, module }] : [],
  );
  const markedIn = (module: TS.Symbol | undefined, name: string): MarkedFunction | undefined =>
    withHalves(project, module && project.checker.tryGetMemberInModuleExports(name, module));
  const isExported = ({ holder }: MarkedFunction): boolean => hasModifier(ts, holder, ts.SyntaxKind.ExportKeyword);
  const ownNames = markedFunctionsIn(project, file)
    .filter(isExported)
    .map(({ name }) => name);
  const defaults = stars.length > 1 ? stars.map(({ module }) => markedIn(module, "default")?.name) : [];
  return [...new Set(defaults)].flatMap((name) => {
    if (name === undefined || taken.has(name + INIT) || ownNames.includes(name)) return [];
    const named = stars.filter(({ module }) => markedIn(module, name));
    const [winner, rival] = new Set([...named, ...stars.filter((_, index) => defaults[index] === name)]);
    return winner && rival
      ? [exportAfter(project, winner.node, [name + UNINIT, name + INIT], winner.node.moduleSpecifier)]
      : [];
  });
}
