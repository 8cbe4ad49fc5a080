// Copies code that needs no lowering. Inlined code gets its names replaced and its types taken out on the way.
import type { ts as TS } from "ts-morph";
import { constant, member, NULL, operand, read, textWith, UNDEFINED } from "../ir/build.js";
import type { Effect, Expr, Part, Text } from "../ir/nodes.js";
import { importedNumber } from "../link/modules.js";
import { isPatchedExport } from "../model/commonjs.js";
import { constantOf, constantText, isBuiltIn } from "../model/constants.js";
import { isFixedName } from "../model/fixed-names.js";
import { isFromLibrary } from "../model/libraries.js";
import { isRewrittenLiteral } from "../model/literals.js";
import { mathMember } from "../model/math.js";
import { primitiveOf } from "../model/primitives.js";
import { isRewrittenCall } from "../model/sites.js";
import { symbolOf, variableOf } from "../model/symbols.js";
import type { Project } from "../project.js";
import {
  isFunction,
  thisUses,
  isAccess,
  isAmbient,
  isInside,
  isTypeOnly,
  isVariableName,
  isWrapper,
  walk,
  writerOf,
} from "../syntax.js";
import { type Code, copyOf } from "../text/code.js";
import { effectIn } from "./effects.js";
import { type Scope, siteOf, Unreachable } from "./scope.js";

/** The text between two offsets of a node's file, which holds no operand. */
export function between(scope: Scope, node: TS.Node, start: number, end: number): Code {
  return scope.parent ? copyOf(node.getSourceFile(), start, end) : scope.unit.module.edits.render(start, end);
}

export function verbatim(scope: Scope, node: TS.Expression): Expr {
  const { project } = scope;
  const { ts } = project;
  const { SyntaxKind } = ts;
  switch (node.kind) {
    case SyntaxKind.NullKeyword:
      return NULL;
    case SyntaxKind.Identifier:
    case SyntaxKind.ThisKeyword:
    case SyntaxKind.SuperKeyword:
      return nameValue(scope, node);
    case SyntaxKind.NumericLiteral:
    case SyntaxKind.StringLiteral:
    case SyntaxKind.TrueKeyword:
    case SyntaxKind.FalseKeyword:
      return constant(node.getText());
  }
  const folded = scope.parent && isAccess(ts, node) ? foreignValue(scope, node) : undefined;
  return folded ?? shapedLike(project, node, verbatimParts(scope, node), effectIn(project, node));
}

/** Text with the same outermost syntax as `node`. */
export function shapedLike(project: Project, node: TS.Node, parts: readonly Part[], effect: Effect): Text {
  const { ts } = project;
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken) {
    return textWith({ isPrimary: true }, effect, ["(", ...parts, ")"]);
  }
  const isPrimary =
    ((isAccess(ts, node) || ts.isCallExpression(node)) && !ts.isOptionalChain(node)) ||
    (ts.isNewExpression(node) && node.arguments !== undefined) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isTemplateLiteral(node);
  const primitive = ts.isExpression(node) ? primitiveOf(project, node) : undefined;
  return textWith({ isPrimary, primitive, source: node }, effect, parts);
}

export function verbatimParts(scope: Scope, root: TS.Node): Part[] {
  if (!scope.parent) return [between(scope, root, root.getStart(), root.end)];
  const { project } = scope;
  const { ts } = project;
  const file = root.getSourceFile();
  const holes: { start: number; end: number; parts: Part[] }[] = [];
  const cut = (start: number, end: number, ...parts: Part[]): void => void holes.push({ start, end, parts });
  walk(root, (node) => {
    if (isTypeOnly(ts, node)) return false;
    if (isRewrittenCall(project, node) || isRewrittenLiteral(project, node)) throw new Unreachable();
    if (ts.isPrivateIdentifier(node) && !canSee(scope, node)) throw new Unreachable();
    if (isWrapper(ts, node) && !ts.isParenthesizedExpression(node)) {
      // In `a + b as number * 2`, the cast is all that groups the sum.
      const groups = ts.isBinaryExpression(node.expression) && ts.isBinaryExpression(node.parent);
      cut(node.getStart(), node.expression.getStart(), groups ? "(" : "");
      cut(node.expression.end, node.end, groups ? ")" : "");
    } else if ((ts.isCallOrNewExpression(node) || ts.isExpressionWithTypeArguments(node)) && node.typeArguments) {
      cut(node.typeArguments.pos - 1, file.text.indexOf(">", node.typeArguments.end) + 1);
    } else if (ts.isVariableDeclaration(node) && node.type) cut(node.name.end, node.type.end);
    const isName = isVariableName(ts, node) || node.kind === ts.SyntaxKind.ThisKeyword;
    const value = isName ? nameValue(scope, node) : isAccess(ts, node) ? foreignValue(scope, node) : undefined;
    if (!value) return true;
    const { parent } = node;
    const isShorthand =
      ts.isShorthandPropertyAssignment(parent) ||
      (ts.isBindingElement(parent) &&
        ts.isObjectBindingPattern(parent.parent) &&
        !parent.propertyName &&
        !parent.dotDotDotToken);
    const needsGuard = isAccess(ts, parent) && parent.expression === node;
    cut(
      node.getStart(),
      node.end,
      isShorthand && parent.name === node ? shorthandKey(node) : "",
      needsGuard || value === UNDEFINED ? operand(value) : value,
    );
    return false;
  });
  const parts: Part[] = [];
  let pos = root.getStart();
  for (const hole of holes.toSorted((a, b) => a.start - b.start)) {
    parts.push(copyOf(file, pos, hole.start), ...hole.parts);
    pos = hole.end;
  }
  return [...parts, copyOf(file, pos, root.end)];
}

