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
  logic,
  member,
  not,
  read,
  rethrowing,
  run,
  stable,
  test,
  TRUE,
  UNDEFINED,
} from "../ir/build.js";
import type { Expr, Part, Variable } from "../ir/nodes.js";
import type { Linker } from "../link/linker.js";
import { callCheck } from "../link/runtime.js";
import { isAsyncConstruction, valueLayout } from "../model/constructions.js";
import { holdsReferences, isList } from "../model/layouts.js";
import { CLEAR, SETTLE, TAKE } from "../model/names.js";
import { hasNewElements, isOwner } from "../model/ownership.js";
import { isInit } from "../model/targets.js";
import { containsOwn, outcomes, unwrap } from "../syntax.js";
import { ownsElements } from "./arrays.js";
import { clearFunction, isBeingDisposed } from "./clearing.js";
import { lower } from "./expressions.js";
import { runInit } from "./later-values.js";
import { expectVacant, runtime } from "./ownership.js";
import { lowerInto } from "./placing.js";
import { type Destination, type Module, type Scope, siteOf } from "./scope.js";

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
  const given = earlyClear ? [earlyClear] : [];
  const taking = isOwner(project, held)
    ? call(takeVacant(unit.module), [pool, ...given])
    : call(member(pool, `.${TAKE}`), given);
  const isTaken = isCertain ? TRUE : unit.keep(member(pool, `.${TAKE}`), "isPool", value);
  const taken: Variable = { hint: "slot", isFixed: true, isObject: isCertain };
  unit.emit(assign(taken, choice(isTaken, taking, pool), value));
  const slot = read(taken, value);
  if (project.options.checks) unit.emit(...branch(isTaken, [run(callCheck(linker, "setAbsence", slot, '"empty"'))]));
  // A pool takes a list that it knows nothing of to own its elements, and a subclass's instance may have a hook.
  const mayBorrow = held && isList(held) && holdsReferences(project, held) && !ownsElements(scope, held.type);
  if (mayBorrow) unit.emit(...branch(isTaken, [run(runtime(scope, "vacant", slot))]));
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
    unit.emit(assign(placed, runInit(scope, unwrap(project.ts, value), init, { target: slot, layout }), value));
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
  if (mayBorrow && !isPromised && hasNewElements(project, unwrap(project.ts, value)))
    unit.emit(...branch(logic("&&", isTaken, test("truthy", read(placed))), [run(runtime(scope, "commit", slot))]));
  return unit.keep(read(placed), "placed", value);
}

function takeVacant({ linker, print }: Module): Expr {
  return linker.helper(
    "takeVacant",
    "placing$takeVacant",
    (name) => `function ${name}(pool, clear) {
  let busy;
  try {
    for (;;) {
      const slot = pool.${TAKE}(clear);
      if (!(${print(isBeingDisposed(linker, stable("slot")))})) return slot;
      (busy ??= []).push(slot);
    }
  } finally {
    while (busy?.length) pool.${SETTLE}(busy.pop());
  }
}`,
  );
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
