// What a marked function returns, and so what its slot looks like.
import type { ts as TS } from "ts-morph";
import { fact, gathered, type Project } from "../project.js";
import {
  type Access,
  containsOwn,
  type FunctionNode,
  isAccess,
  isAsync,
  isNullish,
  isVarList,
  outcomes,
  returnedExpressions,
  unwrap,
  wrapped,
  writerOf,
} from "../syntax.js";
import { classConstructed, getterOf, hasPublishedPair, markedCalled } from "./callees.js";
import { classInfo, type ClassInfo, lineage } from "./classes.js";
import { argumentsOf, intrinsicCalled, isBoxNew, typeDeferred } from "./intrinsics.js";
import { classLayout, fieldOf, isUntyped, type Layout, layoutOf, membersOf, openLayout } from "./layouts.js";
import { isFromLibrary } from "./libraries.js";
import { buildsOnlyLists } from "./list-results.js";
import { withKeysSetBy } from "./late-keys.js";
import { withKeysOf } from "./loose-keys.js";
import { mixedLayout, passesOther } from "./mixed-results.js";
import { localNamed, referencesTo, symbolOf, typeAt, valuesOf } from "./symbols.js";

export type Literal = TS.ObjectLiteralExpression | TS.ArrayLiteralExpression;

export function isLiteral({ ts: { SyntaxKind } }: Project, node: TS.Node): node is Literal {
  const { kind } = node;
  return kind === SyntaxKind.ObjectLiteralExpression || kind === SyntaxKind.ArrayLiteralExpression;
}

export function isPublishedCall(project: Project, node: TS.Node): boolean {
  return project.ts.isCallOrNewExpression(node) && hasPublishedPair(project, node.expression);
}

/** What an expression builds before it passes it on: the operand of `await`, `chain`, or a `place` in a new slot. */
export function operandBuilt(project: Project, node: TS.Node): TS.Expression | undefined {
  const { ts } = project;
  if (ts.isAwaitExpression(node)) return node.expression;
  const [target, value] = argumentsOf(project, node, "place") ?? [];
  if (target && intrinsicCalled(project, unwrap(ts, target)) === "slot") return value;
  return argumentsOf(project, node, "chain")?.[0];
}

/** Like `outcomes`, with what each of them builds as well. */
export function stagesOf(project: Project, node: TS.Expression): TS.Expression[] {
  return outcomes(project.ts, node).flatMap((value) => {
    const operand = operandBuilt(project, value);
    return operand ? [value, ...stagesOf(project, operand)] : [value];
  });
}

export function isConstruction(project: Project, node: TS.Node): boolean {
  const intrinsic = intrinsicCalled(project, node);
  const operand = operandBuilt(project, node);
  if (operand) return intrinsic === "place" || isAllBuilt(project, operand);
  return (
    intrinsic === "array" ||
    intrinsic === "zeroed" ||
    isLiteral(project, node) ||
    isBoxNew(project, node) ||
    Boolean(classConstructed(project, node) ?? markedCalled(project, node)) ||
    isPublishedCall(project, node)
  );
}

/** Whether an expression gives a construction on some path, and nothing but one or `null` on any. */
export function isAllBuilt(project: Project, node: TS.Expression): boolean {
  const values = outcomes(project.ts, node).filter((value) => !isNullish(project.ts, value));
  return values.length > 0 && values.every((value) => isConstruction(project, value));
}

/** The arrow function that gives `array` its elements, if its body can stand in a loop. */
export function elementArrow(project: Project, node: TS.Node): TS.ArrowFunction | undefined {
  const { ts } = project;
  const given = argumentsOf(project, node, "array")?.[1];
  const arrow = given && unwrap(ts, given);
  if (!arrow || !ts.isArrowFunction(arrow) || isAsync(ts, arrow)) return undefined;
  const isHoisted = (inner: TS.Node): boolean => ts.isFunctionDeclaration(inner) || isVarList(ts, inner);
  const [index, other] = arrow.parameters;
  const isSimple = !other && (!index || (ts.isIdentifier(index.name) && !index.dotDotDotToken));
  return isSimple && !containsOwn(ts, arrow, isHoisted) ? arrow : undefined;
}

export interface Returned {
  /** Everything that may be returned, with locals replaced by their values. */
  readonly values: readonly TS.Expression[];
  readonly locals: readonly TS.Identifier[];
}

export const returnedBy = fact((project, fn: FunctionNode): Returned => {
  const { ts } = project;
  const values: TS.Expression[] = [];
  const locals = new Set<TS.Identifier>();
  const pending = returnedExpressions(ts, fn);
  for (const expression of pending) {
    for (const value of stagesOf(project, expression)) {
      const local = localNamed(project, value, fn);
      const isPlain = local && ts.isVariableStatement(local.parent.parent);
      if (!isPlain || !ts.isIdentifier(local.name)) values.push(value);
      else if (!locals.has(local.name)) {
        locals.add(local.name);
        pending.push(...valuesOf(project, local.name));
      }
    }
  }
  return { values, locals: [...locals] };
});

