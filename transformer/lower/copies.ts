// Copies a value by its layout. Everything is read before anything is written, so the two may overlap.
import type { ts as TS } from "ts-morph";
import {
  assign,
  branch,
  call,
  load,
  logic,
  member,
  not,
  overwriteByHelper,
  read,
  run,
  test,
  text,
} from "../ir/build.js";
import type { Expr, Overwrite, Shape, Stmt, Variable } from "../ir/nodes.js";
import { copyNumbersHelper, cutHelper, overwriteHelper } from "../link/helpers.js";
import { copyVariantHelper } from "../link/variant-helpers.js";
import { classInfo, lineage } from "../model/classes.js";
import { accessText, isScopedKey, keyLabel } from "../model/keys.js";
import {
  elementType,
  classLayout,
  type Field,
  fieldOf,
  isNumber,
  isPrimitive,
  type Layout,
  nameOf,
  tellsVariant,
} from "../model/layouts.js";
import { isManaged } from "../model/managed.js";
import { COPY, MAKE } from "../model/names.js";
import { hasVaryingSymbols, namedKeys, variantKeys } from "../model/open-keys.js";
import { isOwner, owns } from "../model/ownership.js";
import { isGetterOfAClass, isMethodOfAClass, isPolymorphic, plainLayout } from "../model/polymorphism.js";
import { isAllFields, mayHaveUnnamedKeys } from "../model/unnamed-keys.js";
import { mayHideFalsy } from "../model/mistyping.js";
import { isUntypedPart } from "../model/untyped-parts.js";
import type { Project } from "../project.js";
import { isInside } from "../syntax.js";
import { quoted } from "../text/code.js";
import { resultVariable } from "./expressions.js";
import { takingClass } from "./class-changes.js";
import { attempt } from "./inline.js";
import { copyingOtherKeys } from "./other-keys.js";
import type { Place } from "./overlap.js";
import { expectCopyable } from "./ownership.js";
import { cloneWithClass, copyingGeneric, copyingWithClass, copyUsualOrOther } from "./polymorphism.js";
import { mayBeInFrame, type Scope, siteOf, Unreachable, type Want } from "./scope.js";
import { arrayShape, classReference, shapeOf, type Site, uninit } from "./shapes.js";
import { mayShareParts, writingPart } from "./shifted-parts.js";
import { type PartOf, refillUntyped, twinOfUntyped } from "./untyped-parts.js";

export function siteFor(scope: Scope, node: TS.Node): Site {
  return { module: scope.unit.module, node: siteOf(scope, node), isNeeded: !scope.parent };
}

/** A class for code that can do without it, so nothing is added just to reach it. */
export function classAtHand(scope: Scope, node: TS.Node, classNode: TS.ClassLikeDeclaration): Expr | undefined {
  return classReference({ ...siteFor(scope, node), isNeeded: false }, classNode);
}

export function canName(scope: Scope, { key, declaration }: Field, node: TS.Node): boolean {
  const owner = scope.project.ts.findAncestor(declaration, scope.project.ts.isClassLike);
  return !isScopedKey(key) || (owner !== undefined && isInside(siteOf(scope, node), owner));
}

export const frameVariable = (hint: string): Variable => ({ hint, isTracked: true, isFixed: true });

export function allocate(
  scope: Scope,
  shape: Shape,
  values: readonly Expr[],
  node: TS.Node,
  name: string | Variable,
  blame = scope.trail[0],
): Expr {
  const target = typeof name === "string" ? frameVariable(name) : name;
  scope.unit.emit({ kind: "allocate", target, shape, values, node, trail: [node, ...scope.trail], blame });
  return read(target, node);
}

/** How to lower a value that will be copied by a layout. */
export const wantFor = (project: Project, layout: Layout | undefined): Want => ({
  frame: true,
  fillsUnion: layout !== undefined && variantKeys(project, layout) !== undefined,
});

