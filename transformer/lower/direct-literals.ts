// Builds a direct literal in its target.
//
// A field is stored at once if it is owned or can be read through `here()`. The others wait until every value has been
// computed, in case one of those reads the target.
import type { ts as TS } from "ts-morph";
import { branch, call, load, member, primary, run, text, TRUE, UNDEFINED } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { initializerOf, isInert } from "../model/classes.js";
import type { Literal } from "../model/constructions.js";
import { isDirect } from "../model/direct.js";
import { isHereTarget, isSeenEarly } from "../model/here.js";
import { hookKindOfName } from "../model/hooks.js";
import { isScopedKey, keyLabel, literalKeyText } from "../model/keys.js";
import { anyFieldOf, type Field, fieldOf, type Layout, layoutOf, tellsVariant } from "../model/layouts.js";
import { keyOfElement, keysAfter, keysGiven, plannedLayout, valueOfProperty } from "../model/literals.js";
import { hooksOf, isOwnedField, isOwner } from "../model/ownership.js";
import { typeAt } from "../model/symbols.js";
import { propertiesInOrder, zeroedLayout } from "../model/zeros.js";
import { thisUses } from "../syntax.js";
import { joined, quoted } from "../text/code.js";
import { placeListLiteral } from "./arrays.js";
import { expectOwnClass } from "./class-changes.js";
import { initField } from "./constructors.js";
import { allocate, clone, copyToPart, deleting, overwriting } from "./copies.js";
import { initEmbedded } from "./embedded.js";
import { copyingOtherKeys } from "./other-keys.js";
import { lowerEitherWay } from "./expressions.js";
import { declareHere } from "./intrinsics.js";
import { isPlainProperty, propertyValue, realOperands } from "./literals.js";
import { lowerOperands, operandFor } from "./operands.js";
import { building, recordIfOwned, runtime } from "./ownership.js";
import { type Destination, record, type Scope, siteOf } from "./scope.js";
import { objectShape } from "./shapes.js";
import { lowerSpreadSource, spreadLayout } from "./spreads.js";
import { verbatimParts } from "./verbatim.js";

/** Any other literal is left to the caller, to build in the frame and copy. */
export function placeLiteral(scope: Scope, node: Literal, destination: Destination): Expr | undefined {
  const { project } = scope;
  const { ts } = project;
  const { target } = destination;
  if (!isDirect(project, node)) return undefined;
  declareHere(scope, node, target);
  if (ts.isArrayLiteralExpression(node)) return placeListLiteral(scope, node, destination);
  const layout = plannedLayout(project, node);
  if (!layout) return undefined;
  record(scope, node, "placed");
  const fill = (): void => new Filler(scope, node, layout, target, destination).fill();
  if (isOwner(project, layout)) {
    expectOwnClass(scope, destination, layout, node);
    building(scope, node, destination, fill);
  } else fill();
  return target;
}

class Filler {
  readonly #later: (() => void)[] = [];
  readonly #given = new Set<string>();
  readonly #isSeenEarly: boolean;

  constructor(
    readonly scope: Scope,
    readonly node: TS.ObjectLiteralExpression,
    readonly layout: Layout,
    readonly object: Expr,
    readonly made: Pick<Destination, "isNew" | "absent">,
  ) {
    this.#isSeenEarly = isSeenEarly(scope.project, node);
  }

