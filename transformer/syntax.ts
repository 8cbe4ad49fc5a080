// Questions about syntax alone.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "./api.js";

export type FunctionNode = TS.FunctionLikeDeclaration;

/** Visits in source order, without recursion. Returning `false` skips a node's children. */
export function walk(root: TS.Node, visit: (node: TS.Node) => boolean | void): void {
  const pending = [root];
  const children: TS.Node[] = [];
  const collect = (child: TS.Node): void => void children.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    node.forEachChild(collect);
    for (let child = children.pop(); child; child = children.pop()) pending.push(child);
  }
}

/** Visits what runs as part of `root`: nested functions and classes are visited, but not entered. */
export function walkOwn(ts: Compiler, root: TS.Node, visit: (node: TS.Node) => boolean | void): void {
  walk(root, (node) => !isTypeOnly(ts, node) && visit(node) !== false && (node === root || !isClosure(ts, node)));
}

export function contains(root: TS.Node, test: (node: TS.Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= test(node)));
  return found;
}

export function containsOwn(ts: Compiler, root: TS.Node, test: (node: TS.Node) => boolean): boolean {
  let found = false;
  walkOwn(ts, root, (node) => !(found ||= test(node)));
  return found;
}

export function isInside(node: TS.Node, ancestor: TS.Node): boolean {
  return node.pos >= ancestor.pos && node.end <= ancestor.end && node.getSourceFile() === ancestor.getSourceFile();
}

export function isFunction(ts: Compiler, node: TS.Node): node is FunctionNode {
  return ts.isFunctionLike(node) && (node as Partial<FunctionNode>).body !== undefined;
}

/** Svelte's compiler reads such a file after the plugin, and gives its variables and some of its calls other meanings. */
export const hasRunes = (node: TS.Node): boolean => /\.svelte\.([^./]+\.)*[jt]s$/.test(node.getSourceFile().fileName);

export function isClosure(ts: Compiler, node: TS.Node): boolean {
  const { kind } = node;
  const { ClassDeclaration, ClassExpression, ModuleDeclaration, EnumDeclaration } = ts.SyntaxKind;
  if (kind === ClassDeclaration || kind === ClassExpression) return true;
  return kind === ModuleDeclaration || kind === EnumDeclaration || isFunction(ts, node);
}

export function enclosingFunction(ts: Compiler, node: TS.Node): FunctionNode | undefined {
  const closure = ts.findAncestor(node.parent, (parent) => isClosure(ts, parent));
  return closure && isFunction(ts, closure) ? closure : undefined;
}

export function isTypeOnly({ SyntaxKind, isTypeNode }: Compiler, node: TS.Node): boolean {
  const { kind } = node;
  if (kind === SyntaxKind.Identifier) return false;
  if (kind === SyntaxKind.ExpressionWithTypeArguments)
    return (node.parent as Partial<TS.HeritageClause>).token === SyntaxKind.ImplementsKeyword;
  return (
    isTypeNode(node) ||
    kind === SyntaxKind.InterfaceDeclaration ||
    kind === SyntaxKind.TypeAliasDeclaration ||
    kind === SyntaxKind.TypeParameter
  );
}

type Wrapper = TS.ParenthesizedExpression | TS.AssertionExpression | TS.SatisfiesExpression | TS.NonNullExpression;

export function isWrapper({ SyntaxKind }: Compiler, node: TS.Node): node is Wrapper {
  const { kind } = node;
  return (
    kind === SyntaxKind.ParenthesizedExpression ||
    kind === SyntaxKind.AsExpression ||
    kind === SyntaxKind.TypeAssertionExpression ||
    kind === SyntaxKind.SatisfiesExpression ||
    kind === SyntaxKind.NonNullExpression
  );
}

/** Looks through parentheses and casts. */
export function unwrap(ts: Compiler, node: TS.Expression): TS.Expression {
  while (isWrapper(ts, node)) node = node.expression;
  return node;
}

/** The node with the parentheses and casts round it. */
export function wrapped(ts: Compiler, node: TS.Node): TS.Node {
  while (isWrapper(ts, node.parent)) node = node.parent;
  return node;
}

export function hasModifier(ts: Compiler, node: TS.Node, kind: TS.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (node.modifiers?.some((modifier) => modifier.kind === kind) ?? false);
}

export const isStatic = (ts: Compiler, node: TS.Node): boolean => hasModifier(ts, node, ts.SyntaxKind.StaticKeyword);
export const isAsync = (ts: Compiler, node: TS.Node): boolean => hasModifier(ts, node, ts.SyntaxKind.AsyncKeyword);

