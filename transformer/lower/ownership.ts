// The statements that keep track of an object which owns resources.
//
//   begin(slot);
//   try { slot.file = open(); own(slot, "file"); …; commit(slot); } catch (error) { throw rollback(slot, error); }
import type { ts as TS } from "ts-morph";
import {
  branch,
  call,
  load,
  logic,
  member,
  not,
  operand,
  read,
  run,
  test,
  text,
  TRUE,
  UNDEFINED,
} from "../ir/build.js";
import type { Expr, Part, Stmt } from "../ir/nodes.js";
import { callCheck, callRuntime } from "../link/runtime.js";
import { isScopedKey } from "../model/keys.js";
import { type Field, holdsReferences, isList, type Layout, nameOf } from "../model/layouts.js";
import { OPEN } from "../model/names.js";
import { isOwnedField, isOwner, ownedKey, owns } from "../model/ownership.js";
import { containsOwn, isAsync, isFunction } from "../syntax.js";
import { quoted } from "../text/code.js";
import { type Destination, mayBeInFrame, type Scope } from "./scope.js";

export const runtime = (scope: Scope, name: Parameters<typeof callRuntime>[1], ...args: Part[]): Expr =>
  callRuntime(scope.unit.module.linker, name, ...args);

/** Whether the code that is lowered for a node may wait. */
export function canAwait(scope: Scope, node: TS.Node): boolean {
  const { ts } = scope.project;
  return (isFunction(ts, scope.owner) && isAsync(ts, scope.owner)) || containsOwn(ts, node, ts.isAwaitExpression);
}

/** Rolls `target` back if the body throws. `first` runs before that. */
export function guarded(
  scope: Scope,
  node: TS.Node,
  target: Expr,
  body: readonly Stmt[],
  first: readonly Stmt[] = [],
): Stmt {
  const error = read({ hint: "error", isPinned: true });
  const value = canAwait(scope, node)
    ? text("any", "await ", runtime(scope, "rollback", target, error, "true"))
    : runtime(scope, "rollback", target, error);
  return {
    kind: "try",
    body,
    binding: error,
    handler: [...first, { kind: "exit", keyword: "throw", value, node }],
    node,
  };
}

export function building(
  scope: Scope,
  node: TS.Node,
  { target, handOver }: Destination,
  build: () => void,
  first?: readonly Stmt[],
): void {
  const { unit } = scope;
  unit.emit(...(handOver ? [handOver] : []), run(runtime(scope, "begin", target), node));
  unit.emit(guarded(scope, node, target, unit.block(build), first), run(runtime(scope, "commit", target), node));
}

export function recordOwned(
  scope: Scope,
  object: Expr,
  field: Pick<Field, "key" | "declaration">,
  node: TS.Node,
): void {
  scope.unit.isChanged = true;
  scope.unit.emit(run(runtime(scope, "own", object, quoted(ownedKey(scope.project, field))), node));
}

/** `value` is given where the field doesn't hold it yet. */
export function recordIfOwned(scope: Scope, object: Expr, field: Field, node: TS.Node, value?: Expr): void {
  if (isOwnedField(scope.project, field)) recordOwned(scope, object, field, node);
  if (field.isOwned) ownElements(scope, value ?? load(object, ownedKey(scope.project, field)), field.embedded, node);
}

/** An embedded list that is `@owned` too owns its elements, however they get there. */
export function ownElements(scope: Scope, list: Expr, layout: Layout | undefined, node: TS.Node): void {
  if (layout && isList(layout)) scope.unit.emit(run(runtime(scope, "commit", list), node));
}

/** Whether a list owns its elements just now. One that was never a slot only refers to them. */
export const listOwns = (scope: Scope, list: Expr): Expr => member(runtime(scope, "lifeOf", list), ".state");

/** Throws if a value of this layout can't be built in the target. */
export function expectVacant(
  scope: Scope,
  target: Expr,
  layout: Layout | undefined,
  isAwaited: boolean,
  node: TS.Node,
): void {
  const { project, unit } = scope;
  const check = (...rest: Part[]): Stmt => run(runtime(scope, "expectVacant", target, ...rest), node);
  if (layout?.kind === "box") unit.emit(run(call(member(target, `.${OPEN}`), []), node));
  else if (isOwner(project, layout)) unit.emit(check());
  else if (owns(project, layout)) unit.emit(check(not(listOwns(scope, target))));
  else if (isAwaited) unit.emit(check("true"));
}

/** Throws where a copy would have resources disposed twice or, under `checks`, would point at its original. */
export function expectCopyable(
  scope: Scope,
  source: Expr,
  target: Expr | undefined,
  layout: Layout,
  node: TS.Node,
): void {
  const { project, unit } = scope;
  const ifReal = (body: Stmt[]): void =>
    unit.emit(...(mayBeInFrame(source) ? branch(not(test("inFrame", source)), body) : body));
  if (owns(project, layout)) {
    const isOther = target ? text("none", operand(source), " !== ", operand(target)) : TRUE;
    const refusal = [run(runtime(scope, "refuseCopy"), node)];
    if (isList(layout)) ifReal(branch(logic("&&", isOther, listOwns(scope, source)), refusal));
    else unit.emit(...branch(isOther, refusal));
  } else if (project.options.checks && (layout.kind === "open" || holdsReferences(project, layout))) {
    const paths = partPaths(layout).map((path) => `[${path.map(quoted).join(", ")}]`);
    ifReal([
      run(
        callCheck(
          unit.module.linker,
          "checkCopy",
          source,
          target ?? UNDEFINED,
          quoted(nameOf(project, layout)),
          ...paths,
        ),
        node,
      ),
    ]);
  }
}

function partPaths({ fields }: Layout): string[][] {
  return fields.flatMap(({ key, embedded }) =>
    embedded && !isScopedKey(key) ? [[key], ...partPaths(embedded).map((path) => [key, ...path])] : [],
  );
}
