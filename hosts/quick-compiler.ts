// The compiler exports thousands of getters, so V8 keeps it as a hash table, and its enums too.
// The core tests every node with them, which goes faster through objects of a fixed shape.
import type { Compiler } from "../transformer/api.js";

const quickened = new WeakMap<Compiler, Compiler>();

/** The same compiler. Its node tests and enums are copies, and the rest is inherited. */
export function quickCompiler(ts: Compiler): Compiler {
  let quick = quickened.get(ts);
  if (quick) return quick;
  const tests = Object.keys(ts).filter((key) => /^(is[A-Z]|canHave|findAncestor$)/.test(key));
  const enums = (["SyntaxKind", "SymbolFlags", "TypeFlags", "NodeFlags"] as const).map((key): [string, object] => [
    key,
    withFixedShape(
      Object.entries(ts[key]).filter(([, value]) => typeof value === "number"),
      ts[key],
    ),
  ]);
  quick = withFixedShape([...tests.map((key): [string, unknown] => [key, Reflect.get(ts, key)]), ...enums], ts);
  quickened.set(ts, quick).set(quick, quick);
  return quick;
}

/** Unlike assignment, defining properties keeps an object's shape for up to a thousand of them. */
function withFixedShape<Base extends object>(entries: readonly [string, unknown][], base: Base): Base {
  const copy = Object.create(base) as Base;
  for (const [key, value] of entries) Object.defineProperty(copy, key, { value });
  return copy;
}
