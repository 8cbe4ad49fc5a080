/**
 * How a program sees the library: as another module, as part of its own, or by declarations that carry no source,
 * as a tool that bundles `.d.ts` files leaves them.
 */
export const FORMS = ["source", "merged", "declarations"] as const;
export type Form = (typeof FORMS)[number];
