// Lowers `array(n, element)` to a loop, and the list literals that are built in place.
//
//   for (let index = 0; index < n; index++) list[index] = LinkInit(parts[index] ??= LinkUninit(), index);
import type { ts as TS } from "ts-morph";
import {
  branch,
  call,
  constant,
  cutTo,
  FALSE,
  logic,
  not,
  operand,
  primary,
  read,
  run,
  statement,
  text,
  UNDEFINED,
} from "../ir/build.js";
import type { Expr, Label, Stmt } from "../ir/nodes.js";
import { endsAbruptly } from "../ir/traverse.js";
import { cutHelper, disposesHelper, partsHelper, spareKeptHelper } from "../link/helpers.js";
import { functionNamed } from "../model/callees.js";
import { constantOf } from "../model/constants.js";
import { elementArrow } from "../model/constructions.js";
import { elementType, isUntyped, type Layout, layoutOf, membersOf, nameOf } from "../model/layouts.js";
import { plannedLayout } from "../model/literals.js";
import { markedFunction } from "../model/marks.js";
import { INIT } from "../model/names.js";
import { initLayout } from "../model/mixed-results.js";
import { fieldReplaced, isOwner, isOwningList, owns } from "../model/ownership.js";
import { isReassigned, typeAt } from "../model/symbols.js";
import { type Access, contains, declaresVariable, isAsync, unwrap } from "../syntax.js";
import { quoted } from "../text/code.js";
import { canUninit, copiedLayout, elementsGiven, partLayout, widerElement } from "./array-parts.js";
import { copy, siteFor } from "./copies.js";
import { lower } from "./expressions.js";
import { lowerBody } from "./functions.js";
import { halfOf } from "./halves.js";
import { fillWithin } from "./later-values.js";
import { building, listOwns, runtime } from "./ownership.js";
import { invoke } from "./plain-calls.js";
import { createScope, type Destination, record, type Scope, siteOf } from "./scope.js";
import { classReference, uninit } from "./shapes.js";

/** The runtime's number for that state. */
const LIVE = 1;

/** Whether the elements have something to dispose. Those of a type parameter may have. */
export function ownsElements({ project }: Scope, type: TS.Type): boolean | "maybe" {
  const isUnknown = (member: TS.Type): boolean => isUntyped(project, member) || member.isTypeParameter();
  return owns(project, layoutOf(project, type)) || (membersOf(elementType(project, type)).some(isUnknown) && "maybe");
}

export function lowerArray(scope: Scope, node: TS.CallExpression, hint: string): Expr {
  const list = scope.unit.keep(primary("none", "[]"), hint, node);
  return placeArray(scope, node, { target: list, layout: undefined });
}

/** `built` counts the elements so far, and is the list's length at the end or after a throw. */
function fillList(
  scope: Scope,
  node: TS.Node,
  destination: Destination,
  isOwning: boolean | "maybe",
  fill: (built: Expr) => void,
  beforeRollback: readonly Stmt[] = [],
): Expr {
  const { unit } = scope;
  const { target } = destination;
  const built = read({ hint: "index", isPinned: true });
  const cut = cutTo(cutHelper(unit.module.linker), target, built);
  const build = (): void => (fill(built), unit.emit(cut));
  unit.emit(statement("none", "let ", built, " = 0;"));
  if (!isOwning) build();
  else {
    // A list that was never a slot is taken for one now. So is a live one that turns out to have nothing to leak.
    const isIdle =
      isOwning === "maybe"
        ? logic(
            "&&",
            text("read", listOwns(scope, target), ` === ${LIVE}`),
            not(call(disposesHelper(unit.module.linker), [target])),
          )
        : FALSE;
    unit.emit(...branch(logic("||", not(listOwns(scope, target)), isIdle), [run(runtime(scope, "vacant", target))]));
    building(scope, node, destination, build, [cut, ...beforeRollback]);
  }
  return target;
}

const setElement = (list: Expr, index: Expr, value: Expr, node: TS.Node): Stmt =>
  run(text("any", operand(list), "[", index, "] = ", value), node);