export const isPublic = (ts: Compiler, node: TS.Declaration): boolean =>
  !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);

export const isAbstract = (ts: Compiler, node: TS.Node | undefined): boolean =>
  node !== undefined && hasModifier(ts, node, ts.SyntaxKind.AbstractKeyword);

/** By how it was parsed, since a library's source stands under the name of its declaration file. */
export function isJavaScript(node: TS.Node): boolean {
  const [js, jsx] = [1, 2];
  const file = node.getSourceFile();
  return "scriptKind" in file && (file.scriptKind === js || file.scriptKind === jsx);
}

/** Whether `stripInternal` would leave it out of the declarations. */
export function isInternal(ts: Compiler, node: TS.Node): boolean {
  const { text } = node.getSourceFile();
  return (ts.getLeadingCommentRanges(text, node.pos) ?? []).some(({ pos, end }) =>
    text.slice(pos, end).includes("@internal"),
  );
}

export function isAmbient(ts: Compiler, node: TS.Node): boolean {
  const declared = (parent: TS.Node): boolean => hasModifier(ts, parent, ts.SyntaxKind.DeclareKeyword);
  return node.getSourceFile().isDeclarationFile || ts.findAncestor(node, declared) !== undefined;
}

export function isBinary(ts: Compiler, node: TS.Node, operator: TS.SyntaxKind): node is TS.BinaryExpression & Branded {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === operator;
}

/** Keeps a failed test from narrowing a node to "not of this syntax kind at all". */
interface Branded {
  readonly tested?: true;
  readonly " brand": unknown;
}

export function isAssignment(ts: Compiler, node: TS.Node): node is TS.BinaryExpression & Branded {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isLogical(ts: Compiler, node: TS.Node): node is TS.BinaryExpression & Branded {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  return kind === AmpersandAmpersandToken || kind === BarBarToken || kind === QuestionQuestionToken;
}

export function isUpdate(ts: Compiler, node: TS.Node): node is TS.PrefixUnaryExpression & Branded {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}

export type Access = TS.PropertyAccessExpression | TS.ElementAccessExpression;

export function isAccess({ SyntaxKind }: Compiler, node: TS.Node): node is Access {
  const { kind } = node;
  return kind === SyntaxKind.PropertyAccessExpression || kind === SyntaxKind.ElementAccessExpression;
}

export function isNullish(ts: Compiler, node: TS.Node): boolean {
  if (ts.isVoidExpression(node)) return ts.isNumericLiteral(node.expression);
  return node.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === "undefined");
}

export function isUsing(ts: Compiler, node: TS.Node): boolean {
  return ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.Using) !== 0;
}

/** The assignment, update, `delete` or loop that writes to `node`, if one does. */
export function writerOf(ts: Compiler, node: TS.Node): TS.Node | undefined {
  const outer = wrapped(ts, node);
  const { parent } = outer;
  if (isAssignment(ts, parent)) return parent.left === outer ? parent : undefined;
  if (isUpdate(ts, parent) || ts.isDeleteExpression(parent)) return parent;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) {
    return parent.initializer === outer ? parent : undefined;
  }
  if (ts.isArrayLiteralExpression(parent)) return writerOf(ts, parent);
  const inPattern =
    ts.isSpreadElement(parent) ||
    ts.isSpreadAssignment(parent) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === outer) ||
    (ts.isShorthandPropertyAssignment(parent) && parent.name === outer);
  return inPattern && !ts.isCallOrNewExpression(parent.parent) ? writerOf(ts, parent.parent) : undefined;
}

/** Whether an identifier names a variable, rather than a property or a label. */
export function isVariableName(ts: Compiler, node: TS.Node): node is TS.Identifier & Branded {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return parent.name !== node;
  if (ts.isBindingElement(parent)) return parent.propertyName !== node;
  if (ts.isLabeledStatement(parent) || ts.isBreakOrContinueStatement(parent) || ts.isMetaProperty(parent)) return false;
  const isMember =
    ts.isPropertyAssignment(parent) ||
    ts.isClassElement(parent) ||
    ts.isEnumMember(parent) ||
    ts.isJsxAttribute(parent);
  return !isMember || parent.name !== node;
}

