// A local, or a `chain`'s callback, that is typed by an interface can give an instance optional fields that its class lacks.
//
//   const reply: Reply = new Done(); reply.error = "late"; return reply;
import type { ts as TS } from "ts-morph";
import { gathered, type Project } from "../project.js";
import { type FunctionNode, isAccess, wrapped, writerOf } from "../syntax.js";
import { markedCalled } from "./callees.js";
import { returnedBy, staysLocal } from "./constructions.js";
import { intrinsicCalled } from "./intrinsics.js";
import { isScopedKey, keyOfAccess } from "./keys.js";
import { type Layout, layoutOf } from "./layouts.js";
import { referencesTo, typeAt } from "./symbols.js";

function optionalKeys(project: Project, node: TS.Expression): string[] {
  const layout = layoutOf(project, typeAt(project, node));
  if (layout?.kind !== "object") return [];
  return layout.fields.filter(({ key, isOptional }) => isOptional && !isScopedKey(key)).map(({ key }) => key);
}

function keysSetOn(project: Project, local: TS.Identifier): string[] {
  const { ts } = project;
  const optional = optionalKeys(project, local);
  if (optional.length === 0 || !staysLocal(project, local)) return optional;
  const written = referencesTo(project, local).flatMap((reference) => {
    const { parent } = wrapped(ts, reference);
    return isAccess(ts, parent) && writerOf(ts, parent) ? [keyOfAccess(project, parent)] : [];
  });
  return written.includes(undefined) ? optional : optional.filter((key) => written.includes(key));
}

const lateKeys = gathered<FunctionNode, string>((project, fn) => {
  const { values, locals } = returnedBy(project, fn);
  return {
    items: [
      ...locals.flatMap((local) => keysSetOn(project, local)),
      ...values.flatMap((value) => (intrinsicCalled(project, value) === "chain" ? optionalKeys(project, value) : [])),
    ],
    edges: values.flatMap((value) => markedCalled(project, value)?.node ?? []),
  };
});

/** The layout of the class that a function builds, with those fields as loose keys. */
export function withKeysSetBy(project: Project, fn: FunctionNode, own: Layout | undefined): Layout | undefined {
  if (own?.kind !== "class") return own;
  const { looseKeys = [] } = own;
  const added = [...lateKeys(project, fn)].filter((key) => !own.type.getProperty(key) && !looseKeys.includes(key));
  return added.length > 0 ? { ...own, looseKeys: [...looseKeys, ...added], lateKeys: added } : own;
}
