// What files import, and whether loading one earlier or later could be noticed.
import type { ts as TS } from "ts-morph";
import { constantOf } from "../model/constants.js";
import { intrinsicNamed, intrinsicOf } from "../model/intrinsics.js";
import type { MarkedFunction } from "../model/marks.js";
import { INIT } from "../model/names.js";
import { referencesTo, resolveAlias, symbolOf, variableOf } from "../model/symbols.js";
import { type Fact, fact, gathered, type Project } from "../project.js";
import { boundNames, containsOwn, isAccess, isAmbient } from "../syntax.js";
import { actsOutside, onlyDeclares } from "./declarations.js";

export interface Import {
  readonly node: TS.ImportDeclaration | TS.ExportDeclaration;
  readonly specifier: string;
  readonly module: TS.Symbol | undefined;
  readonly file: TS.SourceFile | undefined;
  /** The names that it binds as values. */
  readonly names: readonly TS.Identifier[];
}

export const importsOf = fact(({ ts, checker }, file: TS.SourceFile): Import[] =>
  file.statements.flatMap((node) => {
    if (!ts.isImportDeclaration(node) && !ts.isExportDeclaration(node)) return [];
    if (!node.moduleSpecifier || !ts.isStringLiteral(node.moduleSpecifier)) return [];
    const module = checker.getSymbolAtLocation(node.moduleSpecifier);
    const clause = ts.isImportDeclaration(node) && !node.importClause?.isTypeOnly ? node.importClause : undefined;
    const bindings = clause?.namedBindings;
    const named = !bindings
      ? []
      : ts.isNamespaceImport(bindings)
        ? [bindings]
        : bindings.elements.filter((each) => !each.isTypeOnly);
    const names = [clause?.name, ...named.map(({ name }) => name)].filter((name) => name !== undefined);
    return [
      { node, specifier: node.moduleSpecifier.text, module, file: module?.declarations?.find(ts.isSourceFile), names },
    ];
  }),
);

/** The top-level variables that hold what a `require` gives, or a member of it. */
export const requiredNames = fact((project, file: TS.SourceFile): TS.Identifier[] => {
  const { ts } = project;
  const declared = file.statements.flatMap((node) => {
    if (ts.isImportEqualsDeclaration(node)) return node.isTypeOnly ? [] : [node.name];
    return ts.isVariableStatement(node)
      ? node.declarationList.declarations.flatMap(({ name }) => boundNames(ts, name))
      : [];
  });
  return declared.filter((name) => (variableOf(project, name)?.flags ?? 0) & ts.SymbolFlags.Alias);
});

/** Where the last import before any code ends. CommonJS only loads a later one when it gets there. */
export const endOfLeadingImports = fact((project, file: TS.SourceFile): number => {
  const { ts } = project;
  const imports = importsOf(project, file);
  const builds = (node: TS.Node): boolean => ts.isNewExpression(node) || ts.isObjectLiteralExpression(node);
  const runs = (node: TS.Statement): boolean =>
    (!onlyDeclares(project, node) || containsOwn(ts, node, builds)) &&
    !(ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression));
  const firstCode = imports.length > 0 ? file.statements.find(runs) : undefined;
  return imports.findLast(({ node }) => !firstCode || node.pos < firstCode.pos)?.node.end ?? 0;
});

/** Whether the compiler keeps an import, as the user wrote the file. */
export function loadsModule(project: Project, { node, names }: Import): boolean {
  const { ts, program } = project;
  if (ts.isExportDeclaration(node)) return !node.isTypeOnly;
  if (!node.importClause) return true;
  if (node.importClause.isTypeOnly) return false;
  if (program.getCompilerOptions().verbatimModuleSyntax || /\.[cm]?jsx?$/.test(node.getSourceFile().fileName))
    return true;
  return names.some((name) => usesAtRunTime(project, name).length > 0 && variableOf(project, name) !== undefined);
}

/** The mentions of an import that are still there once the file is compiled. */
export function usesAtRunTime(project: Project, name: TS.Identifier): TS.Identifier[] {
  const { ts, program } = project;
  const isType = ({ parent }: TS.Identifier): boolean => {
    if (!ts.isExportSpecifier(parent)) return false;
    const symbol = symbolOf(project, name);
    return ts.isTypeOnlyExportDeclaration(parent) || (!!symbol && !(symbol.flags & ts.SymbolFlags.Value));
  };
  const isWrittenOut = (use: TS.Identifier): boolean =>
    !program.getCompilerOptions().isolatedModules && leadsToConstEnum(project, use);
  return referencesTo(project, name).filter((use) => !isType(use) && !isWrittenOut(use));
}

