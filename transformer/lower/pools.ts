// Lowers `place` where the target is a pool.
//
//   const slot = pool.placing$take(clearBullet);
//   try { … } catch (error) { pool.placing$settle(slot, void 0); throw error; }
//   pool.placing$settle(slot, true);
import type { ts as TS } from "ts-morph";
import {
  assign,
  branch,
  call,
  choice,
  constant,
  load,
  member,
  not,
  primary,
  read,
  run,
  statement,
  test,
  TRUE,
  UNDEFINED,
  ZERO,
} from "../ir/build.js";
import type { Expr, Part, Stmt, Variable } from "../ir/nodes.js";
import type { Linker } from "../link/linker.js";
import { callCheck } from "../link/runtime.js";
import { isAsyncConstruction, valueLayout } from "../model/constructions.js";
import { type Field, holdsReferences, isPrimitive, isSealed, type Layout, placeholderOf } from "../model/layouts.js";
import { fixedElement } from "../model/literals.js";
import { CLEAR, FILL, OPEN, PARTS, SETTLE, TAKE } from "../model/names.js";
import { isInit } from "../model/targets.js";
import { fact } from "../project.js";
import { containsOwn, outcomes, unwrap } from "../syntax.js";
import { lower } from "./expressions.js";
import { completed } from "./leftovers.js";
import { expectVacant } from "./ownership.js";
import { lowerInto } from "./placing.js";
import { type Destination, type Module, type Scope, siteOf } from "./scope.js";
import { layoutHint } from "./shapes.js";

export function placeInPool(
  scope: Scope,
  value: TS.Expression,
  { target: pool, layout }: Destination,
  isCertain: boolean,
): Expr {
  const { project, unit } = scope;
  const { linker } = unit.module;
  const isOpen = layout?.kind === "open" || !layout;
  const held = isOpen ? (valueLayout(project, unwrap(project.ts, value)) ?? layout) : layout;
  const isDeferred = isInit(project, value) === true;
  const deferredClear: Variable = { hint: "clear" };
  const clear = isDeferred ? read(deferredClear) : clearFunction(unit.module, held, siteOf(scope, value));
  // The pool only heeds an early one now and then, which is enough if every value has the same.
  const [earlyClear, lateClear] = isOpen || isDeferred ? [undefined, clear] : [clear, undefined];
  const taking = call(member(pool, `.${TAKE}`), earlyClear ? [earlyClear] : []);
  const isTaken = isCertain ? TRUE : unit.keep(member(pool, `.${TAKE}`), "isPool", value);
  const taken: Variable = { hint: "slot", isFixed: true, isObject: isCertain };
  unit.emit(assign(taken, choice(isTaken, taking, pool), value));
  const slot = read(taken, value);
  if (project.options.checks) unit.emit(...branch(isTaken, [run(callCheck(linker, "setAbsence", slot, '"empty"'))]));
  if (!isCertain)
    unit.emit(
      ...branch(
        not(isTaken),
        unit.block(() => expectVacant(scope, slot, held, false, value)),
      ),
    );

  const placed: Variable = { hint: "placed" };
  const settle = (result: Part): Expr =>
    call(member(pool, `.${SETTLE}`), [slot, result, ...(lateClear ? [lateClear] : [])]);
  const body = unit.block(() => {
    if (!isDeferred) return unit.emit(assign(placed, lowerInto(scope, value, { target: slot, layout }), value));
    const init = unit.keep(lower(scope, value), "init", value);
    unit.emit(assign(deferredClear, member(init, `.${CLEAR}`)));
    const filled = call(member(init, `.${FILL}`), [slot]);
    unit.emit(assign(placed, completed(scope, unwrap(project.ts, value), filled, layout), value));
  });
  const isPromised = outcomes(project.ts, value).some((node) => isAsyncConstruction(project, node));
  const later = (): Expr => call(settleLater(linker), [pool, slot, read(placed), lateClear ?? UNDEFINED]);
  const settling = isPromised ? assign(placed, later(), value) : run(settle(test("truthy", read(placed))), value);
  if (isDeferred) unit.emit(assign(deferredClear, UNDEFINED));
  // V8 makes slower code of a `finally`, but nothing else runs when a generator is closed.
  if (containsOwn(project.ts, value, project.ts.isYieldExpression)) {
    unit.emit(assign(placed, UNDEFINED), { kind: "try", body, finalizer: branch(isTaken, [settling]), node: value });
  } else {
    unit.emit(
      rethrowing(body, branch(isTaken, [run(settle(UNDEFINED), value)]), value),
      ...branch(isTaken, [settling]),
    );
  }
  return unit.keep(read(placed), "placed", value);
}

