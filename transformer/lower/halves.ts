// Names the generated halves of the function that an expression names.
import type { ts as TS } from "ts-morph";
import { member, stable } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { exportsOf } from "../link/modules.js";
import { accessText, keyOfAccess } from "../model/keys.js";
import { INIT, INTO } from "../model/names.js";
import { declaredName, resolveAlias, symbolOf } from "../model/symbols.js";
import { isAccess } from "../syntax.js";
import { blameFor, lower } from "./expressions.js";
import { type Scope, siteOf } from "./scope.js";

/** `receiver` is only asked for if the name is a method's. */
export function halfOf(scope: Scope, name: TS.Expression, suffix: string, receiver: () => Expr): Expr | undefined {
  const { project } = scope;
  const { ts } = project;
  const { linker } = scope.unit.module;
  const symbol = symbolOf(project, name);
  const declaration = symbol?.valueDeclaration;
  if (!declaration) return undefined;
  if (ts.isClassLike(declaration)) return member(lower(scope, name), `.new${suffix}`);
  if (ts.isClassElement(declaration) || ts.isTypeElement(declaration)) {
    if (!isAccess(ts, name) || blameFor(scope, name)) return undefined;
    return member(receiver(), accessText(`${keyOfAccess(project, name)}${suffix}`));
  }
  const stem = declaredName(project, symbol)?.text;
  const found = linker.resolve(`${stem}${suffix === INTO ? INIT : suffix}`, declaration);
  if (!found) return undefined;
  const sibling = resolveAlias(project, found);
  const site = siteOf(scope, name);
  if (suffix !== INTO) return linker.refer(sibling, site);
  // It has no type, and so no symbol, but it stands wherever the init half does.
  const file = declaration.getSourceFile();
  if (file === linker.file) return linker.nameInScope(sibling, site) ? stable(`${stem}${INTO}`) : undefined;
  const isExported = exportsOf(project, project.checker.getSymbolAtLocation(file)).get(sibling) === `${stem}${INIT}`;
  return isExported ? linker.referToGenerated(file, `${stem}${INTO}`, sibling) : undefined;
}