/** Passes null and undefined on, and otherwise gives the target. */
export function copyUnlessNullish(
  scope: Scope,
  target: Expr,
  value: Expr,
  layout: Layout | undefined,
  node: TS.Node,
): Expr {
  const { unit } = scope;
  const source = unit.keep(value, "source", node);
  const result = resultVariable("placed", false);
  const copying = unit.block(() => copy(scope, target, source, layout, node));
  unit.emit(
    ...branch(
      mayHideFalsy(scope.project, node) ? not(test("truthy", source)) : test("nullish", source),
      [assign(result, source, node)],
      [...copying, assign(result, target, node)],
      node,
    ),
  );
  return read(result, node);
}

/** Both are stable. */
export function copy(scope: Scope, target: Expr, source: Expr, layout: Layout | undefined, node: TS.Node): void {
  if (layout) expectCopyable(scope, source, target, layout, node);
  if (!isOwner(scope.project, layout)) copyFields(scope, target, source, layout, node);
}

export function copyFields(scope: Scope, target: Expr, source: Expr, layout: Layout | undefined, node: TS.Node): void {
  const { usual, ifInstance = usual } = layout ?? {};
  if (layout && usual && usual === ifInstance) copyUsualOrOther(scope, target, source, layout, usual, node);
  else copyKnown(scope, target, source, layout, node);
}

/** The source is of the class that `ifInstance` gives, if there is one. */
export function copyKnown(scope: Scope, target: Expr, source: Expr, layout: Layout | undefined, node: TS.Node): void {
  const { unit } = scope;
  const copyBy = (fitting: Layout | undefined): void => {
    const writes: Stmt[] = [];
    readFields(scope, target, source, fitting, node, writes);
    unit.emit(...writes);
  };
  const own = layout?.ifInstance;
  const owner = own?.classNode && classAtHand(scope, node, own.classNode);
  const asInstance = owner && attempt(scope, () => unit.block(() => copyBy(own)));
  if (!asInstance) return copyBy(layout);
  const taking = isPolymorphic(scope.project, layout) && takingClass(scope, target, own, node);
  if (taking) return unit.emit(...taking, ...asInstance);
  const isInstance = text("read", target, " instanceof ", owner);
  unit.emit(
    ...branch(
      isInstance,
      asInstance,
      unit.block(() => copyBy(layout)),
      node,
    ),
  );
}

/** Copies a stable value to an embedded field that has its part already, and gives the part. */
export function copyToPart(scope: Scope, field: PartOf, source: Expr, node: TS.Node): Expr {
  const part = scope.unit.keep(load(field.object, field.key), keyLabel(field.key), node);
  if (isUntypedPart(scope.project, field.layout)) return refillUntyped(scope, field, part, source, node);
  copy(scope, part, source, field.layout, node);
  return part;
}

export const hasKey = (object: Expr, key: string): Expr => text("read", `${quoted(key)} in `, object);

/** The test is far cheaper than a `delete` that finds nothing. */
export const deleting = (target: Expr, key: string, node: TS.Node): Stmt[] =>
  branch(hasKey(target, key), [run(text("any", "delete ", member(target, accessText(key))), node)]);

/** Gives the target exactly the keys of the source. Only the helper, which needs a real source, sees symbols. */
export function overwriting(scope: Scope, target: Expr, source: Expr, layout: Layout | undefined, node: TS.Node): Stmt {
  const { project } = scope;
  const { linker } = scope.unit.module;
  const isNumbers = layout?.kind === "array" && isNumber(project, elementType(project, layout.type));
  const keys = layout && variantKeys(project, layout);
  const helper = keys
    ? copyVariantHelper(linker, keys)
    : isNumbers
      ? copyNumbersHelper(linker)
      : overwriteHelper(linker);
  const named = layout && !keys ? namedKeys(project, layout) : [];
  const overwrite: Overwrite = { kind: "overwrite", target, source, helper, cut: cutHelper(linker), named, node };
  const needsHelper = hasVaryingSymbols(project, layout);
  return needsHelper ? overwriteByHelper(overwrite) : overwrite;
}

