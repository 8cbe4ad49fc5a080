// TypeScript keeps a type narrowed across a call, though the call may put another class there. This finds the calls
// that may: doubting every one would keep most narrowed receivers from being inlined.
//
//   if (this.state instanceof Idle) { this.start(); this.state.tick(); }
import type { ts as TS } from "ts-morph";
import { addTo, fact, type Project } from "../project.js";
import {
  contains,
  enclosingFunction,
  isAccess,
  isBinary,
  isInside,
  unwrap,
  walk,
  wrapped,
  writerOf,
} from "../syntax.js";
import type { Callee } from "./callees.js";
import { argumentsOf } from "./intrinsics.js";
import { elementType, isPrimitive, layoutOf, membersOf } from "./layouts.js";
import { type Write, writesReached } from "./reached-code.js";
import { declaredName, isReassigned, referencesTo, symbolOf, typeAt } from "./symbols.js";

/** The type that a name or an access has before any test or assignment narrows it. */
export function declaredType(project: Project, target: TS.Expression): TS.Type | undefined {
  const { ts, checker } = project;
  if (ts.isAssertionExpression(target)) return undefined;
  const node = unwrap(ts, target);
  const symbol = symbolOf(project, node);
  if (symbol) return checker.getTypeOfSymbol(symbol);
  const list = ts.isElementAccessExpression(node) ? typeAt(project, node.expression) : undefined;
  return list && checker.isArrayType(list) ? elementType(project, list) : undefined;
}

/** Whether only a narrowing says that this is the receiver's method, and that may no longer hold. */
export function mayHaveOtherReceiver(project: Project, { node, receiver }: Callee): boolean {
  const { ts, checker } = project;
  if (!receiver || !node.name || ts.isPrivateIdentifier(node.name) || !("text" in node.name)) return false;
  const { text: name } = node.name;
  const lacksIt = (type: TS.Type): boolean =>
    membersOf(type).some(
      (each) =>
        !isPrimitive(project, each) && !checker.getApparentType(each).getProperty(name)?.declarations?.includes(node),
    );
  const use = referenceBehind(project, receiver);
  return !!use?.declared && lacksIt(use.declared) && changesBefore(project, use, node.parent, lacksIt);
}

/** A read of a variable or a field, which a pattern may do too. */
interface Use {
  readonly node: TS.Node;
  /** How a test of it is spelt. */
  readonly text: string;
  readonly symbol: TS.Symbol | undefined;
  readonly declared: TS.Type | undefined;
  readonly isField: boolean;
}

/** Looks through a variable that only copies a name or a field. A cast is the user's own word. */
function referenceBehind(project: Project, node: TS.Expression): Use | undefined {
  const { ts } = project;
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node))
    return referenceBehind(project, node.expression);
  const isField = isAccess(ts, node);
  if (!isField && !ts.isIdentifier(node)) return undefined;
  const symbol = symbolOf(project, node);
  const declared = declaredType(project, node);
  const name = isField || declared !== typeAt(project, node) ? undefined : declaredName(project, symbol);
  const isTestedAgain = (mention: TS.Node): boolean => guards(project, mention.parent, node);
  const isCopy = name && !isReassigned(project, name) && !referencesTo(project, name).some(isTestedAgain);
  return (isCopy && copiedBy(project, name.parent)) || { node, text: node.getText(), symbol, declared, isField };
}

/** Whether a use is only reached where an `instanceof` has held. */
function guards(project: Project, test: TS.Node, use: TS.Node): boolean {
  const { ts } = project;
  if (!isBinary(ts, test, ts.SyntaxKind.InstanceOfKeyword)) return false;
  const { parent } = wrapped(ts, test);
  if (ts.isIfStatement(parent)) return isInside(use, parent.thenStatement);
  if (ts.isConditionalExpression(parent)) return isInside(test, parent.condition) && isInside(use, parent.whenTrue);
  const check = ts.isPrefixUnaryExpression(parent) ? parent.parent : undefined;
  if (!check || !ts.isIfStatement(check) || use.pos < check.end || !isInside(use, check.parent)) return false;
  const leaves = (last: TS.Node): boolean =>
    ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isContinueStatement(last);
  return endsIn(project, check.thenStatement, leaves);
}

function copiedBy(project: Project, local: TS.Node): Use | undefined {
  const { ts, checker } = project;
  const declaration = ts.isBindingElement(local) ? local.parent.parent : local;
  const value = ts.isVariableDeclaration(declaration) && !declaration.type ? declaration.initializer : undefined;
  if (!value || typeAt(project, local).flags & ts.TypeFlags.Any) return undefined;
  if (!ts.isBindingElement(local)) return referenceBehind(project, value);
  const key = local.propertyName ?? local.name;
  if (!ts.isObjectBindingPattern(local.parent) || !ts.isIdentifier(key) || local.dotDotDotToken) return undefined;
  const symbol = checker.getApparentType(typeAt(project, value)).getProperty(key.text);
  const declared = symbol && checker.getTypeOfSymbol(symbol);
  return { node: declaration, text: `${value.getText()}.${key.text}`, symbol, declared, isField: true };
}

