import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { isAccess, isAmbient, isJavaScript, isTypeOnly, isVariableName, unwrap, walk, writerOf } from "../syntax.js";

/** The variable that an identifier names in its own file, which may be an import. */
export const variableOf = fact(({ ts, checker }, name: TS.Identifier): TS.Symbol | undefined => {
  const { parent } = name;
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === name) {
    return checker.getShorthandAssignmentValueSymbol(parent);
  }
  if (ts.isExportSpecifier(parent)) return checker.getExportSpecifierLocalTargetSymbol(parent);
  // A parameter property declares two symbols, and its name alone would give the property.
  if (ts.isParameterPropertyDeclaration(parent, parent.parent) && parent.name === name) {
    return checker.getSymbolsOfParameterPropertyDeclaration(parent, name.text)[0];
  }
  return checker.getSymbolAtLocation(name);
});

export function resolveAlias(project: Project, symbol: TS.Symbol): TS.Symbol {
  const { ts, checker } = project;
  if (!(symbol.flags & ts.SymbolFlags.Alias)) return checker.getExportSymbolOfSymbol(symbol);
  const target = checker.getExportSymbolOfSymbol(checker.getAliasedSymbol(symbol));
  return (target.flags & ts.SymbolFlags.Variable && snapshotBehind(project, symbol)) || target;
}

/** `export default count` and `import n = Counter.count` keep the value that a variable had, and don't follow it. */
const snapshotBehind = fact((project, alias: TS.Symbol): TS.Symbol | undefined => {
  const { ts, checker } = project;
  const takesValue = (node: TS.Node): boolean =>
    ts.isExportAssignment(node) || (ts.isImportEqualsDeclaration(node) && ts.isEntityName(node.moduleReference));
  const name = declaredName(project, checker.getAliasedSymbol(alias));
  let link: TS.Symbol | undefined = alias;
  while (link && link.flags & ts.SymbolFlags.Alias && !link.declarations?.some(takesValue))
    link = checker.getImmediateAliasedSymbol(link);
  const isTaken = link?.declarations?.some((node) => takesValue(node) && !node.getSourceFile().isDeclarationFile);
  return isTaken && name && isReassigned(project, name) ? link : undefined;
});

/** What a name or a property access refers to, through imports. */
export const symbolOf = fact((project, node: TS.Expression): TS.Symbol | undefined => {
  const { ts, checker } = project;
  const inner = unwrap(ts, node);
  let symbol: TS.Symbol | undefined;
  if (ts.isIdentifier(inner)) symbol = variableOf(project, inner);
  else if (ts.isPropertyAccessExpression(inner)) symbol = checker.getSymbolAtLocation(inner.name);
  else if (ts.isElementAccessExpression(inner) && ts.isStringLiteralLike(inner.argumentExpression)) {
    symbol = checker.getSymbolAtLocation(inner.argumentExpression);
  } else if (ts.isElementAccessExpression(inner) && ts.isIdentifier(inner.argumentExpression)) {
    const key = symbolOf(project, inner.argumentExpression)?.valueDeclaration;
    const isConst = key && ts.isVariableDeclaration(key) && key.parent.flags & ts.NodeFlags.Const;
    const value = isConst && key.initializer ? unwrap(ts, key.initializer) : undefined;
    if (value && ts.isStringLiteralLike(value))
      symbol = typeAt(project, inner.expression).getNonNullableType().getProperty(value.text);
  }
  if (!symbol || (symbol.flags & ts.SymbolFlags.Alias && mayBeRebound(project, symbol))) return symbol;
  return throughExports(project, resolveAlias(project, symbol));
});

/** In JavaScript, an export can be assigned twice, and so can a variable that `require` gave its value. */
const mayBeRebound = fact((project, start: TS.Symbol): boolean => {
  const { ts, checker } = project;
  const assigned = (node: TS.Node): string | undefined => ts.findAncestor(node, ts.isBinaryExpression)?.right.getText();
  const isWritten = (node: TS.Declaration): boolean =>
    (ts.isVariableDeclaration(node) || ts.isBindingElement(node)) &&
    ts.isIdentifier(node.name) &&
    referencesTo(project, node.name).some((use) => writerOf(ts, use));
  const links = new Set([start]);
  for (const link of links) {
    const own = link.flags & ts.SymbolFlags.Alias ? (link.declarations ?? []) : [];
    if (own.length === 0) return false;
    const scripts = own.filter(isJavaScript);
    if (new Set(scripts.map(assigned)).size > 1 || scripts.some(isWritten)) return true;
    // The checker goes straight to what `module.exports` was last given.
    const next = checker.getImmediateAliasedSymbol(link);
    const whole = next?.valueDeclaration?.getSourceFile();
    const module = whole && isJavaScript(whole) ? (whole as { symbol?: TS.Symbol }).symbol : undefined;
    for (const each of [module?.exports?.get(ts.InternalSymbolName.ExportEquals), next]) if (each) links.add(each);
  }
  return false;
});

