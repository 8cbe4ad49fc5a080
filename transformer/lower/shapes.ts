// Writes the expressions that make objects without running the user's code: slots, and frame values that escape.
import type { ts as TS } from "ts-morph";
import { call, choice, constant, FALSE, logic, member, primary, test, UNDEFINED } from "../ir/build.js";
import type { Expr, Part, Shape } from "../ir/nodes.js";
import { spareHelpers } from "../link/helpers.js";
import { callCheck, callRuntime, description } from "../link/runtime.js";
import { hasPublishedPairFor } from "../model/callees.js";
import { classInfo, constructorStem, mayLackKeys, plainParameterKeys } from "../model/classes.js";
import { accessText, literalKeyText } from "../model/keys.js";
import {
  classLayout,
  hasEmbedded,
  isPrimitive,
  isSealed,
  type Layout,
  nameOf,
  placeholderOf,
} from "../model/layouts.js";
import { canMake, isManaged } from "../model/managed.js";
import { isMarkedClass } from "../model/marks.js";
import { MAKE, UNINIT } from "../model/names.js";
import { isOwner, owns } from "../model/ownership.js";
import { publishedSlots } from "../model/published-slots.js";
import { classSymbol } from "../model/symbols.js";
import { isInside, valueParameters, walk } from "../syntax.js";
import { joined } from "../text/code.js";
import { isBuiltWithUnnamedKeys } from "../model/unnamed-keys.js";
import { type Module, type Unit, Unreachable } from "./scope.js";

/** Where an expression will stand, and whether there is no other way to get its value. */
export interface Site {
  readonly module: Module;
  readonly node: TS.Node;
  readonly isNeeded: boolean;
  /** In a static method of a class that has no name, the class. */
  readonly ownClass?: TS.Node;
}

export function objectLiteral(keys: readonly string[], values: readonly Expr[]): Expr {
  const properties = keys.map((key, index): Part => primary("none", `${literalKeyText(key)}: `, values[index] ?? ""));
  return properties.length > 0 ? primary("none", "{ ", ...joined(properties, ", "), " }") : primary("none", "{}");
}

export function classReference(site: Site, node: TS.ClassLikeDeclaration): Expr | undefined {
  const { project, linker } = site.module;
  if (node === site.ownClass) return primary("none", "this");
  const symbol = classSymbol(project, node);
  return symbol && linker.refer(symbol, site.node, site.isNeeded);
}

/** An instance with these values in its fields, which are in the order of the class's layout. */
export function makeInstance(site: Site, node: TS.ClassLikeDeclaration, values: readonly Expr[]): Expr | undefined {
  const { project, linker } = site.module;
  const layout = classLayout(project, node);
  const reference = layout && canMake(project, layout) ? classReference(site, node) : undefined;
  if (!layout || !reference) return undefined;
  const keys = layout.fields.map(({ key }) => key);
  const parameters = plainParameterKeys(project, classInfo(project, node));
  if (parameters) {
    const args = parameters.map((key) => values[keys.indexOf(key)] as Expr);
    return constructing(site, node, reference, parameters, args);
  }
  if (isManaged(project, node)) return { ...call(member(reference, `.${MAKE}`), values), effect: "none" };
  const object = linker.global("Object", site.node);
  return call(member(object, ".assign"), [
    call(member(object, ".create"), [member(reference, ".prototype")]),
    objectLiteral(keys, values),
  ]);
}

/** By a constructor that only stores its arguments. A default there would replace the `undefined` of `list[9]`. */
function constructing(
  site: Site,
  node: TS.ClassLikeDeclaration,
  reference: Expr,
  keys: readonly string[],
  args: readonly Expr[],
): Expr {
  const { project, linker } = site.module;
  const made = primary("none", "new ", reference, "(", ...joined(args, ", "), ")");
  const { constructorNode } = classInfo(project, node);
  const parameters = constructorNode ? valueParameters(project.ts, constructorNode) : [];
  const isReplaced = args
    .filter((_, index) => parameters[index]?.initializer)
    .reduce((earlier, value) => logic("||", earlier, test("undefined", value)), FALSE);
  if (isReplaced === FALSE) return made;
  const object = linker.global("Object", site.node);
  const exact = primary("none", object, ".assign(", made, ", ", objectLiteral(keys, args), ")");
  return choice(isReplaced, exact, made);
}