/** A getter can't be marked, but a final one that returns a marked call or `new` can be inlined as if it were. */
export function getsNewValue(project: Project, node: Access): boolean {
  const getter = getterOf(project, node);
  const isBuilt = (value: TS.Node): boolean =>
    Boolean(classConstructed(project, value) ?? markedCalled(project, value));
  return getter !== undefined && returnedBy(project, getter.node).values.some(isBuilt);
}

export function resultType({ ts, checker }: Project, fn: FunctionNode): TS.Type {
  const signature = checker.getSignatureFromDeclaration(fn);
  const type = signature ? checker.getReturnTypeOfSignature(signature) : checker.getAnyType();
  return (isAsync(ts, fn) && checker.getAwaitedType(type)) || type;
}

/** A class that is built, or a literal that is of no class. */
type Kind = TS.ClassLikeDeclaration | "plain";
/**
 * `shared` is an object that others may hold too, and `unmarked` a new one of some other class.
 * `unknown` may be shared, but gives the function no passing half, since published libraries have none for it.
 */
export type Trait = Kind | "shared" | "unknown" | "unmarked";

export const traitsOf = gathered<FunctionNode, Trait>((project, fn) => {
  const { ts } = project;
  const { values, locals } = returnedBy(project, fn);
  const declared = layoutOf(project, resultType(project, fn));
  const items: Trait[] = locals.every((local) => staysLocal(project, local)) ? [] : ["shared"];
  if (locals.some((local) => takesUnknownValue(project, local))) items.push("unknown");
  const edges: FunctionNode[] = [];
  for (const value of values) {
    const callee = markedCalled(project, value);
    const built = classConstructed(project, value);
    if (callee) edges.push(callee.node);
    else if (built) items.push(built);
    else if (isLiteral(project, value)) {
      const cast = layoutOf(project, typeAt(project, wrapped(ts, value)));
      items.push(declared?.classNode ?? cast?.classNode ?? "plain");
    } else if (!isNullish(ts, value) && !operandBuilt(project, value) && !isFreshByItself(project, value))
      items.push("shared");
    else if (ts.isNewExpression(value) && symbolOf(project, value.expression)?.valueDeclaration !== declared?.classNode)
      items.push("unmarked");
  }
  return { items, edges };
});

function isFreshByItself(project: Project, node: TS.Node): boolean {
  const intrinsic = intrinsicCalled(project, node);
  return intrinsic === "array" || intrinsic === "zeroed" || isBoxNew(project, node) || project.ts.isNewExpression(node);
}

/** Whether a local is only assigned, returned, or has its fields read and written. */
export function staysLocal(project: Project, local: TS.Identifier): boolean {
  const { ts } = project;
  const owner = ts.findAncestor(local, ts.isFunctionLike);
  return referencesTo(project, local).every((reference) => {
    const { parent } = wrapped(ts, reference);
    if (ts.findAncestor(reference, ts.isFunctionLike) !== owner) return false;
    if (!isAccess(ts, parent)) return ts.isReturnStatement(parent) || writerOf(ts, reference) !== undefined;
    const use = wrapped(ts, parent);
    return !ts.isCallExpression(use.parent) || use.parent.expression !== use;
  });
}

/** Whether a local may also get its value from a pattern or a loop. */
export function takesUnknownValue(project: Project, local: TS.Identifier): boolean {
  const { ts } = project;
  return referencesTo(project, local).some((reference) => {
    const writer = writerOf(ts, reference);
    return writer && !(ts.isBinaryExpression(writer) && writer.left === wrapped(ts, reference));
  });
}

export function returnsFresh(project: Project, fn: FunctionNode): boolean {
  const traits = traitsOf(project, fn);
  return !traits.has("shared") && !traits.has("unknown");
}

const gaps = gathered<FunctionNode, true>((project, fn) => {
  const { ts } = project;
  const { values, locals } = returnedBy(project, fn);
  const last = fn.body && ts.isBlock(fn.body) ? fn.body.statements.at(-1) : undefined;
  const isSure =
    (!last || ts.isReturnStatement(last)) &&
    !containsOwn(ts, fn, (node) => ts.isReturnStatement(node) && !node.expression) &&
    locals.every(({ parent }) => parent.parent.flags & ts.NodeFlags.Const) &&
    values.every(
      (value) =>
        !ts.isOptionalChain(value) &&
        (isLiteral(project, value) || classConstructed(project, value) || markedCalled(project, value)),
    );
  return { items: isSure ? [] : [true], edges: values.flatMap((value) => markedCalled(project, value)?.node ?? []) };
});

/** Whether a function's init half always gives its slot. Its type doesn't tell, without `strictNullChecks`. */
export const alwaysBuilds = (project: Project, fn: FunctionNode): boolean => gaps(project, fn).size === 0;

