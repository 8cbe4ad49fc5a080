// An init half fills by its own layout, so a target of a wider type may still have fields of the old value.
//
//   place(reply, await ok(200))   ->   okInit(reply, 200).then((placed) => { placed.error = undefined; … })
import type { ts as TS } from "ts-morph";
import { branch, call, load, member, not, primary, test, TRUE } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { classConstructed, markedCalled } from "../model/callees.js";
import {
  isAsyncConstruction,
  isConstruction,
  isLiteral,
  isPublishedCall,
  returnedBy,
  valueLayout,
} from "../model/constructions.js";
import { argumentsOf } from "../model/intrinsics.js";
import { isScopedKey } from "../model/keys.js";
import { type Field, fieldOf, type Layout } from "../model/layouts.js";
import { isFromLibrary } from "../model/libraries.js";
import { optionalFieldsBeyond } from "../model/mixed-results.js";
import { declaredName, isReassigned, valuesOf, variableOf } from "../model/symbols.js";
import { isInit } from "../model/targets.js";
import { maySetOtherKeys } from "../model/unnamed-keys.js";
import type { Project } from "../project.js";
import { outcomes, unwrap } from "../syntax.js";
import { quoted } from "../text/code.js";
import { allocate, copyFields, deleting } from "./copies.js";
import type { Scope } from "./scope.js";
import { shapeOf } from "./shapes.js";
import { clearFields, clearUnbuilt, clearUnlessInSlot } from "./unknown-inits.js";

/** What is run to fill the target, where its code can't be seen. */
interface Unseen {
  readonly init?: Expr;
  /** Makes a slot of what it builds. */
  readonly slot?: () => Expr;
}

/** `filled` is the call that builds the value of `node`, and `layout` is the target's. */
export function completed(
  scope: Scope,
  node: TS.Expression,
  filled: Expr,
  layout: Layout | undefined,
  { init, slot }: Unseen = {},
): Expr {
  const { project, unit } = scope;
  const own = valueLayout(project, node);
  if (!own || !layout || maySetOtherKeys(project, own)) return filled;
  const added = isAsyncConstruction(project, node) ? [] : fieldsAddedToLibrary(project, node, own);
  if (added.length > 0) return clearFields(scope, node, filled, layout, added, () => TRUE);
  const isExact = givesOnly(project, node, own);
  if (slot && own.classNode && !isAsyncConstruction(project, node) && !isExact) {
    const doubtful = [...otherMembersKeys(own, layout), ...unsetFields(own, layout).map(({ key }) => key)];
    if (doubtful.length > 0) return clearUnlessInSlot(scope, node, filled, slot, doubtful);
  }
  if (!leavesFields(own, layout) || !isExact) {
    const isSeen = isExact && argumentsOf(project, node, "defer");
    const mayBuildLess = init && !own.classNode && !isSeen;
    return mayBuildLess ? clearUnbuilt(scope, node, filled, init, layout) : filled;
  }
  if (!isAsyncConstruction(project, node)) return clearLeftovers(scope, node, filled, own, layout);
  const clearing = unit.module.printFunction(node, ["placed"], (inner, [placed]) => {
    const value = clearLeftovers(inner, node, placed as Expr, own, layout);
    inner.unit.emit({ kind: "exit", keyword: "return", value, node });
  });
  return call(member(filled, ".then"), [clearing]);
}

/** The optional fields that a `declare module` of the project's gives a library's type. Its init halves know none. */
function fieldsAddedToLibrary(project: Project, node: TS.Expression, { type, fields }: Layout): Field[] {
  const { ts } = project;
  const builder = markedCalled(project, node)?.node ?? classConstructed(project, node);
  if (!(builder ? isFromLibrary(project, builder) : isPublishedCall(project, node))) return [];
  const isAdded = (declaration: TS.Node | undefined): boolean => {
    const block = ts.findAncestor(declaration, ts.isModuleDeclaration);
    const file = block && ts.isStringLiteral(block.name) ? block.getSourceFile() : undefined;
    const isElsewhere = type.getSymbol()?.declarations?.some((each) => each.getSourceFile() !== file);
    return !!file && !!isElsewhere && !project.program.isSourceFileFromExternalLibrary(file);
  };
  return fields.filter(({ isOptional, declaration }) => isOptional && isAdded(declaration));
}

/** For an `Init` that touches no other keys than its layout's. */
export function keyList(layout: Layout): Expr | undefined {
  if (layout.kind !== "object" && layout.kind !== "tuple") return undefined;
  const keys = layout.fields.map(({ key }) => key).filter((key) => !isScopedKey(key));
  return primary("none", `[${keys.map(quoted).join(", ")}]`);
}

