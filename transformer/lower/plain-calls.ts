// Writes the calls that stay calls.
import type { ts as TS } from "ts-morph";
import { assign, choice, member, operand, primary, read, run, text, UNDEFINED } from "../ir/build.js";
import type { Expr, Text, Variable } from "../ir/nodes.js";
import { isPath } from "../model/callees.js";
import { isUntyped } from "../model/layouts.js";
import { declaredName, isReassigned, symbolOf, typeAt } from "../model/symbols.js";
import { type Access, endsChain, isAbstract, isAccess, isAmbient, unwrap } from "../syntax.js";
import { at, joined } from "../text/code.js";
import { isMathCall, ownEffect } from "./effects.js";
import { lowerChain, lowerObject, unlessNullish } from "./chains.js";
import { accessOf, accessParts } from "./expressions.js";
import { isCalm } from "./inputs.js";
import { hintOf, inOrder, operandFor } from "./operands.js";
import { type Scope, siteOf } from "./scope.js";
import { verbatim } from "./verbatim.js";

export const invoke = (node: TS.Node, callee: Expr, args: readonly Expr[]): Text =>
  primary("any", callee, at(node), "(", ...joined(args, ", "), ")");

export const construct = (node: TS.Node, callee: Expr, args: readonly Expr[]): Expr =>
  primary("any", at(node), "new ", callee, "(", ...joined(args, ", "), ")");

export function methodOf(scope: Scope, name: Access, self: Expr | undefined): Expr {
  const key = scope.project.ts.isElementAccessExpression(name) ? verbatim(scope, name.argumentExpression) : undefined;
  return accessOf(scope, name, self ?? lowerObject(scope, name, {}), key);
}

export function calleeText(scope: Scope, node: TS.CallExpression, self: Expr | undefined): Expr {
  const name = unwrap(scope.project.ts, node.expression);
  return self && isAccess(scope.project.ts, name) ? methodOf(scope, name, self) : verbatim(scope, name);
}

export function plainCall(scope: Scope, node: TS.CallExpression): Expr {
  const { project, unit } = scope;
  const { ts } = project;
  const name = unwrap(ts, node.expression);

  if (!isAccess(ts, name) || (isPath(project, name) && !isChangingMember(scope, name))) {
    const isKeyword = name.kind === ts.SyntaxKind.SuperKeyword || name.kind === ts.SyntaxKind.ImportKeyword;
    const callee = isKeyword ? primary("none", name.getText()) : lowerObject(scope, node, {});
    const [stmts, args] = unit.capture(() => argumentsInOrder(scope, node));
    // A load in the callee's place would become its receiver.
    const isKept = !isKeyword && !isAccess(ts, name) && (stmts.length > 0 || !ts.isIdentifier(name));
    const kept = isKept ? unit.keep(callee, hintOf(scope, name), name) : callee;
    unit.emit(...stmts);
    return invoke(node, operand(kept), args);
  }
  if (endsChain(ts, name)) return callAfterChain(scope, node, name);
  let [object, key] = accessParts(scope, name);
  const [stmts, args] = unit.capture(() => argumentsInOrder(scope, node));
  if (stmts.length === 0 && !node.questionDotToken)
    return { ...invoke(node, accessOf(scope, name, object, key), args), effect: ownEffect(project, node) };
  object = unit.keep(object, hintOf(scope, name.expression), name);
  key &&= unit.keep(key, "key", name);
  const method = accessOf(scope, name, object, key);
  // V8 only inlines a function that is called as it is read. Any other call boxes the fractions that it is given.
  const flags = symbolOf(project, name)?.flags ?? 0;
  const isMethod = (flags & ts.SymbolFlags.Method) !== 0;
  // An optional call reads it twice, which a getter behind an interface could tell.
  const isData = node.questionDotToken ? isMethod || isClassField(scope, name) : holdsData(scope, name);
  if ((isMethod && !node.questionDotToken) || (isData && isCalm(stmts))) {
    if (node.questionDotToken) unlessNullish(scope, method, name);
    // A declared method is taken to stay what it is, so looking it up again later gives the same one.
    else if (!isCalm(stmts) && !isMathCall(project, node) && name.expression.getText() !== "console")
      unit.emit(run(method, name));
    unit.emit(...stmts);
    return { ...invoke(node, method, args), effect: ownEffect(project, node) };
  }
  const looked = unit.keep(method, hintOf(scope, name), name);
  if (node.questionDotToken) unlessNullish(scope, looked, name);
  unit.emit(...stmts);
  const self = name.expression.kind === ts.SyntaxKind.SuperKeyword ? primary("none", "this") : object;
  if (!(isMethod || isClassField(scope, name)) || node.arguments.some(ts.isSpreadElement))
    return callOn(scope, node, looked, [self, ...args]);
  const kept = args.map((value, index) => unit.keep(value, hintOf(scope, node.arguments[index]), node));
  const isSame = text("read", method, " === ", looked);
  return text("none", choice(isSame, invoke(node, method, kept), callOn(scope, node, looked, [self, ...kept])));
}

