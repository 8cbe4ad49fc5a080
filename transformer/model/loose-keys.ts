// A loose key is a property that a marked class's type has, but that construction doesn't create: one with a default on
// the prototype, or one that a merged interface adds. It is no field, since an instance may well not have it.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { hasModifier, isAccess, isBinary, unwrap, walk } from "../syntax.js";
import { classInfo, keysAlwaysAssigned, lineage } from "./classes.js";
import { keyOfAccess, keyOfName } from "./keys.js";
import { isMarkedClass } from "./marks.js";
import { isFromFirstFormat } from "./libraries.js";

/** For each class name, the keys that a file puts on its prototype. */
const prototypeKeysIn = fact((project, file: TS.SourceFile): ReadonlyMap<string, ReadonlySet<string>> => {
  const { ts } = project;
  const found = new Map<string, Set<string>>();
  const note = (holder: TS.Expression, key: string | undefined): void => {
    const prototype = unwrap(ts, holder);
    if (key === undefined || !isAccess(ts, prototype) || keyOfAccess(project, prototype) !== "prototype") return;
    const owner = unwrap(ts, prototype.expression);
    const name = owner.kind === ts.SyntaxKind.ThisKeyword ? ts.findAncestor(owner, ts.isClassLike)?.name : owner;
    if (name && ts.isIdentifier(name)) found.set(name.text, (found.get(name.text) ?? new Set<string>()).add(key));
  };
  if (!file.text.includes("prototype")) return found;
  walk(file, (node) => {
    if (isBinary(ts, node, ts.SyntaxKind.EqualsToken)) {
      const target = unwrap(ts, node.left);
      if (isAccess(ts, target)) note(target.expression, keyOfAccess(project, target));
    }
    // As in `Object.assign` and `Object.defineProperty`.
    const [holder, keys] = ts.isCallExpression(node) ? node.arguments : [];
    if (!holder || !keys) return;
    if (ts.isStringLiteralLike(keys)) note(holder, keys.text);
    for (const { name } of ts.isObjectLiteralExpression(keys) ? keys.properties : [])
      note(holder, name && keyOfName(project, name));
  });
  return found;
});

/** Whether a property that is declared like a field lives on the prototype, until something assigns to it. */
export function isInherited(project: Project, node: TS.ClassLikeDeclaration, { name }: TS.Symbol): boolean {
  if (!isMarkedClass(project, node)) return false;
  const classes = lineage(classInfo(project, node));
  const isOnPrototype = classes.some(
    ({ node: each }) =>
      !isFromFirstFormat(project, each) &&
      prototypeKeysIn(project, each.getSourceFile())
        .get(each.name?.text ?? "")
        ?.has(name),
  );
  return (
    isOnPrototype &&
    !classes.some(
      (info) =>
        [...info.properties, ...info.parameterProperties].some((each) => keyOfName(project, each.name) === name) ||
        keysAlwaysAssigned(project, info).has(name),
    )
  );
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
    const { flags, declarations = [], escapedName } = property;
    if (!(flags & ts.SymbolFlags.Property) || String(escapedName).startsWith("__@")) return false;
    const isMerged = declarations.every(ts.isPropertySignature);
    // A mixin's methods are often declared this way.
    if (isMerged && checker.getTypeOfSymbol(property).getCallSignatures().length > 0) return false;
    return (isMerged || isInherited(project, node, property)) && declarations.some(isWritable);
  };
  return checker
    .getPropertiesOfType(type)
    .filter(isLoose)
    .map(({ name }) => name);
}
