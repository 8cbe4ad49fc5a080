// Says which code a call runs, where that is certain.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import {
  type Access,
  endsChain,
  type FunctionNode,
  isAccess,
  isFunction,
  isJavaScript,
  isPublic,
  isStatic,
  unwrap,
  wrapped,
  writerOf,
} from "../syntax.js";
import { keysWrittenIn } from "./classes.js";
import { intrinsicOf, isMarker } from "./intrinsics.js";
import { keyOfAccess } from "./keys.js";
import { isMarked, isMarkedClass, markedFunction, type MarkedFunction } from "./marks.js";
import { isStub } from "./names.js";
import { declaredName, isReassigned, referencesTo, symbolOf, typeAt, valuesOf, variableOf } from "./symbols.js";

export interface Callee {
  readonly node: FunctionNode;
  readonly marked: MarkedFunction | undefined;
  /** The expression that becomes `this`. */
  readonly receiver: TS.Expression | undefined;
}

/** The function behind a name or a property, if nothing can override or replace it. */
export const functionNamed = fact((project, name: TS.Expression): FunctionNode | undefined => {
  const symbol = symbolOf(project, name);
  const node = functionOfSymbol(project, symbol);
  return node && (!project.ts.isClassElement(node) || isFinal(project, node, name)) ? node : undefined;
});

export const functionOfSymbol = fact((project, symbol: TS.Symbol | undefined): FunctionNode | undefined => {
  const { ts } = project;
  const declarations =
    symbol?.declarations?.filter((node) => ts.isFunctionLike(node) || ts.isVariableDeclaration(node)) ?? [];
  const [first] = declarations;
  if (!first || declarations.some((node) => node.parent !== first.parent)) return undefined;
  if (ts.isVariableDeclaration(first)) {
    const value = first.initializer && unwrap(ts, first.initializer);
    return value && isFunction(ts, value) && first.parent.flags & ts.NodeFlags.Const ? value : undefined;
  }
  // JavaScript allows a second declaration, which wins.
  const node = declarations.findLast(
    (other): other is FunctionNode & typeof other => isFunction(ts, other) && !ts.isSetAccessor(other),
  );
  if (!node) return undefined;
  if (ts.isFunctionDeclaration(node)) {
    const declared = declaredName(project, symbol);
    return declared && isReassigned(project, declared) ? undefined : node;
  }
  return ts.isClassLike(node.parent) && !isUnionMember(project, symbol, node) ? node : undefined;
});

/** A property of `A | B` lists both declarations, and one of them may be a field. */
function isUnionMember({ ts }: Project, symbol: TS.Symbol | undefined, node: TS.Node): boolean {
  return symbol?.declarations?.some((other) => other.parent !== node.parent && !ts.isBinaryExpression(other)) ?? false;
}

function isFinal(project: Project, member: FunctionNode, access: TS.Expression): boolean {
  const { ts } = project;
  // Someone else's decorator may put anything in the method's place.
  const decorators = ts.canHaveDecorators(member) ? (ts.getDecorators(member) ?? []) : [];
  if (decorators.some((decorator) => !isOurs(project, decorator))) return false;
  if (isPicked(project, member, access) || changesClass(project, access)) return false;
  if (isMarked(project, member)) return true;
  if (isMarkedClass(project, member.parent)) return !isReplaceable(project, member);
  if (member.name && ts.isPrivateIdentifier(member.name)) return true;
  const inner = unwrap(ts, access);
  if (!isStatic(ts, member) || !isAccess(ts, inner)) return false;
  return symbolOf(project, inner.expression)?.valueDeclaration === member.parent && !isPatched(project, member);
}

/** A type such as `Pick<Vec, "length">` has the class's own declaration, but is met by objects of other classes. */
function isPicked(project: Project, member: FunctionNode, access: TS.Expression): boolean {
  const { ts, checker } = project;
  const inner = unwrap(ts, access);
  const isMapped = ((symbolOf(project, inner)?.flags ?? 0) & ts.SymbolFlags.Property) !== 0;
  if (!isMapped || !isAccess(ts, inner) || isStatic(ts, member)) return false;
  const given = checker.getApparentType(typeAt(project, inner.expression).getNonNullableType());
  const isShown = ({ valueDeclaration: node }: TS.Symbol): boolean => !!node && isPublic(ts, node);
  const isRequired = (property: TS.Symbol | undefined): boolean =>
    !!property && !(property.flags & ts.SymbolFlags.Optional);
  return typeAt(project, member.parent)
    .getProperties()
    .some(
      (each) =>
        isShown(each) &&
        isRequired(each) &&
        !each.name.startsWith("#") &&
        !each.name.startsWith("__@") &&
        !isRequired(given.getProperty(each.name)),
    );
}