/** A type alone doesn't show that: an `Init` or a result may build more than it says. A library's has to be trusted. */
export function givesOnly(project: Project, node: TS.Expression, own: Layout): boolean {
  const { ts } = project;
  const declaration = ts.isIdentifier(node) ? declaredName(project, variableOf(project, node)) : undefined;
  const isConst = declaration && ts.isVariableDeclaration(declaration.parent) && !isReassigned(project, declaration);
  const [given = node] = isConst ? valuesOf(project, declaration) : [];
  const [deferred = given] = argumentsOf(project, unwrap(ts, given), "defer") ?? [];
  const built = unwrap(ts, deferred);
  const [chained] = argumentsOf(project, built, "chain") ?? [];
  const copiesOnly = (value: TS.Expression): boolean =>
    !isConstruction(project, value) && !isInit(project, value) && !own.classNode && !hasMore(project, value, own);
  if (chained) return outcomes(ts, chained).every((value) => givesOnly(project, value, own) || copiesOnly(value));
  if (argumentsOf(project, built, "zeroed")) return true;
  const callee = markedCalled(project, built);
  const isKnown =
    callee ?? classConstructed(project, built) ?? (isLiteral(project, built) || isPublishedCall(project, built));
  // A library may build a subclass of the class that its type names.
  if (!isKnown || own.usual || (own.classNode && isPublishedCall(project, built))) return false;
  const calls = callee ? returnedBy(project, callee.node).values.filter((value) => markedCalled(project, value)) : [];
  return ![built, ...calls].some((value) => hasMore(project, value, own));
}

const hasMore = (project: Project, value: TS.Expression, own: Layout): boolean =>
  valueLayout(project, value)?.fields.some(({ key }) => !fieldOf(own, key)) ?? true;

function leavesFields(own: Layout, layout: Layout): boolean {
  if (own.kind === "tuple") return layout.kind === "array";
  if (own.kind === "class") return otherMembersKeys(own, layout).length + unsetFields(own, layout).length > 0;
  if (own.kind !== "object") return false;
  if (layout.kind === "open") return !layout.classNode;
  return layout.kind === "object" && layout.fields.some(({ key }) => !fieldOf(own, key));
}

/** The keys of a union of plain shapes that a class's instance can't have. */
function otherMembersKeys({ type }: Layout, { kind, variants = [] }: Layout): string[] {
  const keys = kind === "open" ? variants.flatMap(({ fields }) => fields.map(({ key }) => key)) : [];
  return [...new Set(keys)].filter((key) => !isScopedKey(key) && !type.getProperty(key));
}

/** Copies the new value over itself, by the target's layout. */
function clearLeftovers(scope: Scope, node: TS.Node, filled: Expr, own: Layout, layout: Layout): Expr {
  const { unit } = scope;
  if (own.classNode && layout.kind === "object")
    return clearFields(scope, node, filled, layout, unsetFields(own, layout), () => TRUE);
  const placed = unit.keep(filled, "placed", node);
  const clearing = unit.block(() => {
    if (own.classNode) return unit.emit(...otherMembersKeys(own, layout).flatMap((key) => deleting(placed, key, node)));
    const shape = shapeOf(unit, own);
    if (!shape) return;
    const fields = shape.keys.map((key) => load(placed, key));
    const stale = { ...layout, isByFields: true, fields: layout.fields.filter(({ key }) => !fieldOf(own, key)) };
    copyFields(scope, placed, allocate(scope, shape, fields, node, "kept"), stale, node);
  });
  unit.emit(...branch(not(test("nullish", placed)), clearing, [], node));
  return placed;
}

/** For a target that may have the optional fields of a wider layout, but mustn't gain their keys if it hasn't. */
export function clearBeyond(scope: Scope, node: TS.Expression, filled: Expr, own: Layout, wider: Layout): Expr {
  const { project } = scope;
  if (isAsyncConstruction(project, node) || maySetOtherKeys(project, own)) return filled;
  return clearFields(scope, node, filled, wider, unsetFields(own, wider), () => TRUE);
}

/** The optional fields of a target's layout that a value has in no form. */
const unsetFields = (own: Layout, layout: Layout): Field[] =>
  (layout.kind === "object" ? optionalFieldsBeyond(layout, own) : []).filter(
    ({ key }) => !isScopedKey(key) && !own.type.getProperty(key) && !own.looseKeys?.includes(key),
  );
