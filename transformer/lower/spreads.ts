// Lowers the spreads of an object literal as loads of the keys that their types name.
import type { ts as TS } from "ts-morph";
import { call, logic, primary, test, text, TRUE, UNDEFINED } from "../ir/build.js";
import type { Expr, Shape } from "../ir/nodes.js";
import { otherKeysHelper } from "../link/class-helpers.js";
import { isScopedKey, keyLabel } from "../model/keys.js";
import { type Field, isNullable, isPrimitive, type Layout, layoutOf } from "../model/layouts.js";
import { keyOfElement, plannedLayout } from "../model/literals.js";
import { typeAt } from "../model/symbols.js";
import { zeroedLayout } from "../model/zeros.js";
import { joined } from "../text/code.js";
import { allocate } from "./copies.js";
import { lowerEitherWay } from "./expressions.js";
import type { Scope } from "./scope.js";
import { objectLiteral } from "./shapes.js";

/** The layout by which a spread can be written as loads, if its source has no key but the ones that its type names. */
export function spreadLayout({ project }: Scope, node: TS.SpreadAssignment): Layout | undefined {
  const zeros = zeroedLayout(project, node.expression);
  if (zeros) return zeros;
  const type = typeAt(project, node.expression);
  const layout = isNullable(project, type) ? undefined : layoutOf(project, type);
  const isFixed = layout?.fields.every((field) => !field.isOptional && !isScopedKey(field.key));
  return isFixed && (layout?.kind === "object" || layout?.kind === "class") ? layout : undefined;
}

/**
 * The same for a variable with optional fields, at the start of a literal in marked code. A missing field is read as
 * `undefined`, which serves a value that is only read from.
 */
function looseSpreadLayout({ project }: Scope, node: TS.SpreadAssignment): Layout | undefined {
  const type = typeAt(project, node.expression);
  const isFirst = node.parent.properties[0] === node && project.ts.isIdentifier(node.expression);
  const layout = isFirst && !isNullable(project, type) ? layoutOf(project, type) : undefined;
  if (layout?.kind !== "object" || layout.variants || !plannedLayout(project, node.parent)) return undefined;
  const optional = layout.fields.filter((field) => field.isOptional);
  const isData = (field: Field): boolean => isPrimitive(project, field.type) && !(field.key in Object.prototype);
  // Where every field is optional, code often spreads `undefined` too.
  return optional.length < layout.fields.length && optional.every(isData) ? layout : undefined;
}

/** The layout by which a spread is read for a value in the frame. */
export const framedSpreadLayout = (scope: Scope, node: TS.SpreadAssignment): Layout | undefined =>
  spreadLayout(scope, node) ?? looseSpreadLayout(scope, node);

/** The keys that a spread's stable source has beyond its type, and that no later property replaces, or `undefined`. */
export function hiddenKeysOf(scope: Scope, source: Expr, node: TS.SpreadAssignment): Expr {
  const { project, unit } = scope;
  const keysOf = (property: TS.ObjectLiteralElementLike): string[] =>
    project.ts.isSpreadAssignment(property)
      ? (framedSpreadLayout(scope, property)?.fields.map(({ key }) => key) ?? [])
      : [keyOfElement(project, property) ?? ""];
  const named = [...new Set(node.parent.properties.filter(({ pos }) => pos >= node.pos).flatMap(keysOf))];
  const hasNone = test({ answer: ({ keys }) => keys.every((key) => named.includes(key)), effect: "none" }, source);
  const found = call(otherKeysHelper(unit.module.linker, named), [source]);
  return lowerEitherWay(scope, node, "hidden", hasNone, [{ lower: () => UNDEFINED }, { lower: () => found }]);
}

/** A polymorphic value's methods may need the keys that its type hides. If there are any, the literal is real. */
export function allocateWithSpreads(
  scope: Scope,
  node: TS.Node,
  given: ReadonlyMap<string, Expr>,
  hidden: readonly Expr[],
  hint: string,
): Expr {
  const { unit } = scope;
  const partial: Shape = { kind: "object", keys: [...given.keys()], isPartial: true, make: () => undefined };
  if (hidden.length === 0) return allocate(scope, partial, [...given.values()], node, hint, node);
  const values = [...given].map(([key, value]) => unit.keep(value, keyLabel(key), node));
  const inFrame = (): Expr => allocate(scope, partial, values, node, hint, node);
  const spreads = [objectLiteral(partial.keys, values), ...hidden].map((each) => text("none", "...", each));
  const whole = primary("none", "{ ", ...joined(spreads, ", "), " }");
  const hasNone = hidden.reduce<Expr>((all, each) => logic("&&", all, test("undefined", each)), TRUE);
  return lowerEitherWay(scope, node, hint, hasNone, [{ lower: inFrame }, { lower: () => whole }], true);
}
