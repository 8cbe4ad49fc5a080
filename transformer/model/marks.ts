// Finds the markers, in both spellings, and says what each one is on.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../api.js";
import { fact, type Project } from "../project.js";
import {
  contains,
  type FunctionNode,
  hasModifier,
  isAbstract,
  isFunction,
  isStatic,
  unwrap,
  walk,
  writerOf,
} from "../syntax.js";
import { intrinsicOf, isMarker, type MarkerName, MARKERS } from "./intrinsics.js";
import { isFromLibrary } from "./libraries.js";
import { typeAt } from "./symbols.js";

export interface Marker extends TS.TextRange {
  readonly name: MarkerName;
  /** The declaration that it marks. For an overloaded function that is the implementation. */
  readonly target: TS.Node;
  /** The doc comment that holds it, unless it is a decorator. */
  readonly comment: TS.TextRange | undefined;
}

export interface MarkedFunction {
  readonly node: FunctionNode;
  readonly name: string;
  /** The statement or class member, which has the modifiers. */
  readonly holder: TS.Node;
  readonly overloads: readonly TS.SignatureDeclaration[];
  readonly form: "function" | "const" | "method" | "static";
}

const NAMES = MARKERS.join("|");
/** A tag starts a line, or has only other tags after it. Anything else is prose about the tag. */
const TAG = new RegExp(
  `(?<=(?:^/\\*\\*|\\n)[ \\t*]*)@(${NAMES})(?=[\\s*])|(?<=\\s)@(${NAMES})(?=[ \\t]*(?:[\\r\\n@]|\\*/))`,
  "g",
);

