// A value that is built in its target overwrites the old one as it goes, and an input may be that one or a part of it.
// If the call only reads its inputs, a copy can stand in for it.
//
//   if (a === slot.a || a === slot.b) a = placing$twin(a);
import type { ts as TS } from "ts-morph";
import { branch, call, FALSE, load, logic, member, run, stable, text } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { twinHelper } from "../link/helpers.js";
import { classConstructed } from "../model/callees.js";
import { classInfo, lineage } from "../model/classes.js";
import { isLiteral, returnedBy } from "../model/constructions.js";
import { isDirect, slotValues } from "../model/direct.js";
import { accessText } from "../model/keys.js";
import { isList, isPrimitive, type Layout } from "../model/layouts.js";
import type { MarkedFunction } from "../model/marks.js";
import { INIT } from "../model/names.js";
import { owns } from "../model/ownership.js";
import { onlyLinksResult } from "../model/harmless-reads.js";
import { referencesTo, typeAt } from "../model/symbols.js";
import { type Holder, isOnlyRead, usesOf } from "../model/usage.js";
import type { Project } from "../project.js";
import {
  containsOwn,
  type FunctionNode,
  hasPrivateNames,
  isAssignment,
  isAsync,
  isUpdate,
  thisUses,
  valueParameters,
} from "../syntax.js";
import { canName, copyFields, siteFor } from "./copies.js";
import { ownEffect } from "./effects.js";
import type { Scope } from "./scope.js";
import { uninit } from "./shapes.js";

export interface Place {
  readonly object: Expr;
  readonly layout: Layout;
}

/** `names` are those of the init half's own parameters, which stand for the ones that `fn` declares. */
export function detachArguments(scope: Scope, target: Place, fn: FunctionNode, names: readonly string[]): void {
  if (canDetach(scope, target, fn)) detachEach(scope, target, fn, names, () => true);
}

function detachEach(
  scope: Scope,
  target: Place,
  fn: FunctionNode,
  names: readonly string[],
  accepts: (parameter: TS.ParameterDeclaration, name: TS.Identifier) => boolean,
): void {
  const { project, unit } = scope;
  for (const [index, parameter] of valueParameters(project.ts, fn).entries()) {
    const name = names[index];
    if (!name || !project.ts.isIdentifier(parameter.name) || !accepts(parameter, parameter.name)) continue;
    whenOverlapping(scope, target, stable(name), parameter, (copy) => unit.emit(run(text("any", `${name} = `, copy))));
  }
}

/** The same for a marked function, which starts again if the input is its receiver. */
export function detachInputs(scope: Scope, target: Place, { node, form, name }: MarkedFunction): void {
  const { project, unit } = scope;
  const { ts } = project;
  if (isAsync(ts, node) || owns(project, target.layout) || !writesAtOnce(project, node)) return;
  const selves = form === "method" ? thisUses(ts, node) : [];
  const [self] = selves;
  const onlyReads = (!self || isOnlyRead(project, node)) && canDetach(scope, target, node);
  const parameters = valueParameters(ts, node);
  const names = parameters.map((each) => each.name.getText());
  // A copy would miss a write to the target through another input.
  const mayWrite = (input: Holder, typed: TS.Node): boolean =>
    usesOf(project, input).has("writes") && placesFitting(scope, target, typed).length > 0;
  const isWritten = (!!self && mayWrite(node, self)) || parameters.some((each) => mayWrite(each, each));
  const needsCopy = (input: Holder, mentions: readonly TS.Node[]): boolean =>
    onlyReads || (!isWritten && isReadTooLate(project, node, input, mentions));
  detachEach(scope, target, node, names, (parameter, own) => needsCopy(parameter, referencesTo(project, own)));
  // A default that gave `undefined` would run twice.
  const canRepeat = parameters.every((each) => ts.isIdentifier(each.name) && !each.initializer && !each.dotDotDotToken);
  if (!self || !canRepeat || !needsCopy(node, selves)) return;
  whenOverlapping(scope, target, stable("this"), self, (copy) => {
    const again = call(member(copy, accessText(name + INIT)), [target.object, ...names]);
    unit.emit({ kind: "exit", keyword: "return", value: again, node });
  });
}

/**
 * Whether an input's fields are read once the returned local has replaced them. A copy is then the better guess, whatever
 * else the function goes on to do.
 */
function isReadTooLate(project: Project, fn: FunctionNode, input: Holder, mentions: readonly TS.Node[]): boolean {
  const built = Math.max(...slotValues(project, fn).map(({ end }) => end));
  return built > 0 && !usesOf(project, input).has("escapes") && mentions.some(({ pos }) => pos >= built);
}

