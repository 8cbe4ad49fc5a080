// Lowers the spreads of an object literal as loads of the keys that their types name.
import type { ts as TS } from "ts-morph";
import {
  call,
  FALSE,
  load,
  logic,
  member,
  not,
  operand,
  primary,
  test,
  text,
  TRUE,
  UNDEFINED,
  ZERO,
} from "../ir/build.js";
import type { Expr, Question, Shape } from "../ir/nodes.js";
import { otherKeysHelper } from "../link/class-helpers.js";
import { keyBitsHelper } from "../link/variant-helpers.js";
import { mayLackKeys } from "../model/classes.js";
import { isScopedKey, keyLabel } from "../model/keys.js";
import { type Field, fieldOf, isNullable, isPrimitive, type Layout, layoutOf } from "../model/layouts.js";
import { keyOfElement, keysAfter, plannedLayout } from "../model/literals.js";
import { MOST_KEY_BITS } from "../model/open-keys.js";
import { isPolymorphic } from "../model/polymorphism.js";
import { typeAt } from "../model/symbols.js";
import { propertiesInOrder, zeroedLayout } from "../model/zeros.js";
import { contains, unwrap } from "../syntax.js";
import { joined, quoted } from "../text/code.js";
import { allocate, clone, hasKey } from "./copies.js";
import { lower, lowerEitherWay } from "./expressions.js";
import { hintOf } from "./operands.js";
import { mayBeInFrame, type Scope, siteOf } from "./scope.js";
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
 * The same for a value with optional fields, at the start of a literal. A missing field is read as `undefined`, which
 * serves a value that is only read from.
 */
function looseSpreadLayout({ project }: Scope, node: TS.SpreadAssignment): Layout | undefined {
  const type = typeAt(project, node.expression);
  const isFirst = propertiesInOrder(project, node.parent)[0] === node;
  const layout = isFirst && !isNullable(project, type) ? layoutOf(project, type) : undefined;
  if (layout?.kind !== "object" || layout.variants) return undefined;
  const optional = layout.fields.filter((field) => field.isOptional);
  const isData = ({ key }: Field): boolean => !isScopedKey(key) && !(key in Object.prototype);
  // Where every field is optional, code often spreads `undefined` too.
  return optional.length < layout.fields.length && optional.every(isData) ? layout : undefined;
}

/** The layout by which a spread is read for a value in the frame. */
export const framedSpreadLayout = (scope: Scope, node: TS.SpreadAssignment): Layout | undefined =>
  spreadLayout(scope, node) ?? looseSpreadLayout(scope, node);

/** What a literal's properties have come to so far. */
export interface Properties {
  /** The keys in the order of their first mention, each with its last value. */
  readonly given: Map<string, Expr>;
  /** For a key that only spreads give: whether any of them had an object. */
  readonly doubts: Map<string, Expr>;
  /** What else the spreads of polymorphic values give. */
  readonly hidden: Expr[];
}

/** Whatever its type says, it may be nothing, as a record's missing entry is. `source` can be read from even then. */
export function lowerSpreadSource(scope: Scope, node: TS.SpreadAssignment): { source: Expr; isThere: Expr } {
  const { project, unit } = scope;
  const inner = unwrap(project.ts, node.expression);
  const hint = hintOf(scope, inner);
  const value = unit.keep(lower(scope, node.expression, { frame: true }), hint, node);
  if (inner.kind === project.ts.SyntaxKind.ThisKeyword || zeroedLayout(project, inner))
    return { source: value, isThere: TRUE };
  const sides = [{ lower: () => ZERO }, { lower: () => value }] as const;
  const source = lowerEitherWay(scope, node, hint, test("nullish", value), sides, mayBeInFrame(value));
  return { source, isThere: test("truthy", source) };
}

export function lowerSpread(
  scope: Scope,
  node: TS.SpreadAssignment,
  { given, doubts, hidden }: Properties,
  layout: Layout | undefined,
  needsHidden: boolean,
): void {
  const { project, unit } = scope;
  const spread = framedSpreadLayout(scope, node);
  const { source, isThere } = lowerSpreadSource(scope, node);
  if (needsHidden && isPolymorphic(project, spread)) hidden.push(hiddenKeysOf(scope, source, node));
  // Only marked code may go by types. Elsewhere an earlier key is replaced if the object turns out to have it.
  const isExact = !plannedLayout(project, node.parent) && !zeroedLayout(project, node.expression);
  const mayLack = spread?.classNode !== undefined && mayLackKeys(project, spread, spread.classNode);
  // Asking whether a key is inherited takes longer than all the rest, so marked code with only primitives there doesn't.
  const goesByTypes =
    !isExact && spread?.fields.every(({ isOptional, type }) => !isOptional || isPrimitive(project, type));
  const replaced = keysAfter(project, node);
  for (const key of new Set([...(isExact ? given.keys() : []), ...(spread?.fields.map((field) => field.key) ?? [])])) {
    const embedded = layout && fieldOf(layout, key)?.embedded;
    const take = (): Expr => {
      const value = load(source, key, { node });
      return embedded ? clone(scope, value, embedded, node, keyLabel(key)) : unit.keep(value, keyLabel(key), node);
    };
    const earlier = given.get(key);
    const doubt = earlier ? doubts.get(key) : FALSE;
    if (doubt) doubts.set(key, logic("||", doubt, isThere));
    const field = spread && fieldOf(spread, key);
    const isAsked = isExact && (mayLack || !field);
    const hasIt = isAsked ? logic("&&", isThere, hasOwn(scope, source, key, node)) : isThere;
    const pick = (condition: Expr, otherwise: Expr): Expr =>
      lowerEitherWay(scope, node, keyLabel(key), condition, [{ lower: take }, { lower: () => otherwise }], true);
    if (replaced.includes(key)) given.set(key, UNDEFINED);
    else if (field?.isOptional && !goesByTypes)
      given.set(key, pick(isNotInherited(scope, source, key, node), UNDEFINED));
    else given.set(key, earlier && hasIt !== TRUE ? pick(hasIt, earlier) : take());
  }
}