/** A slot. `order` puts the keys as the ordinary literal has them, so that the two share a hidden class. */
export function uninit(
  site: Site,
  layout: Layout,
  order: readonly string[] = [],
  absent: readonly string[] = [],
): Expr {
  const { project, linker } = site.module;
  if (layout.usual) return uninit(site, layout.usual, order, absent);
  if (layout.kind === "box")
    return primary(
      "none",
      "new ",
      runtimeClass(site, layout),
      "(",
      layout.inner ? uninit(site, layout.inner) : "",
      ")",
    );
  const byHalf = uninitByHalf(site, layout);
  if (byHalf) return byHalf;
  const kept =
    absent.length > 0 ? { ...layout, fields: layout.fields.filter(({ key }) => !absent.includes(key)) } : layout;
  let slot = blank(site, kept, order);
  if (isOwner(project, layout) && !layout.classNode) slot = callRuntime(linker, "owner", slot, "{}");
  if (owns(project, layout)) slot = callRuntime(linker, "vacant", slot);
  return project.options.checks && layout.kind !== "array"
    ? callCheck(linker, "watchSlot", slot, ...description(linker, layout))
    : slot;
}

function uninitByHalf(site: Site, { classNode, kind }: Layout): Expr | undefined {
  const { project } = site.module;
  if (!classNode) return undefined;
  const isOwn =
    isMarkedClass(project, classNode) &&
    !isInside(site.node, classNode) &&
    !plainParameterKeys(project, classInfo(project, classNode));
  const hasHalf = isOwn || (kind === "open" && hasPublishedPairFor(project, classNode));
  if (!hasHalf) return kind === "open" ? uninitByMaker(site, classNode) : undefined;
  const reference = classReference(site, classNode);
  return reference && call(member(reference, `.${isOwn ? constructorStem(project, classNode) : "new"}${UNINIT}`), []);
}

function uninitByMaker(site: Site, classNode: TS.ClassLikeDeclaration): Expr | undefined {
  const { project, linker } = site.module;
  for (const { half, isMethod } of publishedSlots(project, classNode)) {
    const named = isMethod ? classReference(site, classNode) : linker.refer(half, site.node, site.isNeeded);
    if (named) return call(isMethod ? member(named, accessText(half.name)) : named, []);
  }
  return undefined;
}

function blank(site: Site, layout: Layout, order: readonly string[]): Expr {
  const { project, linker } = site.module;
  const { classNode } = layout;
  const valueFor = (key: string): Expr => {
    const field = layout.fields.find((each) => each.key === key);
    if (field?.embedded) return uninit(site, field.embedded);
    return constant(field ? placeholderOf(project, field) : "0");
  };
  const own = layout.fields.map(({ key }) => key);
  if (layout.kind === "array" || layout.kind === "tuple")
    return primary("none", "[", ...joined(own.map(valueFor), ", "), "]");
  if (!classNode) {
    const keys = [...new Set([...order.filter((key) => layout.kind === "open" || own.includes(key)), ...own])];
    return objectLiteral(keys, keys.map(valueFor));
  }
  const reference = classReference(site, classNode);
  const unreachable = (): Error => new Unreachable({ type: nameOf(project, layout), site: site.node });
  if (!reference) throw unreachable();
  if (layout.kind === "open")
    return call(member(linker.global("Object", site.node), ".create"), [member(reference, ".prototype")]);
  const instance = makeInstance(site, classNode, own.map(valueFor));
  if (!instance) throw unreachable();
  return instance;
}

function runtimeClass({ module, node }: Site, layout: Layout): Expr {
  const symbol = layout.type.getSymbol();
  return (
    (symbol && module.linker.refer(symbol, node, true)) ??
    module.linker.importFrom("placing", symbol?.name ?? "Box", "Box")
  );
}

/** A site that holds for the whole unit: no declaration in it may hide the name. */
function unitSite(unit: Unit, node: TS.ClassLikeDeclaration): Site {
  const { ts } = unit.project;
  const { linker } = unit.module;
  const symbol = classSymbol(unit.project, node);
  const name = symbol && linker.nameInScope(symbol, unit.node);
  let site = unit.node;
  walk(unit.node, (child) => {
    const declares =
      ts.isIdentifier(child) &&
      child.text === name &&
      ts.getNameOfDeclaration(child.parent as TS.Declaration) === child;
    if (declares && linker.resolve(name, child) !== linker.resolve(name, unit.node)) site = child;
  });
  const isLocal = ts.findAncestor(node, ts.isFunctionLike) !== undefined;
  // Only the unit's own literals must be made whatever it takes. A call can always be left as a call.
  return {
    module: unit.module,
    node: isLocal && isInside(node, unit.node) ? node : site,
    isNeeded: unit.needs.has(node) || site !== unit.node,
  };
}

/** A value can outlive the block that declares its class. */
function isOutOfReach(unit: Unit, node: TS.ClassLikeDeclaration): boolean {
  return !unit.needs.has(node) && node !== unit.node && isInside(node, unit.node) && node.parent.parent !== unit.node;
}