/** As in `Axis.X` or `shapes.Axis.X`, which the compiler writes out. */
function leadsToConstEnum(project: Project, node: TS.Expression): boolean {
  const { ts } = project;
  const { parent } = node;
  if (!isAccess(ts, parent) || parent.expression !== node) return false;
  const flags = symbolOf(project, node)?.flags ?? 0;
  return (
    (flags & ts.SymbolFlags.ConstEnum) !== 0 ||
    ((flags & ts.SymbolFlags.Module) !== 0 && leadsToConstEnum(project, parent))
  );
}

export const loadedBy = fact((project, file: TS.SourceFile): Import[] =>
  importsOf(project, file).filter((each) => loadsModule(project, each)),
);

/** Every file that loading this one loads, itself included. */
export const closureOf = fact((project, start: TS.SourceFile) => closureAvoiding(project, start, undefined));

/** The same, without what is only loaded by way of `avoided`. */
export function closureAvoiding(
  project: Project,
  start: TS.SourceFile,
  avoided: TS.SourceFile | undefined,
): ReadonlySet<TS.SourceFile> {
  const files = new Set([start]);
  for (const file of files) {
    for (const each of file.isDeclarationFile || file === avoided ? [] : loadedBy(project, file))
      if (each.file) files.add(each.file);
  }
  return files;
}

/** Whether a file, or any that it loads, passes a test or needs another of its cycle to have run. */
const loadsAny = (
  isFound: (project: Project, file: TS.SourceFile) => boolean,
): Fact<TS.SourceFile, ReadonlySet<true>> =>
  gathered<TS.SourceFile, true>((project, file) => {
    const edges = file.isDeclarationFile ? [] : loadedBy(project, file).flatMap((each) => each.file ?? []);
    const needsItsCycle = (): boolean =>
      edges.length > 0 && readsImportOnLoad(project, file) && edges.some((each) => closureOf(project, each).has(file));
    return { items: isFound(project, file) || needsItsCycle() ? [true] : [], edges };
  });

const noisesOf = loadsAny((project, file) =>
  file.isDeclarationFile
    ? !isRuntime(project, file)
    : !file.statements.every((node) => onlyDeclares(project, node)) ||
      loadedBy(project, file).some((each) => !each.file),
);

const effectsOf = loadsAny(
  (project, file) => !file.isDeclarationFile && file.statements.some((node) => actsOutside(project, node)),
);

/** Whether loading a file early plainly shows. It is a looser test than `isQuiet`, which needs proof that it doesn't. */
export function showsWhenLoaded(project: Project, file: TS.SourceFile, importer: TS.SourceFile): boolean {
  const breaksInNewCycle = (each: TS.SourceFile): boolean =>
    readsImportOnLoad(project, each) && closureOf(project, each).has(importer);
  const loaded = closureOf(project, file);
  return effectsOf(project, file).size > 0 || (loaded.has(importer) && [...loaded].some(breaksInNewCycle));
}

/** As in `class A extends B`, which only works if the module of `B` has run. */
function readsImportOnLoad(project: Project, file: TS.SourceFile): boolean {
  const { ts } = project;
  const isAtTop = (use: TS.Node): boolean =>
    !ts.isExportSpecifier(use.parent) && !ts.findAncestor(use, ts.isFunctionLike);
  return importsOf(project, file).some(({ names }) =>
    names.some((name) => !intrinsicOf(project, name) && referencesTo(project, name).some(isAtTop)),
  );
}

/** Whether loading a file, with all that it imports, only declares things. */
export const isQuiet = (project: Project, file: TS.SourceFile): boolean => noisesOf(project, file).size === 0;

export const isRuntime = fact((project, file: TS.SourceFile): boolean => {
  const exported = exportsOf(project, project.checker.getSymbolAtLocation(file));
  return (
    [...exported].some(([symbol]) => symbol.name === "place" && intrinsicNamed(project, symbol)) &&
    file.isDeclarationFile
  );
});

/**
 * Whether imports of different things can all lead to this symbol: those that don't resolve, those that a pattern
 * such as `declare module "*.svg"` types, and the default exports of a package's files that share one declaration.
 */
export const standsForMany = fact((project, symbol: TS.Symbol): boolean => {
  const { ts, checker } = project;
  const [declaration] = symbol.declarations ?? [];
  if (!declaration) return true;
  const isPattern = (node: TS.Node): boolean =>
    ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name) && (!node.body || node.name.text.includes("*"));
  if (ts.findAncestor(declaration, isPattern)) return true;
  const file = declaration.getSourceFile();
  const isValue = file.isDeclarationFile && (symbol.flags & ts.SymbolFlags.Variable) !== 0;
  const module = isValue ? checker.getSymbolAtLocation(file) : undefined;
  const main = module && checker.tryGetMemberInModuleExports("default", module);
  return !!main && resolveAlias(project, main) === symbol;
});