export function placeListLiteral(scope: Scope, node: TS.ArrayLiteralExpression, destination: Destination): Expr {
  const { project, unit } = scope;
  record(scope, node, "placed");
  const { target } = destination;
  const isOwning = isOwningList(project, node);
  const fill = (index: Expr): void => {
    for (const element of node.elements) {
      if (project.ts.isSpreadElement(element)) {
        const item = read({ hint: "item", isPinned: true });
        const items = lower(scope, element.expression);
        unit.emit(
          statement("any", "for (const ", item, " of ", items, ") ", operand(target), "[", index, "++] = ", item, ";"),
        );
        continue;
      }
      const value = project.ts.isOmittedExpression(element) ? UNDEFINED : lower(scope, element);
      unit.emit(setElement(target, index, value, element));
      unit.emit(run(text("any", index, "++")));
    }
  };
  // If the list is never finished, the field still owns what it had.
  const field = isOwning ? fieldReplaced(project, node) : undefined;
  const sparing = unit.block(() => {
    if (field) unit.emit(run(call(spareKeptHelper(unit.module.linker), [target, lower(scope, field)])));
  });
  return fillList(scope, node, destination, isOwning, fill, sparing);
}

export function placeArray(scope: Scope, node: TS.CallExpression, destination: Destination): Expr {
  const { project, unit } = scope;
  const { linker } = unit.module;
  const arrow = elementArrow(project, node);
  // The arrow's body is written out beside these, and may declare their names again.
  const isHidden = arrow !== undefined && hidesNames(scope, arrow);
  const outside = (value: Expr, hint: string): Expr => unit.keep(isHidden ? primary("none", value) : value, hint, node);
  const target = outside(destination.target, "list");
  const [lengthNode, elements] = node.arguments as readonly TS.Expression[] as [TS.Expression, TS.Expression];
  if (destination.layout) record(scope, node, "placed");
  const length = outside(lower(scope, lengthNode), "length");
  const widen = (own: Layout): Layout | undefined => widerElement(project, node, own, destination.layout);
  const callback = arrow ? undefined : lowerCallback(scope, elements, widen);
  const fixed = constantOf(project, lengthNode);
  if (typeof fixed !== "number" || fixed >>> 0 !== fixed) {
    const error = primary("any", "new ", linker.global("RangeError", siteOf(scope, node)), '("Invalid array length")');
    unit.emit(
      ...branch(text("none", operand(length), " >>> 0 !== ", operand(length)), [
        { kind: "exit", keyword: "throw", value: error, node },
      ]),
    );
  }

  const layout = arrow ? partLayout(project, node, arrow) : callback?.layout;
  const wider = layout && widen(layout);
  const parts =
    layout &&
    unit.keep(
      call(partsHelper(linker), [target, kindOf(scope, node, layout, wider), ...copier(scope, node, layout, wider)]),
      "parts",
      node,
    );
  const buildsOwner = (value: TS.Expression): boolean => isOwner(project, plannedLayout(project, value));
  const given = arrow ? elementsGiven(project, arrow) : [];
  const isOwning = owns(project, layout) || given.some(buildsOwner) || ownsElements(scope, typeAt(project, node));
  return fillList(scope, node, destination, isOwning, (index) => {
    const part = (inner: Scope): Expr =>
      unit.keep(
        primary("any", "(", parts ?? "", "[", index, "] ??= ", uninit(siteFor(inner, node), layout as Layout), ")"),
        "part",
        node,
      );
    const body = unit.block(() => {
      if (callback)
        return unit.emit(setElement(target, index, callback.invoke(layout ? [part(scope), index] : [index]), elements));
      lowerElement(scope, arrow as TS.ArrowFunction, index, (inner, value) => {
        const isPart = value && layout;
        const result = isPart
          ? fillWithin(inner, value, { target: part(inner), layout }, wider)
          : value
            ? lower(inner, value)
            : UNDEFINED;
        unit.emit(setElement(target, index, result, value ?? node));
      });
    });
    const header = text("any", "for (; ", index, " < ", operand(length), "; ", index, "++)");
    unit.emit({ kind: "loop", label: { hint: "elements" }, header, isEndless: false, body, node });
  });
}

