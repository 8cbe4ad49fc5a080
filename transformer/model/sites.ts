// Finds the nodes of a file that concern the plugin, in one walk that asks the checker as little as it can.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { type Access, isAccess, isAssignment, isTypeOnly, unwrap, walk, writerOf } from "../syntax.js";
import { classConstructed, markedCalled } from "./callees.js";
import { isObjectAssign } from "./constants.js";
import { holderMade, intrinsicCalled, isCompiledAway } from "./intrinsics.js";
import { keyLabel, keyOfAccess } from "./keys.js";
import { hasSyntaxErrors, isFieldDeclaration, isMarkedField, markedFunction, markersIn } from "./marks.js";
import { isStub } from "./names.js";
import { declaredName, symbolOf } from "./symbols.js";

export interface Sites {
  /** Calls of the runtime's names that can't stay as they are. */
  readonly intrinsics: readonly TS.CallExpression[];
  /** The other calls and `new`s. Which of them are marked takes types to tell, so `markedCallsIn` does. */
  readonly calls: readonly (TS.CallExpression | TS.NewExpression)[];
  readonly embeddedWrites: readonly Access[];
  readonly ownedWrites: readonly TS.BinaryExpression[];
  /** Calls of `Object.assign`. */
  readonly assigns: readonly TS.CallExpression[];
  /** Object literals that have a key with the name of a marked field. */
  readonly literals: readonly TS.ObjectLiteralExpression[];
  /** Assignments to a property that has the name of a final method. */
  readonly methodWrites: readonly Access[];
  readonly subclasses: readonly TS.ClassLikeDeclaration[];
}

interface Vocabulary {
  readonly functions: ReadonlySet<string>;
  readonly fields: ReadonlySet<string>;
  /** The methods of marked classes. */
  readonly methods: ReadonlySet<string>;
  /** The classes that are marked, or have a member that is. */
  readonly classes: ReadonlySet<string>;
}

/** The names that are marked anywhere. A property with another name needs no second look. */
const vocabulary = fact<undefined, Vocabulary>((project) => {
  const { ts, program } = project;
  const functions = new Set<string>();
  const fields = new Set<string>();
  const methods = new Set<string>();
  const classes = new Set<string>();
  for (const file of program.getSourceFiles().filter((each) => !program.isSourceFileDefaultLibrary(each))) {
    for (const { target } of markersIn(project, file)) {
      const name = ts.getNameOfDeclaration(target as TS.Declaration);
      if (name && isFieldDeclaration(ts, target)) fields.add("text" in name ? name.text : name.getText());
      functions.add(markedFunction(project, target)?.name ?? "");
      classes.add([target, target.parent].find(ts.isClassLike)?.name?.text ?? "");
      for (const member of ts.isClassLike(target) ? target.members.filter(ts.isMethodDeclaration) : [])
        if ("text" in member.name) methods.add(member.name.text);
    }
  }
  return { functions, fields, methods, classes };
});

/** A cheap test for a class with final methods, under its own name. */
export function mayNameFinalClass(project: Project, node: TS.Expression): boolean {
  const name = project.ts.isPropertyAccessExpression(node) ? node.name : node;
  return project.ts.isIdentifier(name) && vocabulary(project, undefined).classes.has(name.text);
}

/** A cheap test that is true of every call of a marked function. */
export function mayCallMarked(project: Project, { expression }: TS.CallExpression): boolean {
  const { ts } = project;
  const name = unwrap(ts, expression);
  const { functions } = vocabulary(project, undefined);
  if (!isAccess(ts, name)) return functions.has(declaredName(project, symbolOf(project, name))?.text ?? "");
  if (functions.has(keyOfAccess(project, name)?.replace(/^\uffff\./, "") ?? "")) return true;
  // A module may export it under another name.
  return (
    ts.isIdentifier(name.expression) &&
    ((symbolOf(project, name.expression)?.flags ?? 0) & ts.SymbolFlags.ValueModule) !== 0
  );
}

export function isRewrittenCall(project: Project, node: TS.Node): boolean {
  return isCompiledAway(intrinsicCalled(project, node)) || holderMade(project, node) !== undefined;
}

/** An assignment to an `@owned` field, which the runtime must learn of. An embedded one is filled, and not assigned. */
export function isOwnedWrite(project: Project, node: TS.Node): boolean {
  const { ts } = project;
  const target = isAssignment(ts, node) ? unwrap(ts, node.left) : undefined;
  if (!target || !isAccess(ts, target)) return false;
  if (!vocabulary(project, undefined).fields.has(keyLabel(keyOfAccess(project, target) ?? ""))) return false;
  const property = symbolOf(project, target);
  return isMarkedField(project, property, "owned") && !isMarkedField(project, property);
}

/** `Partial<T>` keeps the markers of `T`, but an optional field is a reference. */
const isEmbedded = (project: Project, property: TS.Symbol | undefined): boolean =>
  isMarkedField(project, property) && !((property?.flags ?? 0) & project.ts.SymbolFlags.Optional);

export const sitesIn = fact((project, file: TS.SourceFile): Sites => {
  const { ts } = project;
  const intrinsics: TS.CallExpression[] = [];
  const calls: (TS.CallExpression | TS.NewExpression)[] = [];
  const embeddedWrites: Access[] = [];
  const ownedWrites: TS.BinaryExpression[] = [];
  const assigns: TS.CallExpression[] = [];
  const literals: TS.ObjectLiteralExpression[] = [];
  const methodWrites: Access[] = [];
  const subclasses: TS.ClassLikeDeclaration[] = [];
  const { fields, functions, methods } = vocabulary(project, undefined);
  const visit = (node: TS.Node): boolean => {
    if (ts.isCallExpression(node)) {
      if (isRewrittenCall(project, node)) intrinsics.push(node);
      else if (fields.size > 0 && isObjectAssign(project, node)) assigns.push(node);
      else calls.push(node);
    } else if (ts.isNewExpression(node)) {
      calls.push(node);
    } else if (isAccess(ts, node)) {
      const key = writerOf(ts, node) && keyOfAccess(project, node);
      const name = key && keyLabel(key);
      if (name && fields.has(name) && isEmbedded(project, symbolOf(project, node))) embeddedWrites.push(node);
      if (name && (functions.has(name) || methods.has(name))) methodWrites.push(node);
    } else if (ts.isBinaryExpression(node)) {
      if (isOwnedWrite(project, node)) ownedWrites.push(node);
    } else if (ts.isObjectLiteralExpression(node)) {
      if (node.properties.some(({ name }) => name && "text" in name && fields.has(name.text))) literals.push(node);
    } else if (ts.isClassLike(node) && node.heritageClauses) subclasses.push(node);
    return !isTypeOnly(ts, node) && !((ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) && isStub(node));
  };
  if (!file.isDeclarationFile && !hasSyntaxErrors(project, file)) walk(file, visit);
  return { intrinsics, calls, embeddedWrites, ownedWrites, assigns, literals, methodWrites, subclasses };
});

/** Calls of marked functions and classes. */
export const markedCallsIn = fact((project, file: TS.SourceFile) =>
  sitesIn(project, file).calls.filter((node) =>
    project.ts.isCallExpression(node)
      ? mayCallMarked(project, node) && markedCalled(project, node)
      : classConstructed(project, node),
  ),
);
