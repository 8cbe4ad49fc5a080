// A value that is built in its target overwrites the old one as it goes, and an input may be that one or a part of it.
// If the input is only read, a copy can stand in for it.
//
//   if (a === slot.a || a === slot.b) { const old = Point.newUninit(); old.x = a.x; a = old; }
import type { ts as TS } from "ts-morph";
import { branch, call, FALSE, load, logic, member, run, stable, text } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { isLiteral, returnedBy } from "../model/constructions.js";
import { isDirect, slotValues } from "../model/direct.js";
import { accessText } from "../model/keys.js";
import { isPrimitive, type Layout } from "../model/layouts.js";
import { canMake } from "../model/managed.js";
import type { MarkedFunction } from "../model/marks.js";
import { INIT } from "../model/names.js";
import { owns } from "../model/ownership.js";
import { typeAt } from "../model/symbols.js";
import { type Holder, isOnlyRead } from "../model/usage.js";
import type { Project } from "../project.js";
import { isAsync, thisUses, valueParameters } from "../syntax.js";
import { canName, copyFields, siteFor } from "./copies.js";
import { attempt } from "./inline.js";
import type { Scope } from "./scope.js";
import { uninit } from "./shapes.js";

interface Target {
  readonly object: Expr;
  readonly layout: Layout;
}

/** `names` are those of the generated function's own parameters, which stand for the declared ones. */
export function detachArguments(
  scope: Scope,
  target: Target,
  parameters: readonly TS.ParameterDeclaration[],
  names: readonly string[],
): void {
  for (const [index, parameter] of parameters.entries()) {
    const name = names[index];
    if (!name || parameter.dotDotDotToken || !scope.project.ts.isIdentifier(parameter.name)) continue;
    const input = { value: stable(name), holder: parameter, type: typeAt(scope.project, parameter) };
    whenOverlapping(scope, target, input, (copy) => scope.unit.emit(run(text("any", `${name} = `, copy))));
  }
}

/** The same for a marked function, which starts again if the input is its receiver. */
export function detachInputs(scope: Scope, target: Target, { node, form, name }: MarkedFunction): void {
  const { project, unit } = scope;
  const { ts } = project;
  if (isAsync(ts, node) || !writesEarly(project, node)) return;
  const parameters = valueParameters(ts, node);
  const names = parameters.map((each) => (each.dotDotDotToken ? "..." : "") + each.name.getText());
  detachArguments(scope, target, parameters, names);
  const [self] = form === "method" ? thisUses(ts, node) : [];
  // A default that gave `undefined` would run twice.
  if (!self || !parameters.every((each) => ts.isIdentifier(each.name) && !each.initializer)) return;
  const half = name.startsWith("#") ? `.${name}${INIT}` : accessText(name + INIT);
  whenOverlapping(scope, target, { value: stable("this"), holder: node, type: typeAt(project, self) }, (copy) =>
    unit.emit({ kind: "exit", keyword: "return", value: call(member(copy, half), [target.object, ...names]), node }),
  );
}

/** A returned call or `new` looks after its own inputs. */
function writesEarly(project: Project, fn: MarkedFunction["node"]): boolean {
  const isFilledDirectly = (value: TS.Expression): boolean => isLiteral(project, value) && isDirect(project, value);
  return slotValues(project, fn).length > 0 || returnedBy(project, fn).values.some(isFilledDirectly);
}

interface Input {
  readonly value: Expr;
  readonly holder: Holder;
  readonly type: TS.Type;
}

function whenOverlapping(
  scope: Scope,
  target: Target,
  { value, holder, type }: Input,
  use: (copy: Expr) => void,
): void {
  const { project, unit, owner } = scope;
  const { checker } = project;
  // An owner's target is empty.
  if (owns(project, target.layout) || isPrimitive(project, type) || !isOnlyRead(project, holder)) return;
  const accepted = checker.getBaseConstraintOfType(type) ?? type;
  const mayBe = ({ type: own, classNode }: Layout): boolean =>
    checker.isTypeAssignableTo(own, accepted) || classNode?.typeParameters !== undefined;
  const places = placesIn(scope, target).filter(({ layout }) => mayBe(layout) && isCopyable(project, layout));
  for (const layout of new Set(places.map((place) => place.layout))) {
    const tests = places
      .filter((place) => place.layout === layout)
      .map(({ object }) => text("none", value, " === ", object));
    attempt(scope, () => {
      const copying = unit.block(() => {
        const copy = unit.keep(uninit(siteFor(scope, owner), layout), "old", owner);
        copyFields(scope, copy, value, layout, owner);
        use(copy);
      });
      unit.emit(
        ...branch(
          tests.reduce<Expr>((left, right) => logic("||", left, right), FALSE),
          copying,
        ),
      );
    });
  }
}

/** The target and its embedded parts. */
function placesIn(scope: Scope, target: Target): Target[] {
  const parts = target.layout.fields.flatMap((field) =>
    field.embedded && canName(scope, field, scope.owner)
      ? placesIn(scope, { object: load(target.object, field.key), layout: field.embedded })
      : [],
  );
  return [target, ...parts];
}

function isCopyable(project: Project, layout: Layout): boolean {
  const isFixed = layout.kind !== "open" && layout.kind !== "box" && !layout.variants && canMake(project, layout);
  return isFixed && layout.fields.every(({ embedded }) => !embedded || isCopyable(project, embedded));
}
