// Draws what to try, and leaves out what the manual lists as a limit.
import fc from "fast-check";
import { modes } from "../../test/support/modes.js";
import { FAMILIES, type Family } from "./families.js";
import { HOLDERS } from "./holders.js";
import { ROUTES } from "./routes.js";

/** How programs see the library: as source, as a published package, or by declarations that carry no source. */
const FORMS = ["source", "published", "declarations"] as const;

export interface Trip {
  readonly family: string;
  /** The innermost comes first. */
  readonly holders: readonly string[];
  /** How many of them are in the library. The rest are the user's. */
  readonly published: number;
  readonly mode: keyof typeof modes;
  readonly form: (typeof FORMS)[number];
}

const trip: fc.Arbitrary<Trip> = fc.record({
  family: fc.constantFrom(...Object.keys(FAMILIES)),
  holders: fc.array(fc.constantFrom(...Object.keys(HOLDERS)), { minLength: 1, maxLength: 3 }),
  published: fc.nat(3),
  mode: fc.constantFrom(...(Object.keys(modes) as Trip["mode"][])),
  form: fc.constantFrom(...FORMS),
});

export const tripFor = (seed: number): Trip => fc.sample(trip, { seed, numRuns: 1, unbiased: true })[0]!;

export function isPastLimit({ family: name, holders, published, form }: Trip, family: Family, route: string): boolean {
  if (ROUTES[route]!.not?.some((trait) => family.traits?.includes(trait))) return true;
  const has = (...names: string[]): boolean => names.some((holder) => holders.includes(holder));
  const { traits = [] } = FAMILIES[name]!;
  const firstBox = holders.findIndex((holder) => holder === "box" || holder === "inlineBox");
  const uncopyable = traits.includes("direct") ? holders : firstBox < 0 ? [] : holders.slice(firstBox);
  return [
    // An argument is copied into its embedded field.
    uncopyable.some((holder) => holder === "given" || holder === "generic"),
    // So is a returned local, unless all that it may hold is seen to be built.
    route === "wrappedLocal" && family.traits?.includes("direct") && (has("nullish") || form === "declarations"),
    // And a part from a library with no source, if the user's code builds it.
    traits.includes("direct") &&
      !traits.includes("owner") &&
      form === "declarations" &&
      (has("literal", "inlineArray") || holders.slice(published).some((holder) => /field|member|array/.test(holder))),
    // A list of owners has no hook of its own.
    family.traits?.includes("owner") && family.type.endsWith("[]") && !/pool/i.test(route),
    // Only an `Init`'s own type can show the symbol keys to remove.
    name === "symbols" && (/keptCopy|inferred/.test(route) || has("inlineBox")),
    // `defer` copies the left side of `??`, and a `chain` that may be given an old object.
    family.traits?.includes("direct") &&
      (has("fallback") || (has("nullish") && has("chain"))) &&
      ROUTES[route]!.body.includes("defer"),
    // A polymorphic part is replaced by a value that is built in its target.
    traits.includes("classes") && has("chain") && (family.parts ?? []).length > 0,
    // A copy of a list may share its elements, so placing in one writes to both.
    route === "pokedThenCopied" && has("array", "inlineArray"),
    // The class changes first, and an `Init`'s arguments see that.
    route === "keptWrapper" && family.traits?.includes("classes") && has("chain"),
  ].some(Boolean);
}