function rethrowing(body: readonly Stmt[], cleanUp: readonly Stmt[], node: TS.Node): Stmt {
  const error = read({ hint: "error", isPinned: true });
  const handler: Stmt[] = [...cleanUp, { kind: "exit", keyword: "throw", value: error, node }];
  return { kind: "try", body, binding: error, handler, node };
}

function settleLater(linker: Linker): Expr {
  return linker.helper(
    "settleLater",
    "placing$settleLater",
    (name) => `function ${name}(pool, slot, result, clear) {
  const settle = (placed) => (pool.${SETTLE}(slot, placed, clear), placed);
  if (!result || result === slot) return settle(result);
  return result.then(settle, (error) => {
    settle();
    throw error;
  });
}`,
  );
}

/** The function that drops the references of a released value, if it has any. */
export function clearFunction(
  module: Module,
  layout: Layout | undefined,
  node: TS.Node,
  isPart = false,
): Expr | undefined {
  const { project, linker } = module;
  const isChecked = project.options.checks && !isPart;
  if (layout && !holdsReferences(project, layout) && !isChecked) return undefined;
  const key = clearKeys(project, layout)[Number(isChecked)];
  return linker.helper(key, `clear${layout ? layoutHint(layout) : "Value"}`, (name) =>
    module.printFunction(
      node,
      ["value"],
      (scope, [value = UNDEFINED]) => {
        if (isChecked) scope.unit.emit(run(callCheck(linker, "setClearing", "true")));
        clearReferences(scope, value, layout);
        if (isChecked)
          scope.unit.emit(
            run(callCheck(linker, "setClearing", "false")),
            run(callCheck(linker, "setAbsence", value, '"released"')),
          );
      },
      name,
    ),
  );
}

const clearKeys = fact<Layout | undefined, [plain: object, checked: object]>(() => [{}, {}]);

/** `fields` are given inside a class, which can name its `#private` ones. */
export function clearReferences(
  scope: Scope,
  object: Expr,
  layout: Layout | undefined,
  fields?: readonly Field[],
): void {
  const { project, unit } = scope;
  if (layout && !holdsReferences(project, layout)) return;
  const each = read({ hint: layout?.kind === "array" ? "part" : "key", isPinned: true });
  if (!layout || layout.kind === "open") {
    const field = primary("read", object, "[", each, "]");
    const isObject = ["typeof ", field, ' === "object" || typeof ', field, ' === "function"'];
    return unit.emit(
      statement("any", "for (const ", each, " in ", object, ") if (", ...isObject, ") ", field, " = void 0;"),
    );
  }
  if (layout.kind === "box" || layout.kind === "array") {
    const inner = layout.inner ?? fixedElement(project, layout);
    const clear = inner && clearFunction(unit.module, inner, unit.node, true);
    const parts = layout.kind === "box" ? ["[", object, `.${OPEN}()]`] : [object, `.${PARTS} ?? []`];
    if (clear)
      unit.emit(
        statement("any", "for (const ", each, " of ", ...parts, ") if (", each, ") ", call(clear, [each]), ";"),
      );
    if (layout.kind === "array") unit.emit({ kind: "store", object, key: "length", value: ZERO });
    return;
  }
  if (!fields && isSealed(layout)) return unit.emit(run(call(member(object, `.${CLEAR}?.`), [])));
  for (const field of fields ?? layout.fields) {
    const { key, embedded, type } = field;
    if (embedded) clearReferences(scope, load(object, key), embedded);
    else if (!isPrimitive(project, type))
      unit.emit({ kind: "store", object, key, value: constant(placeholderOf(project, field)) });
  }
}