/** A spread leaves out an optional member that the value has by its class. */
function isNotInherited(scope: Scope, source: Expr, key: string, node: TS.Node): Expr {
  const object = scope.unit.module.linker.global("Object", siteOf(scope, node));
  const question: Question = {
    answer: ({ keys, isPartial }) => keys.includes(key) || (isPartial ? undefined : false),
    ask(real, isNegated) {
      const isPlain = text("read", call(member(object, ".getPrototypeOf"), [real]), " === ", object, ".prototype");
      const holds = operand(logic("||", isPlain, isEnumerable(object, real, key)));
      return isNegated ? not(holds) : holds;
    },
    effect: "none",
  };
  return test(question, source);
}

const isEnumerable = (object: Expr, value: Expr, key: string): Expr =>
  call(member(object, ".prototype.propertyIsEnumerable.call"), [value, quoted(key)]);

function hasOwn(scope: Scope, source: Expr, key: string, node: TS.Node): Expr {
  const object = scope.unit.module.linker.global("Object", siteOf(scope, node));
  const question: Question = {
    answer: ({ keys, isPartial, mayAddKeys }) => (isPartial || mayAddKeys ? undefined : keys.includes(key)),
    ask(real, isNegated) {
      // The first test is far cheaper, and usually fails.
      const holds = operand(logic("&&", hasKey(real, key), isEnumerable(object, real, key)));
      return isNegated ? not(holds) : holds;
    },
    effect: "none",
  };
  return test(question, source);
}

/** The keys that a spread's stable source has beyond its type, and that no later property replaces, or `undefined`. */
function hiddenKeysOf(scope: Scope, source: Expr, node: TS.SpreadAssignment): Expr {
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
  isChecked: boolean,
): Expr {
  const { unit } = scope;
  const partial: Shape = { kind: "object", keys: [...given.keys()], isPartial: true, isChecked, make: () => undefined };
  if (hidden.length === 0) return allocate(scope, partial, [...given.values()], node, hint, node);
  const values = [...given].map(([key, value]) => unit.keep(value, keyLabel(key), node));
  const inFrame = (): Expr => allocate(scope, partial, values, node, hint, node);
  const spreads = [objectLiteral(partial.keys, values), ...hidden].map((each) => text("none", "...", each));
  const whole = primary("none", "{ ", ...joined(spreads, ", "), " }");
  const hasNone = hidden.reduce<Expr>((all, each) => logic("&&", all, test("undefined", each)), TRUE);
  return lowerEitherWay(scope, node, hint, hasNone, [{ lower: inFrame }, { lower: () => whole }], true);
}

/**
 * For a literal that starts by spreading a variable, and has no other spread: whether that is a plain object with just its
 * type's keys. A union's target gets exactly its value's keys, so only then can the literal be stored from the frame.
 */
export function spreadsOnlyItsKeys(scope: Scope, node: TS.ObjectLiteralExpression): Expr | undefined {
  const { project, unit } = scope;
  const [spread, other] = node.properties.filter(project.ts.isSpreadAssignment);
  if (!spread || other || spread !== node.properties[0] || !project.ts.isIdentifier(spread.expression))
    return undefined;
  // The literal is written twice, and each tagged template has an identity.
  if (contains(node, project.ts.isTaggedTemplateExpression)) return undefined;
  const layout = spreadLayout(scope, spread);
  const keys = layout?.kind === "object" && !isPolymorphic(project, layout) ? layout.fields.map(({ key }) => key) : [];
  if (keys.length === 0 || keys.length > MOST_KEY_BITS) return undefined;
  const bits = (real: Expr): Expr => call(keyBitsHelper(unit.module.linker, keys), [real]);
  const question: Question = {
    answer: (shape) =>
      shape.kind === "object" &&
      (!shape.isPartial || !!shape.isChecked) &&
      shape.keys.length === keys.length &&
      keys.every((key) => shape.keys.includes(key)),
    ask: (real, isNegated) => text("read", bits(real), isNegated ? " !== " : " === ", String(2 ** keys.length - 1)),
    effect: "read",
  };
  return test(question, lower(scope, spread.expression, { frame: true }));
}