function interned(unit: Unit, key: unknown, make: () => Shape): Shape {
  let shape = unit.shapes.get(key);
  if (!shape) unit.shapes.set(key, (shape = make()));
  return shape;
}

export function classShape(unit: Unit, layout: Layout, node: TS.ClassLikeDeclaration): Shape {
  return interned(unit, node, () => {
    const keys = layout.fields.map(({ key }) => key);
    let site: Site | undefined;
    const make = (values: readonly Expr[]): Expr | undefined =>
      isOutOfReach(unit, node) ? undefined : makeInstance((site ??= unitSite(unit, node)), node, values);
    const spares = isSealed(layout) ? undefined : sparesFor(unit.module, layout, node);
    // Making it from its fields would also put them ahead of any other key that the constructor gives it.
    const mayAddKeys = mayLackKeys(unit.project, layout, node) || isBuiltWithUnnamedKeys(unit.project, layout);
    return { kind: "class", keys, classNode: node, make, mayAddKeys, spares };
  });
}

export function objectShape(unit: Unit, keys: readonly string[], layout?: Layout): Shape {
  return interned(unit, JSON.stringify(keys), () => {
    const isExact =
      layout?.kind === "object" &&
      layout.fields.length === keys.length &&
      layout.fields.every(({ key }) => keys.includes(key));
    return {
      kind: "object",
      keys,
      make: (values) => objectLiteral(keys, values),
      adding: (key) => objectShape(unit, [...keys, key]),
      spares: isExact ? sparesFor(unit.module, layout, layout, keys) : undefined,
    };
  });
}

export function arrayShape(unit: Unit, length: number, layout?: Layout): Shape {
  return interned(unit, length, () => ({
    kind: "array",
    keys: Array.from({ length }, (_, index) => String(index)),
    make: (values) => primary("none", "[", ...joined(values, ", "), "]"),
    adding: (key) => (key === String(length) ? arrayShape(unit, length + 1) : undefined),
    spares:
      layout?.kind === "tuple" && layout.fields.length === length ? sparesFor(unit.module, layout, layout) : undefined,
  }));
}

/** The shape that every value of a layout has, if it is fixed. */
export function shapeOf(unit: Unit, layout: Layout): Shape | undefined {
  const keys = layout.fields.map(({ key }) => key);
  if (layout.kind === "tuple") return arrayShape(unit, keys.length, layout);
  if (layout.kind === "object") return objectShape(unit, keys, layout);
  // A class and its base may each have a `#private` field of the same name.
  return layout.kind === "class" && layout.classNode && new Set(keys).size === keys.length
    ? classShape(unit, layout, layout.classNode)
    : undefined;
}

/** Spares to lend have no embedded parts of their own. Those are lent as well. */
function sparesFor(
  module: Module,
  layout: Layout,
  key: object,
  order: readonly string[] = layout.fields.map((field) => field.key),
): Shape["spares"] {
  const { project, linker } = module;
  const site: Site = { module, node: linker.file, isNeeded: false };
  const placeholders = (keys: readonly string[]): Expr[] =>
    keys
      .flatMap((each) => layout.fields.filter((field) => field.key === each))
      .map((field) => constant(placeholderOf(project, field)));
  const own = layout.fields.map((field) => field.key);
  const spare = layout.classNode
    ? makeInstance(site, layout.classNode, placeholders(own))
    : layout.kind === "tuple"
      ? blank(site, layout, [])
      : objectLiteral(order, placeholders(order));
  if (!spare) return undefined;
  const references = layout.fields.filter((field) => !isPrimitive(project, field.type));
  return {
    ...spareHelpers(linker, key, layoutHint(layout), () => module.print(spare)),
    embedded: references.filter((field) => field.embedded).map((field) => field.key),
    references: references.map((field) => field.key),
    placeholder: (each) => placeholders([each])[0] ?? UNDEFINED,
  };
}

/** Whole slots, for a call that isn't inlined to put its result in. */
export function resultSpares(module: Module, layout: Layout): { borrow: Expr; giveBack: Expr } | undefined {
  if (!hasEmbedded(layout) && layout.classNode) return sparesFor(module, layout, layout.classNode);
  try {
    const spare = uninit({ module, node: module.linker.file, isNeeded: false }, layout);
    return spareHelpers(module.linker, layout.fields, layoutHint(layout), () => module.print(spare));
  } catch (error) {
    if (error instanceof Unreachable) return undefined;
    throw error;
  }
}

export function layoutHint({ type }: Layout): string {
  const name = (type.aliasSymbol ?? type.getSymbol())?.name ?? "";
  return /^[A-Z]\w*$/.test(name) ? name : "Value";
}
