// A loose key is a property that a marked class's type has, but that construction doesn't create: one with a default on
// the prototype, or one that a merged interface adds. It is no field, since an instance may well not have it.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import {
  contains,
  hasModifier,
  isAbstract,
  isAccess,
  isBinary,
  isJavaScript,
  isStatic,
  unwrap,
  walk,
} from "../syntax.js";
import { classInfo, type ClassInfo, keysAlwaysAssigned, keysWrittenIn, lineage } from "./classes.js";
import { hasSymbolKey, isScopedKey, keyOfAccess, keyOfName } from "./keys.js";
import { isMarkedClass } from "./marks.js";
import type { Layout } from "./layouts.js";
import { isFromFirstFormat } from "./libraries.js";

/** Stands for a key that is only known at run time. */
const ANY_KEY = "\0";

/** The name of the class whose prototype an expression is, as in `Vec.prototype` or `this.prototype`. */
export function prototypeOwner(project: Project, holder: TS.Expression): string | undefined {
  const { ts } = project;
  const prototype = unwrap(ts, holder);
  if (!isAccess(ts, prototype) || keyOfAccess(project, prototype) !== "prototype") return undefined;
  const owner = unwrap(ts, prototype.expression);
  const name = owner.kind === ts.SyntaxKind.ThisKeyword ? ts.findAncestor(owner, ts.isClassLike)?.name : owner;
  return name && ts.isIdentifier(name) ? name.text : undefined;
}

/** For each class name, the keys that a file puts on its prototype. */
const prototypeKeysIn = fact((project, file: TS.SourceFile): ReadonlyMap<string, ReadonlySet<string>> => {
  const { ts } = project;
  const found = new Map<string, Set<string>>();
  const note = (holder: TS.Expression, key: string): void => {
    const owner = prototypeOwner(project, holder);
    if (owner) found.set(owner, (found.get(owner) ?? new Set<string>()).add(key));
  };
  if (!file.text.includes("prototype")) return found;
  walk(file, (node) => {
    if (isBinary(ts, node, ts.SyntaxKind.EqualsToken)) {
      const target = unwrap(ts, node.left);
      if (isAccess(ts, target)) note(target.expression, keyOfAccess(project, target) ?? ANY_KEY);
    }
    if (ts.isVariableDeclaration(node) && node.initializer) note(node.initializer, ANY_KEY);
    const defines =
      ts.isCallExpression(node) && /^(Object|Reflect)\.(assign|define\w+)$/.test(node.expression.getText());
    const [holder, keys] = defines ? node.arguments : [];
    if (!holder || !keys) return;
    if (!ts.isObjectLiteralExpression(keys)) return note(holder, ts.isStringLiteralLike(keys) ? keys.text : ANY_KEY);
    for (const { name } of keys.properties) note(holder, (name && keyOfName(project, name)) ?? ANY_KEY);
  });
  return found;
});

/** Whether a property that is declared like a field lives on the prototype, until something assigns to it. */
function hasDefault(project: Project, node: TS.ClassLikeDeclaration, { name, valueDeclaration }: TS.Symbol): boolean {
  const { ts } = project;
  const classes = lineage(classInfo(project, node));
  const isKey = (each: TS.Node): boolean =>
    ts.isObjectLiteralElement(each) && ts.isObjectLiteralExpression(each.parent) && each.name?.getText() === name;
  const isGiven = (): boolean =>
    classes.some((each) => keysWrittenIn(project, each.node).has(name) || contains(each.node.getSourceFile(), isKey));
  const mayDefine = ({ node: each }: ClassInfo): boolean => {
    const keys = prototypeKeysIn(project, each.getSourceFile()).get(each.name?.text ?? "");
    return (
      keys !== undefined && !isFromFirstFormat(project, each) && (keys.has(name) || (keys.has(ANY_KEY) && !isGiven()))
    );
  };
  const creates = (info: ClassInfo): boolean =>
    [...info.properties, ...info.parameterProperties].some((each) => keyOfName(project, each.name) === name) ||
    keysAlwaysAssigned(project, info).has(name);
  return (
    classes.some(mayDefine) && !classes.some(creates) && !isAbstract(ts, valueDeclaration) && !name.startsWith("#")
  );
}

