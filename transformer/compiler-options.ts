// The compiler's options that decide how class fields are emitted, with their defaults.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "./api.js";

export function usesDefine(ts: Compiler, options: TS.CompilerOptions): boolean {
  return options.useDefineForClassFields ?? targetHasFields(ts, options);
}

export function targetHasFields(ts: Compiler, { target, module }: TS.CompilerOptions): boolean {
  if (target !== undefined) return target >= ts.ScriptTarget.ES2022;
  const isNode = module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  return isNode || Number.parseInt(ts.versionMajorMinor) >= 6;
}
