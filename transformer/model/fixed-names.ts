// Says whether a name has the same value wherever it is read, so that a read of it may be put off.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { hasRunes, isJavaScript, writerOf } from "../syntax.js";
import { isBuiltIn } from "./constants.js";
import { isPrimitive, membersOf } from "./layouts.js";
import { declaredName, isReassigned, referencesTo, resolveAlias, variableOf } from "./symbols.js";

export function isFixedName(project: Project, name: TS.Identifier): boolean {
  const variable = variableOf(project, name);
  return variable !== undefined && isFixed(project, variable);
}

const isFixed = fact((project, variable: TS.Symbol): boolean => {
  const { ts } = project;
  const symbol = resolveAlias(project, variable);
  if (/^(console|NaN|Infinity)$/.test(symbol.name) && symbol.flags & ts.SymbolFlags.Variable) return true;
  // JavaScript may assign to a function's or a class's name, and to a variable that `require` gave its value.
  const isAssigned = (each: TS.Symbol): boolean => {
    const own = declaredName(project, each);
    return !!own && isJavaScript(own) && referencesTo(project, own).some((use) => writerOf(ts, use));
  };
  if (isAssigned(variable) || isAssigned(symbol)) return false;
  // What `exports.count = 0` or `globalThis.count = 0` declares may be assigned from anywhere.
  if (symbol.valueDeclaration && ts.isExpression(symbol.valueDeclaration) && !isCode(project, symbol)) return false;
  if (!(symbol.flags & ts.SymbolFlags.Variable)) return true;
  // `Math` stays what it is, but `scrollY` doesn't.
  if (isBuiltIn(project, symbol)) return !isData(project, symbol);
  const name = declaredName(project, symbol);
  return name !== undefined && !isReassigned(project, name) && !hasRunes(name);
});

const isData = (project: Project, symbol: TS.Symbol): boolean =>
  membersOf(project.checker.getTypeOfSymbol(symbol)).some((type) => isPrimitive(project, type));

function isCode({ checker }: Project, symbol: TS.Symbol): boolean {
  const type = checker.getTypeOfSymbol(symbol);
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}