/** In JavaScript, an assignment that runs a base class's setter declares a property too. */
function callsSetter(project: Project, node: TS.ClassLikeDeclaration, { name, valueDeclaration }: TS.Symbol): boolean {
  const { ts } = project;
  const isSetter = (member: TS.ClassElement): boolean =>
    ts.isSetAccessor(member) && !isStatic(ts, member) && keyOfName(project, member.name) === name;
  const isAssigned = valueDeclaration !== undefined && ts.isBinaryExpression(valueDeclaration);
  return (
    isAssigned &&
    !isFromFirstFormat(project, node) &&
    lineage(classInfo(project, node)).some((each) => each.node.members.some(isSetter))
  );
}

/** Whether a property is declared like a field, but is the prototype's. */
export function isInherited(project: Project, node: TS.ClassLikeDeclaration, property: TS.Symbol): boolean {
  return isMarkedClass(project, node) && (hasDefault(project, node, property) || callsSetter(project, node, property));
}

/** The loose keys that an instance may come to have, which placing must copy or clear. */
export function looseKeysOf(project: Project, node: TS.ClassLikeDeclaration, type: TS.Type): string[] {
  const { ts, checker } = project;
  if (!isMarkedClass(project, node)) return [];
  const isWritable = (declaration: TS.Declaration): boolean =>
    !hasModifier(ts, declaration, ts.SyntaxKind.ReadonlyKeyword) &&
    // In JavaScript, the assignment to the prototype is a declaration too.
    !(isAccess(ts, declaration) && isAccess(ts, declaration.expression));
  const isLoose = (property: TS.Symbol): boolean => {
    const { flags, declarations = [] } = property;
    if (hasSymbolKey(property)) return false;
    // An optional method with no body is only there if something assigns it.
    const isHook =
      flags & ts.SymbolFlags.Optional && declarations.every((each) => ts.isMethodDeclaration(each) && !each.body);
    if (isHook && declarations.length > 0) return true;
    if (!(flags & ts.SymbolFlags.Property)) return false;
    const isMerged = declarations.every(ts.isPropertySignature);
    // A mixin's methods are often declared this way.
    if (isMerged && checker.getTypeOfSymbol(property).getCallSignatures().length > 0) return false;
    return (
      (isMerged || hasDefault(project, node, property)) &&
      (declarations.some(isWritable) || keysWrittenIn(project, node).has(property.name))
    );
  };
  // In JavaScript only `this.key = …` declares a property, and not if there is a method of that name.
  const undeclared = lineage(classInfo(project, node))
    .flatMap((each) => (isJavaScript(each.node) ? [...keysWrittenIn(project, each.node)] : []))
    .filter(
      (key) =>
        !isScopedKey(key) &&
        ((checker.getPropertyOfType(type, key)?.flags ?? ts.SymbolFlags.Method) & ts.SymbolFlags.Method) !== 0,
    );
  return [
    ...checker
      .getPropertiesOfType(type)
      .filter(isLoose)
      .map(({ name }) => name),
    ...new Set(undeclared),
  ];
}

/** The data properties that `type` requires and `part` lacks, but for brands, which only the checker sees. */
export function keysBeyond({ ts, checker }: Project, type: TS.Type, part: TS.Type): string[] {
  const isData = (property: TS.Symbol): boolean =>
    (property.flags & (ts.SymbolFlags.Property | ts.SymbolFlags.Optional)) === ts.SymbolFlags.Property &&
    !/^(_|#|\d+$)|brand/i.test(property.name) &&
    !(checker.getTypeOfSymbol(property).flags & (ts.TypeFlags.Unit | ts.TypeFlags.Never));
  return type
    .getProperties()
    .filter((property) => !part.getProperty(property.name) && isData(property))
    .map(({ name }) => name);
}

/** A class's layout, for a value of a type that adds to the class, such as `Vec & { time: number }`. */
export function withKeysOf(project: Project, layout: Layout, type: TS.Type): Layout {
  const added = type === layout.type ? [] : keysBeyond(project, type, layout.type);
  return added.length > 0 ? { ...layout, looseKeys: [...(layout.looseKeys ?? []), ...added] } : layout;
}
