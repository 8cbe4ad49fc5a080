// An `Init` from elsewhere may build less than its type names, or more. So it is asked what to clear from its target.
//
//   place(reply, init)   ->   init.placing$fill(reply);
//                             if (init.placing$keys?.includes("error") === false) reply.error = undefined;
import type { ts as TS } from "ts-morph";
import {
  branch,
  call,
  cutTo,
  load,
  logic,
  member,
  not,
  read,
  run,
  statement,
  test,
  text,
  UNDEFINED,
} from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { cutHelper } from "../link/helpers.js";
import { accessText, isScopedKey } from "../model/keys.js";
import { type Field, fieldOf, hasAnyKeys, type Layout, tellsVariant } from "../model/layouts.js";
import { KEYS } from "../model/names.js";
import { quoted } from "../text/code.js";
import { deleting, hasKey } from "./copies.js";
import { type Scope, siteOf } from "./scope.js";

export function clearUnbuilt(scope: Scope, node: TS.Node, filled: Expr, init: Expr, layout: Layout): Expr {
  if (layout.kind === "array" || (layout.kind === "open" && !layout.variants && !layout.classNode))
    return trimToKeys(scope, node, filled, init, layout);
  const fields = layout.kind === "object" ? layout.fields : (layout.variants?.flatMap((each) => each.fields) ?? []);
  const doubtful = fields.filter(
    ({ key }, index) =>
      !isScopedKey(key) &&
      fieldOf(layout, key)?.isOptional !== false &&
      fields.findIndex((field) => field.key === key) === index,
  );
  const isLeftOut = (key: string): Expr =>
    text("read", call(member(init, `.${KEYS}?.includes`), [quoted(key)]), " === false");
  return clearFields(scope, node, filled, layout, doubtful, isLeftOut);
}

/** The target of a type parameter may be wider than what is built on purpose, so it only loses a list's other elements. */
function trimToKeys(scope: Scope, node: TS.Node, filled: Expr, init: Expr, layout: Layout): Expr {
  const { project, unit } = scope;
  const placed = unit.keep(filled, "placed", node);
  const keys = unit.keep(member(init, `.${KEYS}`), "keys", node);
  const key = read({ hint: "key", isPinned: true });
  const isOther = ["if (!", call(member(keys, ".includes"), [key]), ") "];
  const sweep = statement(
    "any",
    "for (const ",
    key,
    " in ",
    placed,
    ") ",
    ...isOther,
    "delete ",
    placed,
    "[",
    key,
    "];",
  );
  const cut = cutTo(cutHelper(unit.module.linker), placed, load(keys, "length"), node);
  const isArray = call(member(unit.module.linker.global("Array", siteOf(scope, node)), ".isArray"), [placed]);
  const isGeneric =
    layout.type.getProperties().length === 0 || (layout.type.flags & project.ts.TypeFlags.Instantiable) !== 0;
  const isExact = hasAnyKeys(project, layout) || !isGeneric;
  const trimming = layout.kind === "array" ? [cut] : branch(isArray, [cut], isExact ? [sweep] : [], node);
  unit.emit(...branch(logic("&&", test("truthy", keys), test("truthy", placed)), trimming, [], node));
  return placed;
}

export function clearFields(
  { project, unit }: Scope,
  node: TS.Node,
  filled: Expr,
  layout: Layout,
  fields: readonly Field[],
  isLeftOut: (key: string) => Expr,
): Expr {
  if (fields.length === 0) return filled;
  const placed = unit.keep(filled, "placed", node);
  const clearing = fields.flatMap((field) => {
    const { key } = field;
    if (layout.kind === "open" || tellsVariant(project, layout, field))
      return branch(isLeftOut(key), deleting(placed, key, node), [], node);
    // Under `checks`, reading a field that no init has written would throw.
    const isStale = logic("&&", hasKey(placed, key), isLeftOut(key));
    return branch(isStale, [{ kind: "store", object: placed, key, value: UNDEFINED, node }], [], node);
  });
  unit.emit(...branch(not(test("nullish", placed)), clearing, [], node));
  return placed;
}

/** An `Init` or a library's function that is known by a class may build a subclass. A slot of its own shows which keys that has. */
export function clearUnlessInSlot(
  scope: Scope,
  node: TS.Node,
  filled: Expr,
  slot: () => Expr,
  keys: readonly string[],
): Expr {
  const { unit } = scope;
  const placed = unit.keep(filled, "placed", node);
  const clearing = keys.flatMap((key) => {
    const isStale = logic("&&", hasKey(placed, key), not(hasKey(slot(), key)));
    return branch(isStale, [run(text("any", "delete ", member(placed, accessText(key))), node)], [], node);
  });
  unit.emit(...branch(not(test("nullish", placed)), clearing, [], node));
  return placed;
}
