/**
 * How a program sees the library: as another module, as part of its own, by declarations that carry no source,
 * as a tool that bundles `.d.ts` files leaves them, or from JavaScript with no annotations.
 */
export const FORMS = ["source", "merged", "declarations", "javascript"] as const;
export type Form = (typeof FORMS)[number];