/** A tag in an example marks nothing. Amid prose, backticks only open one if they name a language and end the line. */
const FENCED = /```.*?```|(?:(?<=(?:^\/\*\*|\n)[ \t*]*(?:@example.*)?)```|```\w+[ \t]*(?=[\r\n]))[^]*?```/g;

/** An `@` that doesn't start a line of a doc comment. */
const DECORATOR = /@(?<!\*[ \t]*@)/;

export function withoutMarkers(comment: string): string {
  return comment
    .replace(TAG, "\0")
    .replace(/\r?\n[ \t*]*(\0[ \t]*)+(?=\r?\n)/g, "")
    .replace(/[ \t]*\0/g, "");
}

export function docComments(ts: Compiler, node: TS.Node): TS.TextRange[] {
  const { text } = node.getSourceFile();
  const sameLine = node.pos > 0 ? (ts.getTrailingCommentRanges(text, node.pos) ?? []) : [];
  const comments = [...sameLine, ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])];
  return comments.filter(({ pos }) => text.startsWith("/**", pos));
}

/** Such a file is left alone, for TypeScript to report. */
export const hasSyntaxErrors = fact(
  ({ program, isLenient }, file: TS.SourceFile): boolean =>
    !isLenient && program.getSyntacticDiagnostics(file).length > 0,
);

export const markersIn = fact((project, file: TS.SourceFile): readonly Marker[] => {
  const { ts } = project;
  const hasTags = MARKERS.some((name) => file.text.includes(`@${name}`));
  if (!hasTags && (file.isDeclarationFile || !DECORATOR.test(file.text))) return [];
  if (hasSyntaxErrors(project, file)) return [];
  const markers: Marker[] = [];
  let lastCommented = -1;
  // Nodes come in source order, so the next `@` only has to be looked for once it has been passed.
  let nextSign = -1;
  const ended = `${file.text}@`;
  walk(file, (node) => {
    if (nextSign < node.pos) nextSign = ended.indexOf("@", node.pos);
    if (nextSign >= node.end) return false;
    if (ts.isDecorator(node)) {
      const name = intrinsicOf(project, node.expression);
      const target = targetOf(ts, node.parent, name);
      if (isMarker(name)) markers.push({ name, target, pos: node.getStart(), end: node.end, comment: undefined });
    }
    // Nodes that start together share their comments, which belong to the outermost.
    if (!hasTags || node === file || node.pos === lastCommented) return true;
    lastCommented = node.pos;
    for (const comment of docComments(ts, node)) {
      const prose = file.text.slice(comment.pos, comment.end).replace(FENCED, (code) => "-".repeat(code.length));
      for (const match of prose.matchAll(TAG)) {
        const pos = comment.pos + match.index;
        const name = (match[1] ?? match[2]) as MarkerName;
        markers.push({ name, target: targetOf(ts, node, name), pos, end: pos + match[0].length, comment });
      }
    }
    return true;
  });
  return markers;
});

/** On a property, the other markers mean the field itself. */
function valueHeld(ts: Compiler, node: TS.Node, marker: string | undefined): TS.Expression | undefined {
  if (ts.isVariableDeclaration(node)) return node.initializer;
  if (marker !== "noalloc") return undefined;
  if (ts.isExportAssignment(node)) return node.expression;
  return ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node) ? node.initializer : undefined;
}

function targetOf(ts: Compiler, node: TS.Node, marker: string | undefined): TS.Node {
  if (ts.isVariableStatement(node))
    return targetOf(ts, node.declarationList.declarations[0] ?? node.declarationList, marker);
  const held = valueHeld(ts, node, marker);
  if (held) {
    const value = unwrap(ts, held);
    return isFunction(ts, value) ? value : node;
  }
  // In JavaScript, `this.pos = …` in a constructor declares the field.
  if (ts.isExpressionStatement(node)) return node.expression;
  const isOverload = (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) && !node.body;
  return (isOverload && signaturesOf(ts, node).find((other) => isFunction(ts, other))) || node;
}

/** A function's overloads and its implementation, in order. */
export function signaturesOf(ts: Compiler, node: TS.SignatureDeclaration): TS.SignatureDeclaration[] {
  const found: TS.SignatureDeclaration[] = [];
  const name = node.name?.getText();
  node.parent.forEachChild((other) => {
    if (other.kind !== node.kind || !ts.isFunctionLike(other) || isStatic(ts, other) !== isStatic(ts, node)) return;
    if (other.name?.getText() === name) found.push(other);
  });
  return found;
}

const markersByTarget = fact((project, file: TS.SourceFile): Map<TS.Node, MarkerName[]> => {
  const byTarget = new Map<TS.Node, MarkerName[]>();
  for (const { target, name } of markersIn(project, file))
    byTarget.set(target, [...(byTarget.get(target) ?? []), name]);
  return byTarget;
});

export function isMarked(project: Project, node: TS.Node, name: MarkerName = "placing"): boolean {
  return markersByTarget(project, node.getSourceFile()).get(node)?.includes(name) ?? false;
}

export function isMarkedClass(project: Project, node: TS.Node): boolean {
  const { ts } = project;
  const hasCode = !node.getSourceFile().isDeclarationFile;
  return hasCode && ts.isClassDeclaration(node) && isMarked(project, node);
}

/** A marked function that has a name for its pair to take after. Whether it constructs anything is checked later. */
export const markedFunction = fact((project, node: TS.Node): MarkedFunction | undefined => {
  const { ts } = project;
  if (!isFunction(ts, node) || node.asteriskToken || !isMarked(project, node)) return undefined;
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) {
    const variable = ts.findAncestor(node, ts.isVariableDeclaration);
    if (!variable?.initializer || unwrap(ts, variable.initializer) !== node) return undefined;
    const holder = variable.parent.parent;
    if (!(variable.parent.flags & ts.NodeFlags.Const) || !ts.isVariableStatement(holder)) return undefined;
    return { node, name: variable.name.getText(), holder, overloads: [], form: "const" };
  }
  if (!node.name || ts.isComputedPropertyName(node.name)) return undefined;
  const overloads = signaturesOf(ts, node).filter((other) => other !== node);
  const common = { node, name: node.name.text, holder: node, overloads };
  if (ts.isFunctionDeclaration(node)) return { ...common, form: "function" };
  if (!ts.isMethodDeclaration(node) || !ts.isClassLike(node.parent)) return undefined;
  return { ...common, form: isStatic(ts, node) ? "static" : "method" };
});

const targetsIn = (project: Project, file: TS.SourceFile): TS.Node[] => [...markersByTarget(project, file).keys()];

export const markedFunctionsIn = fact((project, file: TS.SourceFile): MarkedFunction[] =>
  targetsIn(project, file).flatMap((node) => markedFunction(project, node) ?? []),
);

export const markedClassesIn = fact((project, file: TS.SourceFile): TS.ClassDeclaration[] =>
  targetsIn(project, file)
    .filter(project.ts.isClassDeclaration)
    .filter((node) => isMarkedClass(project, node)),
);

export function isFieldDeclaration(ts: Compiler, node: TS.Node): boolean {
  if (ts.isPropertyDeclaration(node)) return !isStatic(ts, node) && !ts.isAutoAccessorPropertyDeclaration(node);
  if (ts.isBinaryExpression(node)) {
    return ts.isPropertyAccessExpression(node.left) && node.left.expression.kind === ts.SyntaxKind.ThisKeyword;
  }
  return ts.isPropertySignature(node) || ts.isParameterPropertyDeclaration(node, node.parent);
}

export function isMarkedField(project: Project, property: TS.Symbol | undefined, name?: MarkerName): boolean {
  const isOne = (node: TS.Node): boolean => isFieldDeclaration(project.ts, node) && isMarked(project, node, name);
  const inheritsOne = (node: TS.Node): boolean => {
    const isRepeated = !!property && onlyRepeats(project, node, property);
    const inherited = isRepeated || name === "owned" ? fieldBehind(project, node, property?.name ?? "") : undefined;
    return (
      (isRepeated || isAbstract(project.ts, inherited?.valueDeclaration)) && isMarkedField(project, inherited, name)
    );
  };
  return property?.declarations?.some((node) => isOne(node) || inheritsOne(node)) ?? false;
}

/** A `declare` of a base class's field that changes nothing. A library may have been built without this rule. */
function onlyRepeats(project: Project, node: TS.Node, property: TS.Symbol): boolean {
  const { ts, checker } = project;
  if (!ts.isPropertyDeclaration(node) || !hasModifier(ts, node, ts.SyntaxKind.DeclareKeyword)) return false;
  const inherited = isFromLibrary(project, node) ? undefined : fieldBehind(project, node, property.name);
  const isSame = inherited && checker.getTypeOfSymbol(inherited) === checker.getTypeOfSymbol(property);
  const writesIt = (each: TS.Node): boolean =>
    ts.isPropertyAccessExpression(each) && each.name.text === property.name && writerOf(ts, each) !== undefined;
  return !!isSame && !contains(node.parent, writesIt);
}

/** The base class's property that a field implements, or declares again. */
export function fieldBehind(project: Project, node: TS.Node, key: string): TS.Symbol | undefined {
  const { ts } = project;
  const owner = isFieldDeclaration(ts, node) ? ts.findAncestor(node, ts.isClassLike) : undefined;
  return owner?.heritageClauses && typeAt(project, owner).getBaseTypes()?.[0]?.getProperty(key);
}
