// What a class's own syntax says about how its instances are built.
import type { ts as TS } from "ts-morph";
import { targetHasFields, usesDefine } from "../compiler-options.js";
import { fact, type Project } from "../project.js";
import {
  type Access,
  containsOwn,
  hasModifier,
  isAccess,
  isBinary,
  isFunction,
  isStatic,
  thisUses,
  unwrap,
  valueParameters,
  walkOwn,
  wrapped,
  writerOf,
} from "../syntax.js";
import { isPrivateKey, keyOfAccess, keyOfName } from "./keys.js";
import { classLayout, type Field, hasEmbedded, isNullable, isNumber, isSealed, type Layout } from "./layouts.js";
import { isFromLibrary } from "./libraries.js";
import { markedFunction } from "./marks.js";
import { REAL } from "./names.js";
import { owns } from "./ownership.js";
import { symbolOf, typeAt } from "./symbols.js";

export interface ClassInfo {
  readonly node: TS.ClassLikeDeclaration;
  readonly extended: TS.Expression | undefined;
  /** Absent too where the class extends something that is no class declaration. */
  readonly base: ClassInfo | undefined;
  readonly constructorNode: TS.ConstructorDeclaration | undefined;
  /** The instance fields that exist at run time. */
  readonly properties: readonly TS.PropertyDeclaration[];
  readonly parameterProperties: readonly TS.ParameterPropertyDeclaration[];
  /** The keys that the constructor's body assigns to, in order. */
  readonly assignedKeys: readonly string[];
}

export const classInfo = fact((project, node: TS.ClassLikeDeclaration): ClassInfo => {
  const { ts } = project;
  const extended = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
    ?.expression;
  const baseNode = extended && declarationNamed(project, extended);
  const constructorNode = node.members.filter(ts.isConstructorDeclaration).find((member) => member.body);
  const assignedKeys = new Set<string>();
  if (constructorNode?.body) {
    walkOwn(ts, constructorNode.body, (child) => {
      const key = keyAssigned(project, child);
      if (key !== undefined) assignedKeys.add(key);
    });
  }
  const exists = (member: TS.Node): boolean =>
    ![ts.SyntaxKind.StaticKeyword, ts.SyntaxKind.DeclareKeyword, ts.SyntaxKind.AbstractKeyword].some((kind) =>
      hasModifier(ts, member, kind),
    );
  return {
    node,
    extended,
    base:
      baseNode && ts.isClassDeclaration(baseNode) && !extendsItself(project, node)
        ? classInfo(project, baseNode)
        : undefined,
    constructorNode,
    properties: node.members.filter(ts.isPropertyDeclaration).filter(exists),
    parameterProperties: [...(constructorNode?.parameters ?? [])].filter((parameter) =>
      ts.isParameterPropertyDeclaration(parameter, parameter.parent),
    ),
    assignedKeys: [...assignedKeys],
  };
});

/** Looks through `const Alias = Base`. */
function declarationNamed(project: Project, name: TS.Expression): TS.Declaration | undefined {
  const { ts } = project;
  const seen = new Set([symbolOf(project, name)?.valueDeclaration]);
  for (const node of seen) {
    const isAlias = node && ts.isVariableDeclaration(node) && node.parent.flags & ts.NodeFlags.Const;
    if (!isAlias || !node.initializer) return node;
    seen.add(symbolOf(project, node.initializer)?.valueDeclaration);
  }
  return undefined;
}

/** The checker gives a class that is its own ancestor no base type. */
function extendsItself(project: Project, node: TS.ClassLikeDeclaration): boolean {
  const type = typeAt(project, node);
  return (type.getBaseTypes() ?? []).length === 0 && type.isClassOrInterface();
}

/** The key in `this.key = …`. */
export function keyAssigned(project: Project, node: TS.Node): string | undefined {
  const { ts } = project;
  if (!isBinary(ts, node, ts.SyntaxKind.EqualsToken)) return undefined;
  const target = unwrap(ts, node.left);
  const isOwn = isAccess(ts, target) && unwrap(ts, target.expression).kind === ts.SyntaxKind.ThisKeyword;
  return isOwn ? keyOfAccess(project, target) : undefined;
}