/** An owner's target is empty. A copy would miss what the call changes in the target, through any of its inputs. */
function canDetach(scope: Scope, target: Place, fn: FunctionNode): boolean {
  const { project } = scope;
  const isHarmless = (parameter: TS.ParameterDeclaration): boolean => {
    if (isPrimitive(project, typeAt(project, parameter)) || isOnlyRead(project, parameter)) return true;
    if (!onlyLinksResult(project, fn)) return false;
    const uses = usesOf(project, parameter);
    return !(uses.has("escapes") || uses.has("writes")) || placesFitting(scope, target, parameter).length === 0;
  };
  return !owns(project, target.layout) && valueParameters(project.ts, fn).every(isHarmless);
}

/**
 * Whether a function starts on its slot before its end, and changes nothing until then.
 * A returned call or `new` looks after its own inputs.
 */
function writesAtOnce(project: Project, fn: FunctionNode): boolean {
  const isFilledDirectly = (value: TS.Expression): boolean => isLiteral(project, value) && isDirect(project, value);
  const early = [...slotValues(project, fn), ...returnedBy(project, fn).values.filter(isFilledDirectly)];
  const last = Math.max(...early.map(({ end }) => end));
  const mayChange = (node: TS.Node): boolean =>
    node.end <= last && !classConstructed(project, node) && changesObjects(project, node);
  return early.length > 0 && !containsOwn(project.ts, fn, mayChange);
}

/** No `valueOf` is expected to, and neither does a write to a variable. */
function changesObjects(project: Project, node: TS.Node): boolean {
  const { ts } = project;
  if (isAssignment(ts, node)) return !ts.isIdentifier(node.left);
  if (isUpdate(ts, node)) return !ts.isIdentifier(node.operand);
  return !ts.isBinaryExpression(node) && !ts.isPrefixUnaryExpression(node) && ownEffect(project, node) === "any";
}

/** The target and those of its parts that an input may be, by its type. */
function placesFitting(scope: Scope, target: Place, typed: TS.Node): Place[] {
  const { project } = scope;
  const { checker } = project;
  const type = typeAt(project, typed);
  const accepted = checker.getBaseConstraintOfType(type) ?? type;
  const mayBe = ({ layout }: Place): boolean =>
    checker.isTypeAssignableTo(layout.type, accepted) || layout.classNode?.typeParameters !== undefined;
  return isPrimitive(project, type) ? [] : placesIn(scope, target).filter(mayBe);
}

function whenOverlapping(scope: Scope, target: Place, input: Expr, typed: TS.Node, use: (copy: Expr) => void): void {
  const { project, unit } = scope;
  const places = placesFitting(scope, target, typed).filter(({ layout }) => isCopyable(project, layout));
  for (const layout of new Set(places.map((place) => place.layout))) {
    const overlaps = isOneOf(
      input,
      places.filter((place) => place.layout === layout),
    );
    const copying = unit.block(() => use(twinOf(scope, { object: input, layout })));
    unit.emit(...branch(overlaps, copying));
  }
}

export const isOneOf = (value: Expr, places: readonly Place[]): Expr =>
  places.reduce<Expr>((others, { object }) => logic("||", others, text("none", value, " === ", object)), FALSE);

const partsOf = (scope: Scope, { object, layout }: Place): (Place & { readonly key: string })[] =>
  layout.fields.flatMap((field) => {
    const { key, embedded } = field;
    return embedded && canName(scope, field, scope.owner) ? [{ key, object: load(object, key), layout: embedded }] : [];
  });

const placesIn = (scope: Scope, place: Place): Place[] => [
  place,
  ...partsOf(scope, place).flatMap((part) => placesIn(scope, part)),
];

/** Unlike a copy by the layout, it has just the keys and the class of its original. */
function twinOf(scope: Scope, place: Place): Expr {
  const { unit, owner } = scope;
  const { object, layout } = place;
  if (isList(layout)) {
    const list = unit.keep(uninit(siteFor(scope, owner), layout), "old");
    copyFields(scope, list, unit.keep(object, "list"), layout, owner);
    return list;
  }
  const twin = unit.keep(call(twinHelper(unit.module.linker), [object]), "old");
  for (const part of partsOf(scope, place))
    unit.emit({ kind: "store", object: twin, key: part.key, value: twinOf(scope, part) });
  return twin;
}

/** A twin has no `#private` members, and none of what an object of unknown kind may keep elsewhere. */
function isCopyable(project: Project, { kind, classNode, fields, variants }: Layout): boolean {
  const classes = classNode ? lineage(classInfo(project, classNode)) : [];
  const isUnknown = kind === "open" && (classNode !== undefined || fields.length === 0);
  if (kind === "box" || variants || isUnknown) return false;
  if (classes.some(({ node, extended, base }) => hasPrivateNames(project.ts, node) || (extended && !base)))
    return false;
  return fields.every(({ embedded }) => !embedded || isCopyable(project, embedded));
}