/** Whether a `#name` means the same at the place where the code is written out. */
export function canSee(scope: Scope, name: TS.PrivateIdentifier): boolean {
  const { ts } = scope.project;
  const declares = (node: TS.Node): boolean =>
    ts.isClassLike(node) && node.members.some((member) => member.name?.getText() === name.text);
  return ts.findAncestor(name, declares) === ts.findAncestor(siteOf(scope, name), declares);
}

/** A variable or `this`. */
export function nameValue(scope: Scope, node: TS.Node): Expr {
  const { project } = scope;
  const { ts } = project;
  const own = (isStable: boolean): Text => {
    const primitive = ts.isIdentifier(node) ? primitiveOf(project, node) : undefined;
    const copy = copyOf(node.getSourceFile(), node.getStart(), node.end);
    return textWith({ isPrimary: true, isStable, primitive }, "none", [copy]);
  };
  const symbol = ts.isIdentifier(node) ? variableOf(project, node) : undefined;
  const bound = ts.isIdentifier(node) ? symbol && scope.bindings.get(symbol) : scope.self;
  if (bound) return bound.kind === "variable" ? read(bound.variable, node) : bound;
  if (!ts.isIdentifier(node)) return own(true);
  if (node.text === "undefined" && !symbol?.declarations?.length) return UNDEFINED;
  const { linker } = scope.unit.module;
  // V8 loads an import from its cell at every use, and boxes a number that a branch merges with one.
  const imported = project.options.inline ? importedNumber(project, node) : undefined;
  if (imported !== undefined) return commented(constantText(imported), node.text);
  if (!scope.parent) return own(isFixedName(project, node));

  const site = siteOf(scope, node);
  const meant = linker.resolve(node.text, node);
  // A library may have had declarations, such as a `const enum`, that it didn't publish.
  if (!meant && isFromLibrary(project, node)) throw new Unreachable();
  if (node.getSourceFile() !== linker.file && isModuleLocal(project, node, meant)) throw new Unreachable();
  if (!meant) {
    // No variable of ours may hide a global that nothing declares.
    if (linker.localNames.has(node.text)) throw new Unreachable();
    linker.moduleNames.add(node.text);
  }
  if (linker.resolve(node.text, site) === meant) return own(isFixedName(project, node));
  const value = writerOf(ts, node) ? undefined : foreignValue(scope, node);
  if (!value) throw new Unreachable();
  return value;
}

const commented = (code: string, name: string): Text => textWith(constant(code), "none", [code, ` /* ${name} */`]);

/** The variables that CommonJS gives each module. Their declarations are global, or the file itself. */
function isModuleLocal({ ts }: Project, name: TS.Identifier, meant: TS.Symbol | undefined): boolean {
  const isOwn = (node: TS.Node): boolean =>
    node.getSourceFile() === name.getSourceFile() &&
    !ts.isSourceFile(node) &&
    !ts.isExpression(node) &&
    !isAmbient(ts, node);
  return /^(require|module|exports|__dirname|__filename)$/.test(name.text) && !meant?.declarations?.some(isOwn);
}

/** What a name from another module or scope, or a member of its enums and namespaces, is here. */
function foreignValue(scope: Scope, node: TS.Expression): Expr | undefined {
  const { project } = scope;
  const { ts } = project;
  if (isAccess(ts, node)) {
    const holder = ts.isIdentifier(node.expression) ? symbolOf(project, node.expression) : undefined;
    if (
      !holder ||
      !(holder.flags & (ts.SymbolFlags.Enum | ts.SymbolFlags.ValueModule)) ||
      holder.flags & ts.SymbolFlags.Class
    )
      return undefined;
    if (writerOf(ts, node) || isBuiltIn(project, holder)) return undefined;
    // The members of a CommonJS module's default export need not be exports of their own.
    const isDefault = variableOf(project, node.expression as TS.Identifier)?.declarations?.some(ts.isImportClause);
    if (isDefault && holder.declarations?.some(ts.isSourceFile)) return undefined;
  }
  const value = constantOf(project, node);
  if (value !== undefined) return constant(constantText(value));
  const ofMath = ts.isIdentifier(node) ? mathMember(project, node) : undefined;
  // Only its constants, which are read-only. A function can be replaced, and an alias keeps the one that it was given.
  if (ofMath && /^[A-Z]/.test(ofMath)) {
    const math = scope.unit.module.linker.global("Math", siteOf(scope, node));
    return { ...member(math, `.${ofMath}`), effect: "none", isStable: true };
  }
  const symbol = symbolOf(project, node);
  // What `exports.count = 0` declares is a property, which may change.
  if (isAccess(ts, node) && (isPatchedExport(project, node) || (symbol?.flags ?? 0) & ts.SymbolFlags.Property))
    return undefined;
  const fn = isAccess(ts, node) ? symbol?.valueDeclaration : undefined;
  if (fn && isFunction(ts, fn) && thisUses(ts, fn.body ?? fn).length > 0) return undefined;
  const isLocal = symbol?.valueDeclaration && isInside(symbol.valueDeclaration, scope.owner);
  return symbol && !isLocal ? scope.unit.module.linker.refer(symbol, siteOf(scope, node)) : undefined;
}

/** What goes before a shorthand property's new value. `__proto__: value` would set the prototype. */
export const shorthandKey = (name: TS.Node): string =>
  `${name.getText() === "__proto__" ? '["__proto__"]' : name.getText()}: `;