/** The expressions that `node` may evaluate to, through wrappers, `?:`, logical operators and commas. */
export function outcomes(ts: Compiler, node: TS.Expression): TS.Expression[] {
  const found: TS.Expression[] = [];
  const pending = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const inner = unwrap(ts, next);
    if (ts.isConditionalExpression(inner)) pending.push(inner.whenFalse, inner.whenTrue);
    else if (isLogical(ts, inner)) pending.push(inner.right, inner.left);
    else if (isBinary(ts, inner, ts.SyntaxKind.CommaToken)) pending.push(inner.right);
    else found.push(inner);
  }
  return found;
}

export function returnedExpressions(ts: Compiler, fn: FunctionNode): TS.Expression[] {
  if (!fn.body) return [];
  if (!ts.isBlock(fn.body)) return [fn.body];
  const found: TS.Expression[] = [];
  walkOwn(ts, fn.body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) found.push(node.expression);
  });
  return found;
}

/** The parameters that take arguments, which a `this` parameter does not. */
export function valueParameters(ts: Compiler, fn: TS.SignatureDeclarationBase): TS.ParameterDeclaration[] {
  return fn.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
}

/** The `this` keywords that mean the receiver of `root`, those in arrow functions too. */
export function thisUses(ts: Compiler, root: TS.Node): TS.Node[] {
  const found: TS.Node[] = [];
  walk(root, (node) => {
    if (node.kind === ts.SyntaxKind.ThisKeyword) found.push(node);
    return node === root || !isClosure(ts, node) || ts.isArrowFunction(node);
  });
  return found;
}

/** The white space that starts the line on which `node` starts. */
export function indentOf(node: TS.Node): string {
  const { text } = node.getSourceFile();
  const start = node.getStart();
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))?.[0] ?? "";
}

export function indentUnit(file: TS.SourceFile): string {
  return /^(\t| {2}(?: {2})?)[^\s*]/m.exec(file.text)?.[1] ?? "  ";
}

export const memberIndent = (node: TS.ClassLikeDeclaration): string =>
  indentOf(node) + indentUnit(node.getSourceFile());

export const isIdentifierText = (text: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);

export function identifiersIn(ts: Compiler, root: TS.Node): Set<string> {
  const names = new Set<string>();
  walk(root, (node) => {
    if (isVariableName(ts, node)) names.add(node.text);
  });
  return names;
}

export function unusedName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let suffix = 2; isTaken(name); suffix++) name = `${wanted}${suffix}`;
  return name;
}

export function bindingElements(ts: Compiler, pattern: TS.BindingPattern): TS.BindingElement[] {
  return [...pattern.elements].filter(ts.isBindingElement);
}

export function boundNames(ts: Compiler, name: TS.BindingName): TS.Identifier[] {
  return ts.isIdentifier(name) ? [name] : bindingElements(ts, name).flatMap((element) => boundNames(ts, element.name));
}

const RESERVED_WORDS = new Set(
  (
    "arguments await break case catch class const continue debugger default delete do else enum eval export exports " +
    "extends false finally for function if implements import in instanceof interface let module new null package " +
    "private protected public require return static super switch this throw true try typeof undefined var void " +
    "while with yield"
  ).split(" "),
);

/** Whether generated code must not declare a name. */
export const isReservedWord = (name: string): boolean => RESERVED_WORDS.has(name);

export function isSuperCall(ts: Compiler, node: TS.Node): node is TS.SuperCall {
  return ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
}

export function continuesChain(ts: Compiler, node: TS.Node): boolean {
  const { parent } = node;
  if (ts.isNonNullExpression(parent)) return ts.isOptionalChain(parent) && continuesChain(ts, parent);
  return ts.isOptionalChain(parent) && parent.expression === node;
}

/** Whether a node is the last link of an optional chain. Parentheses end one. */
export const endsChain = (ts: Compiler, node: TS.Node): boolean =>
  ts.isOptionalChain(node) && !continuesChain(ts, node);

export function isVarList(ts: Compiler, node: TS.Node): node is TS.VariableDeclarationList {
  return ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped);
}

/** Whether a node is the name by which a variable is declared, and no mention of one. */
export function declaresVariable(ts: Compiler, node: TS.Node): node is TS.Identifier {
  return (
    isVariableName(ts, node) &&
    ts.getNameOfDeclaration(node.parent as TS.Declaration) === node &&
    !ts.isShorthandPropertyAssignment(node.parent)
  );
}

export function isNewTarget(ts: Compiler, node: TS.Node): boolean {
  return ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.NewKeyword;
}

export function hasPrivateNames(ts: Compiler, { members }: TS.ClassLikeDeclaration): boolean {
  return members.some(({ name }) => name !== undefined && ts.isPrivateIdentifier(name));
}
