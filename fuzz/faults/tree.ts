// The trees of owners that fast-check draws.
import fc from "fast-check";

export interface Owner {
  readonly form: "literal" | "local" | "interface" | "constructor" | "derived";
  /** Only has an effect where the code round it can wait. */
  readonly isAsync: boolean;
  readonly hasHook: boolean;
  readonly fields: readonly Field[];
}

export interface Field {
  readonly value: Value;
  /** It is `@owned` if it can't be embedded. */
  readonly isEmbedded: boolean;
  /** More than 0 makes it an array literal of that many values. */
  readonly listed: number;
  /** These two are for real constructors. */
  readonly isPrivate: boolean;
  readonly hasInitializer: boolean;
}

export type Value =
  | { readonly kind: "handle" | "connection" | "borrowed" | "number" }
  | { readonly kind: "owner" | "defer" | "pair"; readonly owner: Owner }
  | { readonly kind: "pool"; readonly owner: Owner; readonly count: number }
  | { readonly kind: "array"; readonly inner: Value; readonly count: number }
  | { readonly kind: "chain" | "box" | "boxed" | "rc" | "choice" | "boxedList"; readonly inner: Value };

const count = fc.integer({ min: 1, max: 2 });
const leaf = fc.record({ kind: fc.constantFrom("handle", "connection", "borrowed", "number") });

const valueOf: (depth: number) => fc.Arbitrary<Value> = fc.memo((depth): fc.Arbitrary<Value> => {
  if (depth === 0) return leaf;
  const [inner, owner] = [valueOf(depth - 1), ownerOf(depth - 1)];
  return fc.oneof(
    { withCrossShrink: true },
    { weight: 4, arbitrary: leaf },
    { weight: 4, arbitrary: fc.record({ kind: fc.constantFrom("owner", "owner", "owner", "defer", "pair"), owner }) },
    {
      weight: 4,
      arbitrary: fc.record({ kind: fc.constantFrom("chain", "box", "boxed", "rc", "choice", "boxedList"), inner }),
    },
    { weight: 2, arbitrary: fc.record({ kind: fc.constant("array"), inner, count }) },
    { weight: 1, arbitrary: fc.record({ kind: fc.constant("pool"), owner, count }) },
  );
});

function ownerOf(depth: number): fc.Arbitrary<Owner> {
  const field = fc.record({
    value: valueOf(depth),
    isEmbedded: fc.boolean(),
    listed: fc.constantFrom(0, 0, 0, 0, 0, 2),
    isPrivate: fc.boolean(),
    hasInitializer: fc.boolean(),
  });
  return fc.record({
    form: fc.constantFrom("literal", "local", "interface", "constructor", "derived"),
    isAsync: fc.boolean(),
    hasHook: fc.boolean(),
    fields: fc.array(field, { minLength: 1, maxLength: 3 }),
  });
}

export const tree: fc.Arbitrary<Owner> = ownerOf(3);
