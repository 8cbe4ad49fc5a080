// The functions that choose the part of an embedded field whose type names no class.
import type { Expr, Name } from "../ir/nodes.js";
import { COPY, EMBEDDED, MAKE, REAL, UNINIT } from "../model/names.js";
import type { Linker } from "./linker.js";

const globalsIn = (linker: Linker): string[] =>
  ["Object", "Array", "ArrayBuffer"].map((name) => linker.globalName(name));

/** Gives an object with a prototype, by default the plain one. The old part keeps its identity unless it is a list. */
export function objectPartHelper(linker: Linker): Name {
  return linker.helper("objectPart", "placing$objectPart", (name) => {
    const [object, array, buffer] = globalsIn(linker);
    return `function ${name}(old, kind = ${object}.prototype) {
  if (typeof old !== "object" || old === null || ${array}.isArray(old) || ${buffer}.isView(old)) return ${object}.create(kind);
  return ${object}.getPrototypeOf(old) === kind ? old : ${object}.setPrototypeOf(old, kind);
}`;
  });
}

/**
 * A primitive or a function is its own part, so copying it does nothing.
 * Only a class's generated members can give an instance its `#private` fields.
 */
export function partForHelper(linker: Linker): Expr {
  const objectPart = objectPartHelper(linker);
  return linker.helper("partFor", "placing$partFor", (name) => {
    const [object, array, buffer] = globalsIn(linker);
    return `function ${name}(old, source) {
  if (typeof source !== "object" || source === null) return source;
  const kind = ${object}.getPrototypeOf(source);
  const isAlike = typeof old === "object" && old !== null && ${object}.getPrototypeOf(old) === kind;
  const owner = kind?.constructor;
  if (${buffer}.isView(source) && owner.from) return isAlike && old.length === source.length ? old : owner.from(source);
  if (isAlike) return old;
  if (${array}.isArray(source)) return ${object}.setPrototypeOf([], kind);
  if (!source.${COPY} || !owner?.${MAKE}) return ${objectPart.resolve()}(old, kind);
  const slot = owner.${REAL}${UNINIT}?.() ?? owner.new${UNINIT}?.();
  if (slot?.${COPY} === source.${COPY}) return ${object}.setPrototypeOf(slot, kind);
  const part = ${object}.setPrototypeOf(owner.${MAKE}(...${array}(owner.${MAKE}.length - 1).fill(0)), kind);
  for (const key of source.${EMBEDDED}?.() ?? []) part[key] = ${name}(void 0, source[key]);
  return part;
}`;
  });
}
