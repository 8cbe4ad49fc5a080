// Each holder turns a family into the family of the objects that have one of its values as a part.
import { type Family, firstValues, marked, readsOld } from "./families.js";

/** `id` keeps apart the names of nested holders. */
type Holder = (inner: Family, id: number) => Family;

interface Outer {
  readonly library: string;
  readonly type: string;
  readonly maker: string;
  /** The inner value, as an expression of `$old`. */
  readonly part: string;
  /** It is no class's instance. */
  readonly isPlain?: true;
  readonly wrap: (value: string, index: number) => string;
}

function around(inner: Family, { library, type, maker, part, wrap, isPlain }: Outer): Family {
  const inside = (text: string): string => text.replaceAll("$old", () => part);
  const kept = inner.traits?.filter((trait) => trait === "owner" || trait === "direct") ?? [];
  return {
    library: `${inner.library}\n${library}`,
    type,
    maker,
    values: inner.values.map((value, index) => wrap(inside(value), index)),
    probe: inner.probe && inside(inner.probe),
    pokes: [
      ...firstValues(inner).map((value) => `place<${inner.type}>(${part}, ${value})`),
      ...(inner.pokes ?? []).map(inside),
    ],
    parts: [part, ...(inner.parts ?? []).map(inside)],
    traits: [...kept, ...(isPlain ? ["typed" as const] : [])],
  };
}

/** One marked function for each value, so that the value is built where `result` has it. */
function builtBy(
  inner: Family,
  name: string,
  outer: Omit<Outer, "maker" | "wrap">,
  result: (value: string) => string,
): Family {
  const argument = (value: string, text: string): string => (readsOld(value) ? text : "");
  const makers = inner.values.map((value, index) => {
    const signature = `${name}_${index}(${argument(value, `old: ${inner.type}`)}): ${outer.type}`;
    return marked(signature, result(value.replaceAll("$old", "old")));
  });
  return around(inner, {
    ...outer,
    library: [outer.library, ...makers].join("\n"),
    maker: `${name}_0`,
    wrap: (value, index) => `${name}_${index}(${argument(value, outer.part)})`,
  });
}

const listed = ({ type }: Family, value: string): string => `array<${type}>(2, () => ${value})`;
const boxed = ({ type }: Family, value: string): string => `Box.new<${type}>(${value})`;

const listOf: Holder = (inner, id) => ({
  ...builtBy(inner, `array${id}`, { library: "", type: `(${inner.type})[]`, part: "$old[1]!" }, (value) =>
    listed(inner, value),
  ),
  // Which elements are refilled depends on how the list was made.
  parts: [],
});

const boxOf: Holder = (inner, id) => ({
  ...builtBy(
    { ...inner, values: firstValues(inner) },
    `box${id}`,
    { library: "", type: `Box<${inner.type}>`, part: "$old.value" },
    (value) => boxed(inner, value),
  ),
  probe: `[$old.value, ${(inner.probe ?? "0").replaceAll("$old", () => "$old.value")}]`,
  // A box that an ordinary call made has no room of its own.
  parts: [],
  traits: ["owner", "direct"],
});

/** The values are spelt out where they are used, and not in functions of the library. */
const inline = (outer: Family, inner: Family, wrap: (value: string) => string): Family => ({
  ...outer,
  values: firstValues(inner).map(wrap),
});

/** The same type, with other syntax around each value. */
const dressed =
  (dress: (value: string, family: Family) => string): Holder =>
  (inner) => ({ ...inner, values: inner.values.map((value) => dress(value, inner)) });

export const HOLDERS: Readonly<Record<string, Holder>> = {
  cast: dressed((value, { type }) => `(${value} as ${type})`),
  conditional: dressed((value, { values }) => `(yes() ? ${value} : ${values[0]})`),
  nullish: dressed((value, { type }) => `(nothing<${type}>() ?? ${value})`),
  fallback: dressed((value, { values }) => `((yes() ? ${value} : undefined) ?? ${values[0]})`),
  comma: dressed((value) => `(yes(), ${value})`),
  chain: (inner, id) => ({
    ...dressed((value) => `chain(${value}, yes)`)(inner, id),
    traits: [...(inner.traits ?? []), "direct"],
  }),
  /** The part is a constructor's argument. */
  given: (inner, id) =>
    around(inner, {
      library: `@placing export class Given${id} {
        @placing readonly part: ${inner.type}; count: number;
        constructor(part: ${inner.type}) { this.part = part; this.count = n(1); }
      }`,
      type: `Given${id}`,
      maker: `Given${id}`,
      part: "$old.part",
      wrap: (value) => `new Given${id}(${value})`,
    }),
  field: (inner, id) =>
    builtBy(
      inner,
      `field${id}`,
      {
        library: `export class Field${id} { @placing readonly part!: ${inner.type}; count!: number; }`,
        type: `Field${id}`,
        part: "$old.part",
      },
      (value) => `{ part: ${value}, count: n(1) }`,
    ),
  member: (inner, id) =>
    builtBy(
      inner,
      `member${id}`,
      {
        library: `export interface Member${id} { count: number; /** @placing */ readonly part: ${inner.type} }`,
        type: `Member${id}`,
        isPlain: true,
        part: "$old.part",
      },
      (value) => `{ count: n(1), part: ${value} }`,
    ),
  generic: (inner, id) =>
    around(inner, {
      library: `export interface Held${id}<T extends ${inner.type}> { /** @placing */ readonly part: T; count: number }
        /** @placing */ export function held${id}<T extends ${inner.type}>(part: T): Held${id}<T> { return { part, count: n(1) }; }`,
      type: `Held${id}<${inner.type}>`,
      isPlain: true,
      maker: `held${id}<${inner.type}>`,
      part: "$old.part",
      wrap: (value) => `held${id}<${inner.type}>(${value})`,
    }),
  literal: (inner, id) =>
    around(inner, {
      library: `export interface Literal${id} { count: number; /** @placing */ readonly part: ${inner.type} }
        /** @placing */ export function literal${id}(): Literal${id} { return { count: 0, part: ${inner.values[0]} }; }`,
      type: `Literal${id}`,
      isPlain: true,
      maker: `literal${id}`,
      part: "$old.part",
      wrap: (value) => `({ count: n(1), part: ${value} } as Literal${id})`,
    }),
  array: listOf,
  box: boxOf,
  inlineArray: (inner, id) => inline(listOf(inner, id), inner, (value) => listed(inner, value)),
  inlineBox: (inner, id) => inline(boxOf(inner, id), inner, (value) => boxed(inner, value)),
};
