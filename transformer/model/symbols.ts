import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { isAmbient, isTypeOnly, isVariableName, unwrap, walk, writerOf } from "../syntax.js";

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

export function resolveAlias({ ts, checker }: Project, symbol: TS.Symbol): TS.Symbol {
  return checker.getExportSymbolOfSymbol(
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  );
}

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
  return symbol && resolveAlias(project, symbol);
});

/** The checker would work an expression's type out again each time. */
export const typeAt = fact(({ checker }, node: TS.Node): TS.Type => checker.getTypeAtLocation(node));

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