/** The keys that the constructor assigns to in statements of its own, and so under no condition. */
export const keysAlwaysAssigned = fact((project, { constructorNode }: ClassInfo): ReadonlySet<string> => {
  const { ts } = project;
  const keys = new Set<string>();
  for (const statement of constructorNode?.body?.statements ?? []) {
    if (containsOwn(ts, statement, ts.isReturnStatement)) break;
    let value = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    for (; value && isBinary(ts, value, ts.SyntaxKind.EqualsToken); value = value.right) {
      const key = keyAssigned(project, value);
      if (key !== undefined) keys.add(key);
    }
  }
  return keys;
});

/** The keys of `this` that any of a class's instance members writes to, in any way. */
export const keysWrittenIn = fact((project, node: TS.Node): ReadonlySet<string> => {
  const { ts } = project;
  const members = ts.isClassLike(node) ? node.members.filter((member) => !isStatic(ts, member)) : [];
  const accesses = members.flatMap((member) => thisUses(ts, member)).map((use) => wrapped(ts, use).parent);
  const isWritten = (access: Access): boolean => writerOf(ts, access) !== undefined && !isRebound(project, access);
  return new Set(
    accesses.flatMap((each) => (isAccess(ts, each) && isWritten(each) && keyOfAccess(project, each)) || []),
  );
});

/** Binding a method to its own object leaves it doing the same. */
export function isRebound({ ts }: Project, access: Access): boolean {
  const writer = writerOf(ts, access);
  const binding = `${access.getText()}.bind(${access.expression.getText()})`;
  return writer !== undefined && ts.isBinaryExpression(writer) && writer.right.getText() === binding;
}

/** The constructors and field initialisers that `new` runs. */
export function constructionCode(project: Project, node: TS.ClassLikeDeclaration): TS.Node[] {
  return lineage(classInfo(project, node)).flatMap(({ constructorNode, properties }) =>
    [constructorNode ?? [], properties.flatMap(({ initializer }) => initializer ?? [])].flat(),
  );
}

/** The class and its ancestors, the oldest first. */
export function lineage(info: ClassInfo): ClassInfo[] {
  return info.base ? [...lineage(info.base), info] : [info];
}

export function baseCalledBy(project: Project, call: TS.SuperCall): ClassInfo | undefined {
  const owner = project.ts.findAncestor(call, project.ts.isClassLike);
  return owner && classInfo(project, owner).base;
}

/** The constructor that takes the arguments of `new`, which may be inherited. */
export function effectiveConstructor(info: ClassInfo): TS.ConstructorDeclaration | undefined {
  return lineage(info).findLast((ancestor) => ancestor.constructorNode)?.constructorNode;
}

export function initializerOf({ ts }: Project, { declaration }: Field): TS.Expression | undefined {
  return declaration && ts.isPropertyDeclaration(declaration) ? declaration.initializer : undefined;
}

/** Whether declared fields are defined before the constructor's body runs, with or without an initialiser. */
export function definesFields(project: Project, node?: TS.Node): boolean {
  // A library only says whether it has real class fields.
  if (node && isFromLibrary(project, node)) return hasNativeFields(project, node);
  return usesDefine(project.ts, compilerOptionsAt(project, node));
}

function compilerOptionsAt({ program, options }: Project, node: TS.Node | undefined): TS.CompilerOptions {
  return (node && options.compilerOptionsOf?.(node.getSourceFile().fileName)) ?? program.getCompilerOptions();
}

/** Whether the output has real class fields, where a parameter property starts as `undefined`. */
export function hasNativeFields(project: Project, node?: TS.Node): boolean {
  const library = node && project.libraries.get(node.getSourceFile().fileName);
  if (library) return library.hasNativeFields;
  return definesFields(project, node) && targetHasFields(project.ts, compilerOptionsAt(project, node));
}