/** `module.exports = { Vec, VERSION: 1 }` declares properties, and no aliases. */
export function throughExports(project: Project, symbol: TS.Symbol): TS.Symbol {
  const { ts } = project;
  const [property, other] = symbol.declarations ?? [];
  if (!property || other || !ts.isShorthandPropertyAssignment(property)) return symbol;
  const { parent: assignment } = property.parent;
  const isExported = ts.isBinaryExpression(assignment) && assignment.left.getText() === "module.exports";
  const value = isExported ? symbolOf(project, property.name) : undefined;
  const name = declaredName(project, value);
  return value && name && !isReassigned(project, name) ? value : symbol;
}

/** The checker would work an expression's type out again each time. */
export const typeAt = fact((project, node: TS.Node): TS.Type => {
  const { ts, checker } = project;
  const type = checker.getTypeAtLocation(node);
  // A field that gets its type from the constructor is `any` where the constructor assigns it.
  const isTarget = type.flags & ts.TypeFlags.Any && isAccess(ts, node) && writerOf(ts, node);
  const property = isTarget ? symbolOf(project, node) : undefined;
  return property ? checker.getTypeOfSymbol(property) : type;
});

const identifiersByText = fact(({ ts }, scope: TS.Node): Map<string, TS.Identifier[]> => {
  const found = new Map<string, TS.Identifier[]>();
  walk(scope, (node) => {
    if (isVariableName(ts, node)) {
      const same = found.get(node.text);
      if (same) same.push(node);
      else found.set(node.text, [node]);
    }
    return !isTypeOnly(ts, node);
  });
  return found;
});

/** The other mentions, as a value, of the variable that `name` declares. */
export const referencesTo = fact((project, name: TS.Identifier): TS.Identifier[] => {
  const { ts } = project;
  const symbol = variableOf(project, name);
  const scope = ts.findAncestor(name.parent.parent, ts.isFunctionLike) ?? name.getSourceFile();
  const namesakes = identifiersByText(project, scope).get(name.text) ?? [];
  return namesakes.filter((other) => other !== name && variableOf(project, other) === symbol);
});

/** The identifier that declares a variable, parameter, function or class. */
export function declaredName({ ts }: Project, symbol: TS.Symbol | undefined): TS.Identifier | undefined {
  const declaration = symbol?.valueDeclaration ?? symbol?.declarations?.[0];
  const name = declaration && ts.getNameOfDeclaration(declaration);
  return name && ts.isIdentifier(name) ? name : undefined;
}

/** Whether the variable that `name` declares can change after it first has a value. */
export const isReassigned = fact((project, name: TS.Identifier): boolean => {
  const { ts } = project;
  const { parent } = name;
  if (ts.isVariableDeclaration(parent) || ts.isBindingElement(parent)) {
    const flags = ts.getCombinedNodeFlags(parent);
    if (flags & (ts.NodeFlags.Const | ts.NodeFlags.Using)) return false;
    const isParameter = ts.isBindingElement(parent) && ts.isParameter(ts.walkUpBindingElementsAndPatterns(parent));
    const isOpenToOthers = !ts.isExternalModule(name.getSourceFile()) && !ts.findAncestor(name, ts.isFunctionLike);
    if ((!(flags & ts.NodeFlags.Let) && !isParameter) || isOpenToOthers) return true;
    const isMember =
      ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Export && ts.findAncestor(name, ts.isModuleBlock);
    if (isMember || isAmbient(ts, parent)) return true;
  }
  const redeclares = (other: TS.Identifier): boolean =>
    ts.isVariableDeclaration(other.parent) && other.parent.name === other;
  return referencesTo(project, name).some((other) => writerOf(ts, other) !== undefined || redeclares(other));
});

/** The `const` or `let` declaration inside `owner` that an expression names. */
export function localNamed(project: Project, node: TS.Node, owner: TS.Node): TS.VariableDeclaration | undefined {
  const { ts } = project;
  const declaration = ts.isIdentifier(node) ? variableOf(project, node)?.valueDeclaration : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration)) return undefined;
  return ts.findAncestor(declaration, ts.isFunctionLike) === owner ? declaration : undefined;
}

/** A variable's initialiser, and everything that is assigned to it. */
export function valuesOf(project: Project, name: TS.Identifier): TS.Expression[] {
  const { ts } = project;
  const initializer = ts.isVariableDeclaration(name.parent) ? name.parent.initializer : undefined;
  const assigned = referencesTo(project, name).flatMap((reference) => {
    const writer = writerOf(ts, reference);
    return writer && ts.isBinaryExpression(writer) && unwrap(ts, writer.left) === reference ? [writer.right] : [];
  });
  return initializer ? [initializer, ...assigned] : assigned;
}

export function classSymbol(project: Project, node: TS.ClassLikeDeclaration): TS.Symbol | undefined {
  return typeAt(project, node).getSymbol();
}