function storing(scope: Scope, object: Expr, layout: Layout, field: Field, value: Expr, node: TS.Node): Stmt[] {
  const { key, declaration } = field;
  const store: Stmt = { kind: "store", object, key, value, node };
  if (tellsVariant(scope.project, layout, field))
    return branch(test("undefined", value), deleting(object, key, node), [store]);
  // Behind an interface or a mapped type, both objects may have a method or a getter from their prototype.
  const isGetter = isGetterOfAClass(scope.project, declaration);
  if (!isGetter && !isMethodOfAClass(scope.project, declaration)) return [store];
  const prototype = member(scope.unit.module.linker.global("Object", siteOf(scope, node)), ".prototype");
  const isOwn = text("read", prototype, ".hasOwnProperty.call(", object, `, ${quoted(key)})`);
  if (!isGetter) return branch(logic("||", isOwn, text("none", load(object, key), " !== ", value)), [store]);
  // The target may be of another class, with a setter. Where it has only the getter, this doesn't throw.
  const set = member(scope.unit.module.linker.global("Reflect", siteOf(scope, node)), ".set");
  return branch(isOwn, [store], [run(call(set, [object, quoted(key), value]), node)]);
}

function readFields(
  scope: Scope,
  target: Expr,
  source: Expr,
  layout: Layout | undefined,
  node: TS.Node,
  writes: Stmt[],
  written?: Place[],
): void {
  const { unit, project } = scope;
  const earlier = written ?? (mayShareParts(scope, layout, node) ? [] : undefined);
  /** Reads a part now, and gives its writes, which must come after those of the parts before it. */
  const readPart = (own: PartOf, part: Expr, value: Expr): Stmt[] => {
    const write = (): Stmt[] => {
      if (isUntypedPart(project, own.layout)) return unit.block(() => refillUntyped(scope, own, part, value, node));
      const stmts: Stmt[] = [];
      readFields(scope, part, value, own.layout, node, stmts, earlier);
      return stmts;
    };
    const stmts = writingPart(scope, own, part, earlier ?? [], value, write, node);
    earlier?.push({ object: load(target, own.key), layout: own.layout });
    return stmts;
  };
  if (layout && isPolymorphic(project, layout)) {
    writes.push(...copyingWithClass(scope, target, source, layout, node));
    return;
  }
  if (layout && (layout.looseKeys?.length || mayHaveUnnamedKeys(project, layout))) {
    const [clearing, copying] = [undefined, source].map((from) => copyingOtherKeys(scope, target, layout, node, from));
    writes.push(...branch(test("inFrame", source), clearing ?? [], copying));
  }
  if (!layout || layout.kind === "open" || layout.kind === "array") {
    const isLast = ({ embedded }: Field): number => Number(!!embedded && isUntypedPart(project, embedded));
    const restores = (layout?.fields ?? [])
      .toSorted((a, b) => isLast(a) - isLast(b))
      .flatMap(({ key, embedded }): Stmt[] => {
        if (!embedded) return [];
        const part = unit.keep(load(target, key), keyLabel(key), node);
        const own = { object: target, key, layout: embedded };
        const writing = readPart(own, part, unit.keep(load(source, key), keyLabel(key), node));
        if (isUntypedPart(project, embedded)) return writing;
        writes.push(...writing);
        return [{ kind: "store", object: target, key, value: part, node }];
      });
    if (layout?.kind !== "array") unit.copiedByKey.add(node);
    const byKey = overwriting(scope, target, source, layout, node);
    const { Instantiable, NonPrimitive } = project.ts.TypeFlags;
    const isGeneric = layout?.kind === "open" && (layout.type.flags & (Instantiable | NonPrimitive)) !== 0;
    writes.push(...(isGeneric ? copyingGeneric(scope, target, source, byKey, node) : [byKey]), ...restores);
  } else {
    const isNamed = (field: Field): boolean => canName(scope, field, node);
    const hidden = layout.fields.every(isNamed) ? undefined : selfCopyingPart(project, layout);
    const rest = layout.fields.filter(({ key }) => !hidden || !fieldOf(hidden, key));
    if (!rest.every(isNamed)) throw new Unreachable({ type: nameOf(project, layout), site: siteOf(scope, node) });
    if (hidden) writes.push(...copyingByMethod(scope, target, source, hidden, node));
    for (const field of rest) {
      const { key, embedded, type } = field;
      const value: Variable = {
        hint: keyLabel(key),
        isTracked: mayBeInFrame(source) && !isPrimitive(project, type),
        isFixed: true,
      };
      unit.emit(assign(value, load(source, key, { node }), node));
      if (embedded) {
        const part = unit.keep(load(target, key), keyLabel(key), node);
        writes.push(...readPart({ object: target, key, layout: embedded }, part, read(value, node)));
      } else writes.push(...storing(scope, target, layout, field, read(value, node), node));
    }
  }
}

