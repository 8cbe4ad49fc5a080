// The ways by which a value can reach a target. `T` is the family's type, `t` the target and `$value` the construction.
import type { Trait } from "./families.js";

export interface Route {
  /** The body of a function of `t` that returns what `place` gives. `$poke` places some other value in a part of `t`. */
  readonly body: string;
  /** Declared once for each value. `$id` keeps the names apart. */
  readonly each?: string;
  /** Declared once. `$maker` is the family's. */
  readonly once?: string;
  /** Makes the target with its first value. By default, both the ordinary call and a slot do. */
  readonly start?: string;
  /** Families with one of these can't go this way. */
  readonly not?: readonly Trait[];
  /** The target is gone or written before the value is complete. */
  readonly losesOld?: true;
}

const COPIES: readonly Trait[] = ["owner", "direct"];
const marked = (body: string): string => `/** @placing */ function make$id(t: T): T { ${body} }`;
const markedAsync = (body: string): string => `/** @placing */ async function make$id(t: T): Promise<T> { ${body} }`;
const CALL = "return place<T>(t, make$id(t));";
const POOL = "const pool = new Pool<T>(() => slot($maker));";
const FILL = "function fill<V extends object>(target: V, init: Init<V>): V { return place(target, init); }";

export const ROUTES: Readonly<Record<string, Route>> = {
  direct: { body: "return place<T>(t, $value);" },
  local: { body: "const value: T = $value; return place<T>(t, value);", not: COPIES },
  narrowLocal: { body: "const value = $value; return place<T>(t, value);", not: COPIES },
  unseen: { body: "return place<T>(t, watched<T>($value));", not: COPIES },
  chainedCopy: { body: "const value = $value; return place<T>(t, defer(chain(value, yes)));", not: COPIES },
  self: { body: "place<T>(t, $value); return place<T>(t, [t][0]!);", not: COPIES },
  relayed: {
    once: "const relay = slot($maker);",
    body: "return place<T>(t, [place<T>(relay, $value)][0]!);",
    not: COPIES,
  },
  copyThenBuild: {
    body: "const value = $value; place<T>(t, watched<T>($first)); return place<T>(t, value);",
    not: COPIES,
  },
  afterCopy: { start: "place<T>(slot($maker), watched<T>($value))", body: "return place<T>(t, $value);", not: COPIES },
  poked: { body: "$poke; return place<T>(t, $value);", not: ["owner"], losesOld: true },
  pokedThenCopied: {
    body: "const value = $value; $poke; return place<T>(t, watched<T>(value));",
    not: COPIES,
    losesOld: true,
  },
  loop: { body: "for (let i = 0; i < (yes() ? 1 : 2); i++) place<T>(t, $value); return t;" },
  reference: { body: "const holder = { t }; return place<T>(holder.t, $value);" },
  wrapped: { each: marked("return $value;"), body: CALL },
  wrapperSlot: {
    once: "/** @placing */ function first(): T { return $first; }",
    start: "place<T>(slot(first), $value)",
    body: "return place<T>(t, $value);",
  },
  wrappedLocal: { each: marked("const value: T = $value; n(0); return value;"), body: CALL },
  wrappedCall: { each: marked("[t].forEach((other) => n(+(other === t))); return $value;"), body: CALL },
  passed: {
    each: "/** @placing */ function make$id(value: T): T { return yes() ? value : $first; }",
    body: "return place<T>(t, make$id($value));",
    not: COPIES,
  },
  nullable: {
    each: "/** @placing */ function make$id(t: T): T | null { return yes() ? $value : null; }",
    body: "return place<T | null>(t, make$id(t))!;",
  },
  method: {
    each: "class Maker$id { @placing make(t: T): T { return $value; } }",
    body: "return place<T>(t, new Maker$id().make(t));",
  },
  half: { each: marked("return $value;"), body: "return make$idInit(t, t);", losesOld: true },
  async: { each: markedAsync("await 0; return $value;"), body: "return place<Promise<T>>(t, make$id(t));" },
  awaited: {
    each: `${markedAsync("await 0; return $value;")}
      async function go$id(t: T): Promise<T> { return place<T>(t, await make$id(t)); }`,
    body: "return go$id(t);",
  },
  deferred: { body: "return place<T>(t, defer($value));" },
  kept: { body: "const init: Init<T> = defer($value); return place<T>(t, init);" },
  inferred: { body: "const init = defer($value); return place<T>(t, init);" },
  deferredCopy: { body: "const value = $value; return place<T>(t, defer(value));", not: COPIES },
  keptCopy: { body: "const value = $value; const init = defer(value); return place<T>(t, init);", not: COPIES },
  genericInitCopy: { once: FILL, body: "const value = $value; return fill<T>(t, defer(value));", not: COPIES },
  keptWrapper: { each: marked("return $value;"), body: "const init = defer(make$id(t)); return place<T>(t, init);" },
  genericInit: { once: FILL, body: "return fill<T>(t, defer($value));" },
  genericCopy: {
    once: "function copy<V extends object>(target: V, value: V): V { return place<V>(target as never, value); }",
    body: "return copy<T>(t, watched<T>($value));",
    not: [...COPIES, "typed"],
  },
  pool: {
    once: POOL,
    start: "place<T>(pool, $value)",
    body: "pool.release(t); return place<T>(pool, $value);",
    losesOld: true,
  },
  genericPool: {
    once: `${POOL} function spawn<V extends object>(from: Pool<V>, init: Init<V>): V { return place(from, init); }`,
    start: "spawn<T>(pool, defer($value))",
    body: "pool.release(t); return spawn<T>(pool, defer($value));",
    losesOld: true,
  },
};
