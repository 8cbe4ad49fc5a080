// Recognises `[Symbol.dispose]` and `[Symbol.asyncDispose]`.
import type { ts as TS } from "ts-morph";

export type HookKind = "dispose" | "asyncDispose";

/** By its spelling too, since a JavaScript project's `lib` may not know the symbols. */
export function hookKindOfName(name: TS.Node | undefined): HookKind | undefined {
  return hookKindOfKey(/^\[(.*)\]$/s.exec(name?.getText() ?? "")?.[1] ?? "");
}

export function hookKindOfKey(text: string): HookKind | undefined {
  return /^\s*Symbol\.(dispose|asyncDispose)\s*$/.exec(text)?.[1] as HookKind | undefined;
}

export function hookKindOf({ escapedName }: TS.Symbol): HookKind | undefined {
  return /^__@(dispose|asyncDispose)@/.exec(String(escapedName))?.[1] as HookKind | undefined;
}