/** Whether reading it runs no code, as far as types tell. */
function holdsData({ project }: Scope, name: Access): boolean {
  const { ts, checker } = project;
  const flags = symbolOf(project, name)?.flags;
  if (flags === undefined)
    return (
      checker.isArrayLikeType(typeAt(project, name.expression)) && !isUntyped(project, typeAt(project, name.expression))
    );
  return (flags & ts.SymbolFlags.Property) !== 0 && !(flags & ts.SymbolFlags.Accessor);
}

function isClassField({ project }: Scope, name: Access): boolean {
  const { ts } = project;
  const isField = (node: TS.Node): boolean =>
    (ts.isPropertyDeclaration(node) || ts.isParameter(node)) &&
    !ts.getDecorators(node) &&
    !isAbstract(ts, node) &&
    !isAmbient(ts, node) &&
    !ts.isAutoAccessorPropertyDeclaration(node);
  return symbolOf(project, name)?.declarations?.every(isField) ?? false;
}

/** A namespace's `export let`, which an argument may assign. */
function isChangingMember({ project }: Scope, name: Access): boolean {
  const symbol = symbolOf(project, name);
  const declared = symbol && symbol.flags & project.ts.SymbolFlags.Variable ? declaredName(project, symbol) : undefined;
  return declared !== undefined && isReassigned(project, declared);
}

/** The function may have a `call` of its own, as a proxy for a remote object does. */
function callOn(scope: Scope, node: TS.Node, fn: Expr, args: readonly Expr[]): Expr {
  const builtIn = scope.unit.module.linker.global("Function", siteOf(scope, node));
  return invoke(node, member(builtIn, ".prototype.call.call"), [fn, ...args]);
}

/** In `(a?.f)(x)` the parentheses end the chain, but `a` is still the receiver. */
function callAfterChain(scope: Scope, node: TS.CallExpression, name: Access): Expr {
  const { unit } = scope;
  const receiver: Variable = { hint: hintOf(scope, name.expression) };
  unit.emit(assign(receiver, UNDEFINED));
  const method = lowerChain(scope, name, undefined, UNDEFINED, () => {
    const [object, key] = accessParts(scope, name);
    unit.emit(assign(receiver, object, name));
    return accessOf(scope, name, read(receiver), key);
  });
  if (node.questionDotToken) unlessNullish(scope, method, name);
  return callOn(scope, node, method, [read(receiver), ...argumentsInOrder(scope, node)]);
}

export function argumentsInOrder(scope: Scope, node: TS.CallExpression | TS.NewExpression): Expr[] {
  return inOrder(
    scope,
    (node.arguments ?? []).map((argument) => operandFor(scope, argument)),
  );
}