/** Whether `new` may leave a field with no key at all. */
export function mayLackKeys(project: Project, layout: Layout, node: TS.ClassLikeDeclaration): boolean {
  const { ts } = project;
  const defines = definesFields(project, node);
  // In JavaScript an assignment declares a field, and nothing else creates it.
  const mayLack = ({ declaration, type }: Field): boolean =>
    (declaration !== undefined && ts.isExpression(declaration)) || (!defines && isNullable(project, type));
  const isSet = (field: Field): boolean =>
    !field.declaration ||
    ts.isParameter(field.declaration) ||
    initializerOf(project, field) !== undefined ||
    lineage(classInfo(project, node)).some((info) => keysAlwaysAssigned(project, info).has(field.key));
  return layout.fields.some((field) => mayLack(field) && !isPrivateKey(field.key) && !isSet(field));
}

/** Whether evaluating an initialiser runs none of the user's code, and reads nothing. */
export function isInert({ ts }: Project, outer: TS.Expression): boolean {
  const node = unwrap(ts, outer);
  const operand = ts.isPrefixUnaryExpression(node) ? node.operand : node;
  const { TrueKeyword, FalseKeyword, NullKeyword } = ts.SyntaxKind;
  return (
    ts.isLiteralExpression(operand) ||
    [TrueKeyword, FalseKeyword, NullKeyword].includes(node.kind) ||
    isFunction(ts, node)
  );
}

/** Whether it can be told that a class with no base has its fields before its parameters' defaults run. */
export function defaultsFollowFields(project: Project, info: ClassInfo): boolean {
  const { ts } = project;
  const hasCode = ({ initializer }: TS.HasExpressionInitializer): boolean =>
    initializer !== undefined && !isInert(project, initializer);
  const fieldsHaveCode = info.properties.some(hasCode);
  const canTell = (parameter: TS.ParameterDeclaration): boolean =>
    thisUses(ts, parameter).length > 0 || (fieldsHaveCode && (hasCode(parameter) || !ts.isIdentifier(parameter.name)));
  return !info.extended && hasNativeFields(project, info.node) && !!info.constructorNode?.parameters.some(canTell);
}

/**
 * The field that each parameter goes to, if the constructor does nothing else.
 * For such a class `new C(…)` itself serves to make a slot, or an object from a frame's variables.
 */
export const plainParameterKeys = fact((project, info: ClassInfo): string[] | undefined => {
  const { ts } = project;
  const layout = classLayout(project, info.node);
  const { constructorNode } = info;
  if (
    !layout ||
    !constructorNode?.body ||
    info.extended ||
    hasEmbedded(layout) ||
    isSealed(layout) ||
    owns(project, layout)
  )
    return undefined;
  if (info.properties.some((property) => property.initializer)) return undefined;
  const keys = new Map<string, string | undefined>();
  for (const { name } of info.parameterProperties) keys.set(name.text, name.text);
  for (const statement of constructorNode.body.statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return undefined;
    const { right } = statement.expression;
    if (!ts.isIdentifier(right) || keys.has(right.text)) return undefined;
    keys.set(right.text, keyAssigned(project, statement.expression));
  }
  const fields = valueParameters(ts, constructorNode).map(({ name, initializer, dotDotDotToken }) => {
    const field = layout.fields.find(({ key }) => key === keys.get(name.getText()));
    const keepsValue = !initializer || (field && isNumber(project, field.type) && isInert(project, initializer));
    return keepsValue && !dotDotDotToken ? field : undefined;
  });
  const isComplete =
    new Set(fields).size === layout.fields.length &&
    fields.length === keys.size &&
    fields.length === layout.fields.length;
  return isComplete && fields.every((field) => field !== undefined) ? fields.map(({ key }) => key) : undefined;
});

/** The base class, unless it is so plain that it gets no generated members to hand its own fields to. */
export function baseWithMembers(project: Project, { base }: ClassInfo): ClassInfo | undefined {
  return base && !plainParameterKeys(project, base) ? base : undefined;
}

/** What the names of the real constructor's pair start with. */
export function constructorStem(project: Project, node: TS.ClassLikeDeclaration): string {
  const isNew = (member: TS.ClassElement): boolean =>
    isStatic(project.ts, member) && markedFunction(project, member)?.name === "new";
  return node.members.some(isNew) ? REAL : "new";
}

export function keyOfMember(project: Project, member: TS.ClassElement): string | undefined {
  return member.name && keyOfName(project, member.name);
}