function changesBefore(project: Project, use: Use, classNode: TS.Node, lacksIt: (type: TS.Type) => boolean): boolean {
  const { ts } = project;
  const { text } = use;
  const home = enclosingFunction(ts, use.node) ?? use.node.getSourceFile();
  const writers = writersOf(project, use, lacksIt).filter((writer) => enclosingFunction(ts, writer) !== home);
  const leading = namesLeadingTo(project, writers);
  const declaration = use.symbol?.valueDeclaration;
  const isExposed = writers.length > 0 || isOpenField(project, use);
  const changesIt = (write: Write): boolean =>
    write === "unseen" ? isExposed : !write.value || lacksIt(typeAt(project, write.value));
  const changes = (node: TS.Node): boolean => {
    const [target, value] = argumentsOf(project, node, "place") ?? [];
    if (value && target?.getText() === text) return layoutOf(project, typeAt(project, value))?.classNode !== classNode;
    if (ts.isAwaitExpression(node) || ts.isYieldExpression(node)) return isExposed;
    if (ts.isCallExpression(node)) return writesReached(project, node, declaration).some(changesIt);
    return writers.includes(node) || (ts.isMemberName(node) && leading.has(node.text));
  };
  let first: TS.Node | undefined;
  let isChanged = false;
  walk(home, (node) => {
    if (!first && (use.isField ? isAccess(ts, node) : ts.isIdentifier(node)) && node.getText() === text) first = node;
    else if (first && !isChanged && changes(node)) isChanged = mayRunBetween(project, first, node, use.node);
  });
  return isChanged;
}

/** Whether code in any file may assign it. */
function isOpenField({ ts }: Project, { symbol, isField }: Use): boolean {
  if (!isField) return false;
  const declaration = symbol?.valueDeclaration;
  return !declaration || !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly);
}

const mentionsIn = fact(({ ts }, file: TS.SourceFile): ReadonlyMap<string, readonly TS.Node[]> => {
  const found = new Map<string, TS.Node[]>();
  walk(file, (node) => void (ts.isMemberName(node) && addTo(found, node.text, node)));
  return found;
});

/** The assignments, in its own file or the use's, that may give a variable or a field another class once it is built. */
function writersOf(project: Project, { node, symbol }: Use, lacksIt: (type: TS.Type) => boolean): TS.Node[] {
  const { ts } = project;
  const declaration = symbol?.valueDeclaration;
  const name = ts.isPropertyAccessExpression(node) ? node.name.text : symbol?.name;
  if (!declaration || !name) return [];
  return [...new Set([declaration.getSourceFile(), node.getSourceFile()])]
    .flatMap((file) => mentionsIn(project, file).get(name) ?? [])
    .flatMap((mention) => {
      const isKey = ts.isPropertyAccessExpression(mention.parent) && mention.parent.name === mention;
      const target = (isKey ? mention.parent : mention) as TS.Expression;
      const writer = writerOf(ts, target);
      if (!writer || symbolOf(project, target)?.valueDeclaration !== declaration) return [];
      const fn = enclosingFunction(ts, writer);
      const isSame = ts.isBinaryExpression(writer) && !lacksIt(typeAt(project, writer.right));
      return isSame || !fn || ts.isConstructorDeclaration(fn) ? [] : [writer];
    });
}

/** The names of the functions that hold these nodes, and of those in their files that mention such a name. */
function namesLeadingTo(project: Project, nodes: readonly TS.Node[]): Set<string> {
  const { ts } = project;
  const nameOf = (node: TS.Node): string | undefined => {
    const name = ts.isFunctionLike(node) ? ts.getNameOfDeclaration(node) : undefined;
    return name && ts.isMemberName(name) ? name.text : undefined;
  };
  const names = new Set<string>();
  const pending = new Set(nodes);
  for (const node of pending) {
    const owner = ts.findAncestor(node, (each) => nameOf(each) !== undefined);
    const name = owner && nameOf(owner);
    if (name === undefined || names.has(name)) continue;
    names.add(name);
    for (const mention of mentionsIn(project, node.getSourceFile()).get(name) ?? []) pending.add(mention);
  }
  return names;
}

function mayRunBetween(project: Project, first: TS.Node, node: TS.Node, use: TS.Node): boolean {
  const { ts } = project;
  const shared = ts.findAncestor(node, (each) => isInside(use, each)) ?? node;
  const around: TS.Node[] = [];
  for (let each = node; each !== shared; each = each.parent) around.push(each);
  const mayGoOn = [shared, ...around].some((each) => ts.isTryStatement(each)) || around.some(ts.isFunctionLike);
  const returns = (each: TS.Node): boolean =>
    endsIn(project, each, (last) => ts.isReturnStatement(last) || ts.isThrowStatement(last)) &&
    !contains(each, ts.isBreakOrContinueStatement);
  if (!mayGoOn && around.some(returns)) return false;
  const loop = ts.findAncestor(shared, (each) => ts.isIterationStatement(each, false));
  if (loop && !isInside(first, loop)) return true;
  const isOtherCase = ts.isCaseBlock(shared) && endsIn(project, around.at(-1), ts.isBreakStatement);
  const isOtherBranch = ts.isIfStatement(shared) && !isInside(node, shared.expression);
  return node.end <= use.pos && !isOtherCase && !isOtherBranch;
}

function endsIn(project: Project, node: TS.Node | undefined, accepts: (last: TS.Node) => boolean): boolean {
  const { ts } = project;
  if (!node) return false;
  return ts.isBlock(node) || ts.isCaseClause(node) ? endsIn(project, node.statements.at(-1), accepts) : accepts(node);
}
