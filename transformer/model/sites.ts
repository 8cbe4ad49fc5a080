// Finds the nodes of a file that concern the plugin, in one walk that asks the checker as little as it can.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { isAccess, isTypeOnly, unwrap, walk, writerOf } from "../syntax.js";
import { classConstructed, markedCalled } from "./callees.js";
import { intrinsicCalled, isBoxNew, isCompiledAway } from "./intrinsics.js";
import { keyOfAccess } from "./keys.js";
import { hasSyntaxErrors, isFieldDeclaration, isMarkedField, markedFunction, markersIn } from "./marks.js";
import { isStub } from "./names.js";
import { symbolOf } from "./symbols.js";

export interface Sites {
  /** Calls of the runtime's names that can't stay as they are. */
  readonly intrinsics: readonly TS.CallExpression[];
  /** Calls of marked functions and classes. */
  readonly calls: readonly TS.Expression[];
  readonly embeddedWrites: readonly (TS.PropertyAccessExpression | TS.ElementAccessExpression)[];
  readonly subclasses: readonly TS.ClassLikeDeclaration[];
}

interface Vocabulary {
  readonly functions: ReadonlySet<string>;
  readonly fields: ReadonlySet<string>;
}

/** The names that are marked anywhere. A property with another name needs no second look. */
const vocabulary = fact<undefined, Vocabulary>((project) => {
  const { ts, program } = project;
  const functions = new Set<string>();
  const fields = new Set<string>();
  for (const file of program.getSourceFiles().filter((each) => !program.isSourceFileDefaultLibrary(each))) {
    for (const { target } of markersIn(project, file)) {
      const name = ts.getNameOfDeclaration(target as TS.Declaration);
      if (name && isFieldDeclaration(ts, target)) fields.add("text" in name ? name.text : name.getText());
      functions.add(markedFunction(project, target)?.name ?? "");
    }
  }
  return { functions, fields };
});

/** A cheap test that is true of every call of a marked function. */
export function mayCallMarked(project: Project, { expression }: TS.CallExpression): boolean {
  const { ts } = project;
  const name = unwrap(ts, expression);
  if (!isAccess(ts, name)) return ts.isIdentifier(name);
  if (vocabulary(project, undefined).functions.has(keyOfAccess(project, name)?.replace(/^\uffff\./, "") ?? ""))
    return true;
  // A module may export it under another name.
  return (
    ts.isIdentifier(name.expression) &&
    ((symbolOf(project, name.expression)?.flags ?? 0) & ts.SymbolFlags.ValueModule) !== 0
  );
}

export function isRewrittenCall(project: Project, node: TS.Node): boolean {
  return isCompiledAway(intrinsicCalled(project, node)) || isBoxNew(project, node);
}

export const sitesIn = fact((project, file: TS.SourceFile): Sites => {
  const { ts } = project;
  const intrinsics: TS.CallExpression[] = [];
  const calls: TS.Expression[] = [];
  const embeddedWrites: Sites["embeddedWrites"][number][] = [];
  const subclasses: TS.ClassLikeDeclaration[] = [];
  const { fields } = vocabulary(project, undefined);
  const visit = (node: TS.Node): boolean => {
    if (ts.isCallExpression(node)) {
      if (isRewrittenCall(project, node)) intrinsics.push(node);
      else if (mayCallMarked(project, node) && markedCalled(project, node)) calls.push(node);
    } else if (ts.isNewExpression(node)) {
      if (classConstructed(project, node)) calls.push(node);
    } else if (isAccess(ts, node)) {
      const name = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
      const isCandidate = fields.size > 0 && "text" in name && fields.has(String(name.text)) && writerOf(ts, node);
      if (isCandidate && isMarkedField(project, symbolOf(project, node))) embeddedWrites.push(node);
    } else if (ts.isClassLike(node) && node.heritageClauses) subclasses.push(node);
    return !isTypeOnly(ts, node) && !((ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) && isStub(node));
  };
  if (!file.isDeclarationFile && !hasSyntaxErrors(project, file)) walk(file, visit);
  return { intrinsics, calls, embeddedWrites, subclasses };
});
