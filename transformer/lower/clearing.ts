// Writes the functions with which a pool drops the references that a released value holds.
import type { ts as TS } from "ts-morph";
import {
  branch,
  call,
  constant,
  cutTo,
  load,
  member,
  not,
  primary,
  read,
  run,
  statement,
  text,
  UNDEFINED,
  ZERO,
} from "../ir/build.js";
import type { Expr, Part, Stmt } from "../ir/nodes.js";
import { cutHelper } from "../link/helpers.js";
import type { Linker } from "../link/linker.js";
import { callCheck, callRuntime } from "../link/runtime.js";
import {
  type Field,
  hasEmbedded,
  holdsReferences,
  isPrimitive,
  isSealed,
  type Layout,
  openLayout,
  placeholderOf,
} from "../model/layouts.js";
import { fixedElement } from "../model/literals.js";
import { CLEAR, COPY, OPEN, PARTS } from "../model/names.js";
import { isOwner } from "../model/ownership.js";
import { plainLayout } from "../model/polymorphism.js";
import { isUntypedPart } from "../model/untyped-parts.js";
import { fact } from "../project.js";
import { quoted } from "../text/code.js";
import { isPlain } from "./polymorphism.js";
import type { Module, Scope } from "./scope.js";
import { layoutHint } from "./shapes.js";

/** The runtime's number for that state. */
const DISPOSING = 3;

/** A slot can come back to its pool in that state: from a rollback that waits, or from its own hook. */
export const isBeingDisposed = (linker: Linker, slot: Expr): Expr =>
  text("any", callRuntime(linker, "lifeOf", slot), `.state === ${DISPOSING}`);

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
        const { unit } = scope;
        if (!isPart && isOwner(project, layout))
          unit.emit(...branch(isBeingDisposed(linker, value), [{ kind: "exit", keyword: "return", value: undefined }]));
        if (isChecked) unit.emit(run(callCheck(linker, "setClearing", "true")));
        if (layout?.kind === "object") clearBehindInterface(scope, value, layout);
        else clearReferences(scope, value, layout);
        if (isChecked)
          unit.emit(
            run(callCheck(linker, "setClearing", "false")),
            run(callCheck(linker, "setAbsence", value, '"released"')),
          );
      },
      name,
    ),
  );
}

const hasOwn = ({ unit }: Scope, object: Expr, key: Part): Expr =>
  call(member(unit.module.linker.global("Object", unit.node), ".prototype.hasOwnProperty.call"), [object, key]);

/** An object with that method may have parts that a layout doesn't know. */
const unlessSelfCopying = (object: Expr, body: Stmt[]): Stmt[] => branch(not(member(object, `.${COPY}`)), body);

/** Under an interface's keys, a class's instance may have methods and getters. */
function clearBehindInterface(scope: Scope, object: Expr, layout: Layout): void {
  const { project, unit } = scope;
  if (!holdsReferences(project, layout)) return;
  const clearing = (fields: readonly Field[]): Stmt[] =>
    unit.block(() => clearReferences(scope, object, layout, fields));
  const ownOnly = layout.fields
    .filter(({ type }) => !isPrimitive(project, type))
    .flatMap((field) => branch(hasOwn(scope, object, quoted(field.key)), clearing([field])));
  const isLiteral = text("read", object, ".constructor === ", unit.module.linker.global("Object", unit.node));
  unit.emit(...branch(isLiteral, clearing(layout.fields), unlessSelfCopying(object, ownOnly)));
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
    const parts = (layout?.fields ?? []).filter(({ embedded }) => embedded);
    const isNoPart = parts.flatMap(({ key }) => [each, ` !== ${quoted(key)} && `]);
    const tests = [...isNoPart, hasOwn(scope, object, each), " && (", ...isObject, ")"];
    const loop = statement("any", "for (const ", each, " in ", object, ") if (", ...tests, ") ", field, " = void 0;");
    unit.emit(...(isOwner(project, layout) && !layout?.classNode ? [loop] : unlessSelfCopying(object, [loop])));
    for (const { key, embedded } of parts) clearPart(scope, load(object, key), embedded as Layout);
    return;
  }
  if (layout.kind === "box" || layout.kind === "array") {
    const inner = layout.inner ?? fixedElement(project, layout);
    const clear = inner && clearFunction(unit.module, inner, unit.node, true);
    const parts = layout.kind === "box" ? ["[", object, `.${OPEN}()]`] : [object, `.${PARTS} ?? []`];
    if (clear)
      unit.emit(
        statement("any", "for (const ", each, " of ", ...parts, ") if (", each, ") ", call(clear, [each]), ";"),
      );
    if (layout.kind === "array") unit.emit(cutTo(cutHelper(unit.module.linker), object, ZERO));
    return;
  }
  if (!fields && isSealed(layout)) return unit.emit(run(call(member(object, `.${CLEAR}?.`), [])));
  for (const field of fields ?? layout.fields) {
    const { key, embedded, type } = field;
    if (embedded) clearPart(scope, load(object, key), embedded);
    else if (!isPrimitive(project, type))
      unit.emit({ kind: "store", object, key, value: constant(placeholderOf(project, field)) });
  }
}

/** An untyped part may have any keys, and may be a primitive or a function that others share. */
function clearPart(scope: Scope, part: Expr, layout: Layout): void {
  const { project, unit } = scope;
  if (!isUntypedPart(project, layout) || hasEmbedded(layout) || isSealed(layout))
    return clearReferences(scope, part, layout);
  const clearing = unit.block(() => clearReferences(scope, part, openLayout(layout.type)));
  const byKey = branch(text("read", part, " && typeof ", part, ' === "object"'), clearing);
  const plain = plainLayout(project, layout);
  if (!plain) return unit.emit(...byKey);
  const byFields = unit.block(() => clearReferences(scope, part, plain));
  unit.emit(...branch(isPlain(scope, part, plain), byFields, byKey));
}