/** The layout of the class, or of its nearest ancestor, that has a method to copy its fields. */
function selfCopyingPart(project: Project, layout: Layout): Layout | undefined {
  const classes = layout.classNode ? lineage(classInfo(project, layout.classNode)) : [];
  const nearest = classes.findLast(({ node }) => isManaged(project, node))?.node;
  return nearest === layout.classNode ? layout : nearest && classLayout(project, nearest);
}

/** Whether code anywhere can name all that a part holds. */
const isOpenThroughout = (layout: Layout | undefined): boolean =>
  !layout || layout.fields.every(({ key, embedded }) => !isScopedKey(key) && isOpenThroughout(embedded));

function copyingByMethod(scope: Scope, target: Expr, source: Expr, layout: Layout, node: TS.Node): Stmt[] {
  const { unit } = scope;
  const byMethod = run(call(member(target, `.${COPY}`), [source]), node);
  const parts = layout.fields.filter((field) => field.embedded);
  const canFill = parts.every((field) => canName(scope, field, node) && isOpenThroughout(field.embedded));
  const owner =
    layout.classNode && canFill && shapeOf(unit, layout) ? classAtHand(scope, node, layout.classNode) : undefined;
  if (!owner) return [byMethod];
  const fieldOfWhole = (whole: Expr, key: string): Expr => unit.keep(load(whole, key, { node }), keyLabel(key), node);
  const fromFrame = unit.block(() => {
    // The call makes the target real, and it may be the source too, whose hidden fields could then not be read.
    const values = layout.fields.map(({ key, embedded }) =>
      embedded ? load(target, key, { node }) : fieldOfWhole(source, key),
    );
    for (const { key, embedded } of parts) {
      const [part, value] = [fieldOfWhole(target, key), fieldOfWhole(source, key)];
      if (embedded && isUntypedPart(scope.project, embedded))
        refillUntyped(scope, { object: target, key, layout: embedded }, part, value, node);
      else copyFields(scope, part, value, embedded, node);
    }
    unit.emit(run(call(member(owner, `.${MAKE}`), [...values, target]), node));
  });
  return branch(test("inFrame", source), fromFrame, [byMethod]);
}

/** A value that is equal to another and shares no embedded part with it. */
export function clone(
  scope: Scope,
  value: Expr,
  layout: Layout,
  node: TS.Node,
  hint: string,
  blame = scope.trail[0],
): Expr {
  const { unit } = scope;
  const source = unit.keep(value, hint, node);
  const plain = isPolymorphic(scope.project, layout) && plainLayout(scope.project, layout);
  if (plain && plain.fields.every((field) => canName(scope, field, node)))
    return cloneWithClass(scope, source, layout, node, hint, () => clone(scope, source, plain, node, hint, blame));
  const shape =
    !owns(scope.project, layout) &&
    isAllFields(scope.project, layout) &&
    !layout.variants &&
    layout.fields.every((field) => canName(scope, field, node))
      ? shapeOf(unit, layout)
      : undefined;
  if (!shape) {
    const isPlainList = layout.kind === "array" && layout.fields.length === 0 && !owns(scope.project, layout);
    if (!isPlainList) scope.cloned.add(node);
    if (isUntypedPart(scope.project, layout)) return twinOfUntyped(scope, source, layout, hint, node);
    const target = isPlainList
      ? allocate(scope, arrayShape(unit, 0), [], node, hint)
      : unit.keep(uninit(siteFor(scope, node), layout), hint, node);
    copy(scope, target, source, layout, node);
    return target;
  }
  expectCopyable(scope, source, undefined, layout, node);
  if (layout.classNode && !blame) unit.needs.add(layout.classNode);
  const parts = layout.fields.map(({ key, embedded }) =>
    embedded
      ? clone(scope, load(source, key, { node }), embedded, node, keyLabel(key), blame)
      : load(source, key, { node }),
  );
  return allocate(scope, shape, parts, node, hint, blame);
}
