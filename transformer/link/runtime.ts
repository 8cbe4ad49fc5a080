// Names what generated code
import { call } from "../ir/build.js";
import type { Expr, Part } from "../ir/nodes.js";
import { isScopedKey } from "../model/keys.js";
import { type Layout, nameOf } from "../model/layouts.js";
import { quoted } from "../text/code.js";
import type { Linker } from "./linker.js";
export const INTERNAL = "placing/internal";

type Internal =
  "begin" | "commit" | "drop" | "expectVacant" | "lifeOf" | "own" | "owner" | "refuseCopy" | "rollback" | "vacant";
type Check = "checkCopy" | "setAbsence" | "setClearing" | "watchHooks" | "watchSlot";

export const callRuntime = (linker: Linker, name: Internal, ...args: Part[]): Expr =>
  call(linker.importFrom(INTERNAL, name, name), args);

/** Only under the option `checks`. */
export const callCheck = (linker: Linker, name: Check, ...args: Part[]): Expr =>
  call(linker.importFrom("placing/checks", name, name), args);

/** The arguments that tell the checks a type's name and its embedded fields. */
export function description({ project }: Linker, layout: Layout): string[] {
  const parts = layout.fields.filter((field) => field.embedded && !isScopedKey(field.key));
  return [nameOf(project, layout), ...parts.map(({ key }) => key)].map(quoted);
}