/** In JavaScript a variable has the type of its first value, whatever it is given later. */
function changesClass(project: Project, access: TS.Expression): boolean {
  const { ts } = project;
  const inner = unwrap(ts, access);
  const receiver = isJavaScript(access) && isAccess(ts, inner) ? unwrap(ts, inner.expression) : undefined;
  const name = receiver && ts.isIdentifier(receiver) ? declaredName(project, variableOf(project, receiver)) : undefined;
  if (!receiver || !name || !ts.isVariableDeclaration(name.parent)) return false;
  const declarationIn = (type: TS.Type): TS.Node | undefined =>
    type.getProperty(keyOfAccess(project, inner as Access) ?? "")?.valueDeclaration;
  const own = symbolOf(project, inner)?.valueDeclaration;
  return valuesOf(project, name).some((value) => (declarationIn(typeAt(project, value)) ?? own) !== own);
}

/** Whether a static method's own file assigns to it. */
const isPatched = fact((project, { parent, name }: FunctionNode): boolean => {
  const { ts } = project;
  const mentions = ts.isClassLike(parent) && parent.name ? referencesTo(project, parent.name) : [];
  return mentions.some((mention) => {
    const access = wrapped(ts, mention).parent;
    return isAccess(ts, access) && !!writerOf(ts, access) && keyOfAccess(project, access) === name?.getText();
  });
});

/** In JavaScript, a method that its class assigns to, as in `this.onChange = callback`, is a field's default. */
export function isReplaceable(project: Project, member: TS.Node): boolean {
  const isOpen = project.ts.isMethodDeclaration(member) && isJavaScript(member) && !isMarked(project, member);
  return isOpen && keysWrittenIn(project, member.parent).has(member.name.getText());
}

function isOurs(project: Project, decorator: TS.Decorator): boolean {
  return isMarker(intrinsicOf(project, decorator.expression));
}

export const calleeOf = fact((project, call: TS.CallExpression): Callee | undefined => {
  const { ts } = project;
  const name = unwrap(ts, call.expression);
  const node = functionNamed(project, name);
  if (!node || ts.isAccessor(node) || isStub(node) || endsChain(ts, name)) return undefined;
  const receiver = ts.isMethodDeclaration(node) && isAccess(ts, name) ? name.expression : undefined;
  if (ts.isMethodDeclaration(node) ? !receiver : !isPath(project, name)) return undefined;
  return { node, marked: markedFunction(project, node), receiver };
});

/** A name, or a member of a namespace: something that can be left unevaluated. */
export function isPath(project: Project, node: TS.Expression): boolean {
  const { ts } = project;
  if (ts.isIdentifier(node)) return true;
  const holder = ts.isPropertyAccessExpression(node) && !ts.isOptionalChain(node) ? node.expression : undefined;
  return (
    holder !== undefined &&
    isPath(project, holder) &&
    ((symbolOf(project, holder)?.flags ?? 0) & ts.SymbolFlags.ValueModule) !== 0
  );
}

export function getterOf(project: Project, access: Access): Callee | undefined {
  const node = functionNamed(project, access);
  return node && project.ts.isGetAccessor(node) ? { node, marked: undefined, receiver: access.expression } : undefined;
}

/** Only a marked class's setter is final. */
export function setterOf(project: Project, property: TS.Symbol): FunctionNode | undefined {
  const { ts } = project;
  const [node, other] = property.declarations?.filter(ts.isSetAccessor) ?? [];
  const isPlain = node?.body && !other && !ts.getDecorators(node)?.length;
  return isPlain && isMarkedClass(project, node.parent) ? node : undefined;
}

/** The marked class that an expression names. */
export function markedClassNamed(project: Project, name: TS.Expression): TS.ClassDeclaration | undefined {
  const node = symbolOf(project, name)?.valueDeclaration;
  return node && project.ts.isClassDeclaration(node) && isMarkedClass(project, node) ? node : undefined;
}

export function classConstructed(project: Project, node: TS.Node): TS.ClassDeclaration | undefined {
  return project.ts.isNewExpression(node) && isPath(project, node.expression)
    ? markedClassNamed(project, node.expression)
    : undefined;
}

export function markedCalled(project: Project, node: TS.Node): MarkedFunction | undefined {
  return project.ts.isCallExpression(node) ? calleeOf(project, node)?.marked : undefined;
}

/**
 * Whether a name is a function or class from a library that has a pair, though its source is not at hand.
 * Such a pair can be called, but not looked into.
 */
export function hasPublishedPair(project: Project, name: TS.Expression): boolean {
  const declaration = symbolOf(project, name)?.valueDeclaration;
  return declaration !== undefined && hasPublishedPairFor(project, declaration);
}

export function hasPublishedPairFor({ ts }: Project, declaration: TS.Declaration): boolean {
  if (!declaration.getSourceFile().isDeclarationFile) return false;
  const isClass = ts.isClassDeclaration(declaration);
  const stem = isClass ? "new" : ts.getNameOfDeclaration(declaration)?.getText();
  const holder = isClass
    ? declaration
    : ts.isVariableDeclaration(declaration)
      ? declaration.parent.parent.parent
      : declaration.parent;
  const names = new Set<string | undefined>();
  holder.forEachChild((child) => {
    const named = ts.isVariableStatement(child) ? child.declarationList.declarations[0] : child;
    names.add(ts.getNameOfDeclaration(named as TS.Declaration)?.getText());
  });
  // A `static new` takes the names that the real constructor's pair would have had.
  return names.has(`${stem}Uninit`) && names.has(`${stem}Init`) && !(isClass && names.has("new"));
}