/** The name under which a module exports each value. */
export const exportsOf = fact((project, module: TS.Symbol | undefined): ReadonlyMap<TS.Symbol, string> => {
  const all = module ? project.checker.getExportsOfModule(module) : [];
  const values = all.filter((symbol) => module && !isExportedAsType(project, module, symbol));
  // The last name wins, and the default export is the least sure to be found.
  values.sort((a, b) => Number(b.name === "default") - Number(a.name === "default"));
  return new Map(values.map((symbol) => [resolveAlias(project, symbol), symbol.name]));
});

function isExportedAsType(project: Project, module: TS.Symbol, symbol: TS.Symbol): boolean {
  const { ts, checker } = project;
  if (symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return true;
  const file = module.valueDeclaration;
  if (!file || !ts.isSourceFile(file) || !ts.isExternalModule(file)) return false;
  const isOwn = resolveAlias(project, symbol).valueDeclaration?.getSourceFile() === file;
  if (isOwn || module.exports?.has(ts.InternalSymbolName.ExportEquals)) return false;
  // The module's own type leaves out what `export type *`, or any link of a chain, only passes on as a type.
  return !checker.getPropertyOfType(checker.getTypeOfSymbol(module), symbol.name);
}

/** Whether a name that is imported as a value has none, since its module only exports the type. */
export function isImportedType(project: Project, { module }: Import, { parent }: TS.Identifier): boolean {
  const key = project.ts.isImportSpecifier(parent) ? (parent.propertyName ?? parent.name).text : "default";
  const exported = module && project.checker.tryGetMemberInModuleExports(key, module);
  return !!exported && !project.ts.isNamespaceImport(parent) && isExportedAsType(project, module, exported);
}

/** A path from one of the project's files to another, spelt as the first spells its own. */
export function relativeSpecifier(project: Project, from: TS.SourceFile, to: TS.SourceFile): string {
  const [here, there] = [from.fileName.split("/").slice(0, -1), to.fileName.split("/")];
  const shared = here.findIndex((part, index) => part !== there[index]);
  const common = shared < 0 ? here.length : shared;
  const path = [...(common === here.length ? ["."] : here.slice(common).map(() => "..")), ...there.slice(common)].join(
    "/",
  );
  const sample = [...loadedBy(project, from), ...importsOf(project, from)].find(
    ({ specifier, file }) =>
      specifier.startsWith(".") && file && !file.isDeclarationFile && !file.fileName.endsWith(".json"),
  )?.specifier;
  // An `import type` may name a `.ts` file whatever the options say.
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = project.program.getCompilerOptions();
  const namesSource = sample !== undefined && /\.[cm]?tsx?$/.test(sample);
  const isLoaded = loadedBy(project, from).some(({ specifier }) => specifier === sample);
  if (namesSource && (isLoaded || allowImportingTsExtensions || rewriteRelativeImportExtensions)) return path;
  if (sample && !/\.[cm]?[jt]sx?$/.test(sample)) return path.replace(/\.[jt]sx?$/, "").replace(/\.([cm])ts$/, ".$1js");
  const keepsJsx = project.program.getCompilerOptions().jsx === project.ts.JsxEmit.Preserve;
  return path.replace(/\.[jt]sx$/, keepsJsx ? ".jsx" : ".js").replace(/\.([cm]?)ts$/, ".$1js");
}

/** Whether a top-level function is exported under its own name, or as the default. */
export function isExportedByName(project: Project, { holder, name }: MarkedFunction): boolean {
  const { ts, checker } = project;
  if (!ts.isSourceFile(holder.parent)) return false;
  const exported = [...exportsOf(project, checker.getSymbolAtLocation(holder.parent))];
  return exported.some(
    ([symbol, as]) => as === `${name}${INIT}` && symbol.valueDeclaration?.getSourceFile() === holder.parent,
  );
}

/** The value of an imported number, if it is sure to exist by the time that the importer runs. */
export const importedNumber = fact((project, name: TS.Identifier): number | undefined => {
  const { ts } = project;
  const variable = variableOf(project, name);
  if (!variable || !(variable.flags & ts.SymbolFlags.Alias)) return undefined;
  const declaration = resolveAlias(project, variable).valueDeclaration;
  const value = declaration && !isAmbient(ts, declaration) ? constantOf(project, name) : undefined;
  if (!declaration || typeof value !== "number") return undefined;
  return closureOf(project, declaration.getSourceFile()).has(name.getSourceFile()) ? undefined : value;
});