/** Whether nothing else can hold the value of an expression that has no branches. */
export function isFresh(project: Project, node: TS.Expression): boolean {
  const callee = markedCalled(project, node);
  if (callee) return returnsFresh(project, callee.node);
  const operand = operandBuilt(project, node);
  if (operand)
    return (
      intrinsicCalled(project, node) === "place" ||
      outcomes(project.ts, operand).every((value) => isFresh(project, value))
    );
  if (!project.ts.isNewExpression(node)) return isLiteral(project, node) || isFreshByItself(project, node);
  const built = classConstructed(project, node);
  // A constructor may return another object, say from a cache.
  const returnsOther = ({ constructorNode: own }: ClassInfo): boolean =>
    own !== undefined && returnedExpressions(project.ts, own).length > 0;
  return built !== undefined && !lineage(classInfo(project, built)).some(returnsOther);
}

export function builtKinds(project: Project, fn: FunctionNode): Kind[] {
  return [...traitsOf(project, fn)].filter((trait) => trait === "plain" || typeof trait === "object");
}

const hiddenFields = gathered<FunctionNode, true>((project, fn) => {
  const { ts } = project;
  const layout = isFromLibrary(project, fn) ? layoutOf(project, resultType(project, fn)) : undefined;
  const values = layout?.kind === "object" && !layout.variants ? returnedBy(project, fn).values : [];
  const isUnknown = ({ name }: TS.ObjectLiteralElementLike): boolean =>
    !!name && "text" in name && !!layout && !fieldOf(layout, name.text);
  const hasOne = values.some((value) => ts.isObjectLiteralExpression(value) && value.properties.some(isUnknown));
  return { items: hasOne ? [true] : [], edges: values.flatMap((value) => markedCalled(project, value)?.node ?? []) };
});

/** Whether a library's function gives a field that `stripInternal` took out of its type. Only its own code knows them all. */
export const buildsHiddenField = (project: Project, fn: FunctionNode): boolean => hiddenFields(project, fn).size > 0;

/** Nothing where the mark is at fault. */
export const resultLayout = fact((project, fn: FunctionNode): Layout | undefined => {
  const [built, other] = builtKinds(project, fn);
  if (other || !returnedBy(project, fn).values.some((value) => isConstruction(project, value))) return undefined;
  const declared = layoutOf(project, resultType(project, fn));
  if (declared && buildsHiddenField(project, fn)) return openLayout(declared.type, declared.fields);
  if (built && built !== "plain") return withKeysSetBy(project, fn, layoutAs(project, built, declared));
  // A type such as `any` or `ArrayLike` doesn't say that the slot must be an array.
  const isList = declared?.kind === "open" && !declared.classNode && buildsOnlyLists(project, fn);
  return isList ? { kind: "array", type: declared.type, fields: [] } : declared;
});

/** The layout of a class's instance that is known by another type. */
function layoutAs(project: Project, built: TS.ClassLikeDeclaration, known: Layout | undefined): Layout | undefined {
  if (built === known?.classNode) return known;
  const own = classLayout(project, built);
  return own && known?.kind === "object" ? withKeysOf(project, own, known.type) : own;
}

/** The type of the value that an expression puts in a target: what an `Init` or an async construction will build. */
export function valueType(project: Project, node: TS.Expression): TS.Type {
  const { ts, checker } = project;
  const type = publishedType(project, node) ?? typeAt(project, wrapped(ts, node));
  if (isAsyncConstruction(project, node)) return checker.getAwaitedType(type) ?? type;
  return (
    membersOf(type)
      .map((member) => typeDeferred(project, member))
      .find(Boolean) ?? type
  );
}

/** A library's init half fills by its own type, whatever wider one a cast gives its result. */
function publishedType(project: Project, node: TS.Expression): TS.Type | undefined {
  const { ts, checker } = project;
  if (wrapped(ts, node) === node || !isPublishedCall(project, node)) return undefined;
  const own = typeAt(project, node);
  const isWidened = checker.isTypeAssignableTo(own.getNonNullableType(), typeAt(project, wrapped(ts, node)));
  return isWidened && !isUntyped(project, own) ? own : undefined;
}

export function isAsyncConstruction(project: Project, node: TS.Node): boolean {
  const callee = markedCalled(project, node);
  if (callee) return isAsync(project.ts, callee.node);
  return isPublishedCall(project, node) && isThenable(project, typeAt(project, node));
}

export const isThenable = ({ checker }: Project, type: TS.Type): boolean =>
  membersOf(type).some((member) => checker.getApparentType(member).getProperty("then") !== undefined);

/** The layout of what an expression without branches evaluates to. */
export function valueLayout(project: Project, node: TS.Expression): Layout | undefined {
  const callee = markedCalled(project, node);
  const result = callee && resultLayout(project, callee.node);
  const type = valueType(project, node);
  if (passesOther(project, node)) return layoutOf(project, type);
  const mixed = callee && mixedLayout(project, callee.node, type);
  if (mixed) return mixed;
  const typed = layoutOf(project, type);
  const built = classConstructed(project, node) ?? result?.classNode;
  if (!built) return typed;
  const own = layoutAs(project, built, typed);
  return callee ? withKeysSetBy(project, callee.node, own) : own;
}