function hidesNames({ project: { ts }, unit }: Scope, arrow: TS.ArrowFunction): boolean {
  return contains(
    arrow,
    (node) => declaresVariable(ts, node) && unit.module.linker.resolve(node.text, arrow.parent) !== undefined,
  );
}

/** Elements that may have been changed by a wider type are no use to code that knows only their own. */
function kindOf(scope: Scope, node: TS.Node, layout: Layout, wider: Layout | undefined): Expr {
  const named = layout.classNode && !wider ? classReference(siteFor(scope, node), layout.classNode) : undefined;
  const names = [layout, wider].flatMap((each) => (each ? nameOf(scope.project, each) : []));
  return named ?? constant(quoted([...names, ...layout.fields.map(({ key }) => key)].join()));
}

/** The function with which a copy of the list gets elements of its own. Owners are never copied. */
function copier(scope: Scope, node: TS.Node, layout: Layout, wider: Layout | undefined): Expr[] {
  if (isOwner(scope.project, layout)) return [];
  const code = scope.unit.module.printFunction(
    node,
    ["source", "target"],
    (inner, [source = UNDEFINED, target = UNDEFINED]) => {
      inner.unit.emit(run(text("any", target, " ??= ", uninit(siteFor(inner, node), layout))));
      copy(inner, target, source, wider ? copiedLayout(inner.project, layout, wider) : layout, node);
      inner.unit.emit({ kind: "exit", keyword: "return", value: target });
    },
  );
  return [text("none", code)];
}

/** A marked function that is named is called by its init half, unless that would leave some of an element as it was. */
function lowerCallback(
  scope: Scope,
  node: TS.Expression,
  widen: (own: Layout) => Layout | undefined,
): { layout?: Layout; invoke: (args: Expr[]) => Expr } {
  const { project, unit } = scope;
  const name = unwrap(project.ts, node);
  const fn = functionNamed(project, name);
  const marked = fn && markedFunction(project, fn);
  const isFree = marked && marked.form !== "method" && !isAsync(project.ts, marked.node) && !scope.evaluated?.has(name);
  const own = isFree ? initLayout(project, marked.node) : undefined;
  const layout = !own || own.usual || widen(own) ? undefined : own;
  const receiver = (): Expr => unit.keep(lower(scope, (name as Access).expression), "owner", name);
  const half = layout && canUninit(project, layout, node) ? halfOf(scope, name, INIT, receiver) : undefined;
  const callee = half ?? operand(unit.keep(lower(scope, node), "element", node));
  return { layout: half && layout, invoke: (args) => invoke(node, callee, args) };
}

/** Writes the arrow's body out as a block of the function round it, with its own names. */
function lowerElement(
  outer: Scope,
  arrow: TS.ArrowFunction,
  index: Expr,
  deliver: (scope: Scope, value: TS.Expression | undefined) => void,
): void {
  const { project, unit } = outer;
  const scope = createScope(unit, arrow);
  const label: Label = { hint: "element" };
  outer.children.push(scope);
  outer.outcomes.set(arrow, "inlined");
  scope.onReturn = (value) => {
    deliver(scope, value);
    unit.emit({ kind: "jump", keyword: "break", label });
  };
  const body = unit.block(() => {
    const name = arrow.parameters[0]?.name;
    if (name)
      unit.emit(
        statement(
          "none",
          isReassigned(project, name as TS.Identifier) ? "let " : "const ",
          `${name.getText()} = `,
          index,
          ";",
        ),
      );
    lowerBody(scope, arrow);
  });
  const last = body.at(-1);
  if (last?.kind === "jump") body.pop();
  else if (!endsAbruptly(body)) body.push(...unit.block(() => deliver(scope, undefined)));
  unit.emit({ kind: "block", label, isScope: true, body });
}