  get #hooks(): TS.ObjectLiteralElementLike[] {
    return this.node.properties.filter(({ name }) => hookKindOfName(name));
  }

  fill(): void {
    const { scope, node, layout, object } = this;
    const { project } = scope;
    const { keys, isOpen } = keysGiven(project, node);
    const init = (field: Field): void => {
      if (this.made.absent?.includes(field.key)) recordIfOwned(scope, object, field, node);
      else if (tellsVariant(project, layout, field)) scope.unit.emit(...deleting(object, field.key, node));
      else initField(scope, { object, field, inPlace: true }, node);
    };
    const leftOut = layout.kind === "open" ? [] : layout.fields.filter(({ key }) => !keys.has(key));
    // What `here()` may read must be there first. So must what a key that is only known at run time may replace.
    const isAllPlain =
      !isOpen && node.properties.every((each) => hookKindOfName(each.name) || isPlainProperty(scope, each));
    const first = leftOut.filter((field) => !isAllPlain || (this.#isSeenEarly && !this.#waits(field)));
    if (layout.kind === "open" && !isAllPlain) this.#keepOnly([]);
    scope.unit.emit(...copyingOtherKeys(scope, object, layout, node));
    first.forEach(init);
    for (const property of propertiesInOrder(project, node)) this.#property(property);
    for (const store of this.#later) store();
    if (layout.kind === "open" && isAllPlain) this.#keepOnly([...this.#given]);
    leftOut.filter((field) => !first.includes(field)).forEach(init);
    const hasHook = hooksOf(project, layout.type).length > 0 || (isOwner(project, layout) && this.#hooks.length > 0);
    if (!layout.classNode && hasHook) this.#installHooks();
  }

  /** Whether a field that is left out has an initialiser that belongs after the literal's own values. */
  #waits(field: Field): boolean {
    const { project } = this.scope;
    const initializer = initializerOf(project, field);
    if (!initializer || isInert(project, initializer)) return false;
    return (
      isOwnedField(project, field) ||
      thisUses(project.ts, initializer).length > 0 ||
      isHereTarget(project, initializer.parent)
    );
  }

  #property(property: TS.ObjectLiteralElementLike): void {
    const { scope, layout, object } = this;
    const { project, unit } = scope;
    if (hookKindOfName(property.name)) return;
    if (project.ts.isAccessor(property) && this.#accessor(property)) return;
    if (!isPlainProperty(scope, property)) return this.#unknownKeys(property);
    if (project.ts.isSpreadAssignment(property)) return this.#spread(property);
    const key = keyOfElement(project, property) ?? "";
    const field = anyFieldOf(layout, key);
    const value = valueOfProperty(project, property);
    if (!field?.embedded || !value || !(this.#isEager(key) || isDirect(project, value)))
      return this.#store(
        key,
        unit.keep(propertyValue(scope, property, key, field?.embedded), keyLabel(key), property),
        property,
      );
    this.#given.add(key);
    initEmbedded(scope, { object, key, layout: field.embedded, inPlace: true }, value);
    recordIfOwned(scope, object, field, property);
  }

  #isEager(key: string): boolean {
    const field = anyFieldOf(this.layout, key);
    return this.#isSeenEarly || (field !== undefined && isOwnedField(this.scope.project, field));
  }

  #write(key: string, value: Expr, node: TS.Node): void {
    const { scope, object } = this;
    const field = anyFieldOf(this.layout, key);
    if (field?.embedded) copyToPart(scope, { object, key, layout: field.embedded }, value, node);
    else scope.unit.emit({ kind: "store", object, key, value, node });
    if (field) recordIfOwned(scope, object, field, node);
  }

  /** Unless `isThere` holds, the field keeps what the literal gave it before, or is left out. */
  #store(key: string, value: Expr, node: TS.Node, isThere: Expr = TRUE): void {
    const { scope, object } = this;
    const { unit } = scope;
    const field = this.#given.has(key) || isThere === TRUE ? undefined : fieldOf(this.layout, key);
    const store = (): void => {
      const writing = unit.block(() => this.#write(key, value, node));
      const leavingOut = unit.block(() => field && initField(scope, { object, field, inPlace: true }, this.node));
      unit.emit(...branch(isThere, writing, leavingOut, node));
    };
    this.#given.add(key);
    if (this.#isEager(key)) store();
    else this.#later.push(store);
  }

  #spread(property: TS.SpreadAssignment): void {
    const { scope, layout } = this;
    const { project, unit } = scope;
    const { source, isThere } = lowerSpreadSource(scope, property);
    const replaced = keysAfter(project, property);
    const fields = (spreadLayout(scope, property)?.fields ?? []).filter(
      ({ key }) => !replaced.includes(key) && (layout.kind === "open" || fieldOf(layout, key)),
    );
    const isZeros = zeroedLayout(project, property.expression) !== undefined;
    if (!isZeros) this.#refuseOwner(property, fields);
    for (const { key } of fields) {
      const embedded = anyFieldOf(layout, key)?.embedded;
      const value = load(source, key, { node: property });
      const isCopiedNow = !embedded || this.#isEager(key);
      const take = (): Expr =>
        isCopiedNow
          ? unit.keep(value, keyLabel(key), property)
          : clone(scope, value, embedded, property, keyLabel(key));
      const sides = [{ lower: take }, { lower: () => UNDEFINED }] as const;
      const isGuarded = embedded && isThere !== TRUE;
      const taken = isGuarded ? lowerEitherWay(scope, property, keyLabel(key), isThere, sides, true) : take();
      this.#store(key, taken, property, isThere);
    }
  }

  /** Spreading an owner would give its resources a second one. */
  #refuseOwner(property: TS.SpreadAssignment, taken?: readonly Field[]): void {
    const { project, unit } = this.scope;
    const type = typeAt(project, property.expression);
    const takesHook = hooksOf(project, type).length > 0 && this.#hooks.length === 0 && !this.layout.classNode;
    const takesField = (taken ?? layoutOf(project, type)?.fields ?? []).some(
      (field) => field.isOwned && anyFieldOf(this.layout, field.key)?.isOwned,
    );
    if (takesHook || takesField) unit.emit(run(runtime(this.scope, "refuseCopy"), property));
  }

  /** A new plain object keeps its accessors. An old one, which may have them, takes the value. False for any other. */
  #accessor(property: TS.AccessorDeclaration): boolean {
    const { scope, node, layout, object } = this;
    const { project, unit } = scope;
    const key = keyOfElement(project, property);
    const field = anyFieldOf(layout, key);
    if (key === undefined || layout.classNode || field?.embedded) return false;
    const pair = node.properties.filter((each) => project.ts.isAccessor(each) && keyOfElement(project, each) === key);
    if (property !== pair[0]) return true;
    const builtIn = (name: string): Expr => member(unit.module.linker.global("Object", siteOf(scope, property)), name);
    const accessors = pair.map((each) => literalElement(scope, each));
    // Placing assigns to the key, which a lone getter would refuse.
    if (this.made.isNew && !pair.some(project.ts.isSetAccessor)) {
      const defining = call(builtIn(".defineProperty"), ["this", quoted(key), "{ value, writable: true }"]);
      accessors.push(text("none", `set ${literalKeyText(key)}(value) { `, defining, "; }"));
    }
    const both = primary("any", "{ ", ...joined(accessors, ", "), " }");
    const value = this.made.isNew ? both : primary("any", "{ ...", both, " }");
    for (const store of this.#later.splice(0)) store();
    const descriptors = call(builtIn(".getOwnPropertyDescriptors"), [value]);
    unit.emit(run(call(builtIn(".defineProperties"), [object, descriptors]), property));
    if (field) recordIfOwned(scope, object, field, property);
    return true;
  }

  /** A computed key, an accessor of a class or a part, or a spread whose keys its type doesn't fix. */
  #unknownKeys(property: TS.ObjectLiteralElementLike): void {
    const { scope, layout, object } = this;
    const { project, unit } = scope;
    const { ts } = project;
    const part = unit.keep(primary("any", "{ ", literalElement(scope, property), " }"), "fields", property);
    if (ts.isSpreadAssignment(property)) this.#refuseOwner(property);
    for (const store of this.#later.splice(0)) store();
    if (layout.kind === "open")
      unit.emit(
        run(
          call(member(unit.module.linker.global("Object", siteOf(scope, property)), ".assign"), [object, part]),
          property,
        ),
      );
    for (const { key } of layout.fields.filter((field) => !isScopedKey(field.key))) {
      const writing = unit.block(() => this.#write(key, unit.keep(load(part, key), key, property), property));
      unit.emit(...branch(text("read", `${quoted(key)} in `, part), writing));
    }
  }

  /** Deletes the keys that an earlier value left. */
  #keepOnly(keys: readonly string[]): void {
    const { scope, object, node } = this;
    const source = allocate(
      scope,
      objectShape(scope.unit, keys),
      keys.map((key) => load(object, key)),
      node,
      "kept",
    );
    scope.unit.emit(overwriting(scope, object, source, this.layout, node));
  }

  #installHooks(): void {
    const { scope, object, node } = this;
    const hooks = this.#hooks.map((property) => literalElement(scope, property));
    scope.unit.emit(run(runtime(scope, "owner", object, primary("none", "{ ", ...joined(hooks, ", "), " }")), node));
  }
}

/** One element of an object literal, as text. */
function literalElement(scope: Scope, property: TS.ObjectLiteralElementLike): Expr {
  const { ts } = scope.project;
  const operands = realOperands(scope, property);
  if (ts.isSpreadAssignment(property)) return operandFor(scope, property).lower();
  return operands.some((each) => scope.interesting.has(each))
    ? lowerOperands(scope, property, operands)
    : text("any", ...verbatimParts(scope, property));
}
