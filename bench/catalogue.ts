// What the benchmark runs. A workload is a folder under workloads/, with a file for each way of writing it.
import type { Agreement } from "./harness/agreement.js";
import type { BuildName } from "./builds.js";

interface VariantDefinition {
  readonly name: string;
  readonly file: string;
  readonly build: BuildName;
  readonly agreement: Agreement;
}

/** The others are checked against the first that runs, so the libraries come last. */
export const variants = [
  { name: "unmarked", file: "marked.js", build: "unmarked", agreement: "identical" },
  { name: "ordinary-calls", file: "marked.js", build: "ordinary-calls", agreement: "identical" },
  { name: "marked", file: "marked.js", build: "marked", agreement: "identical" },
  { name: "read-back", file: "read-back.js", build: "marked", agreement: "identical" },
  { name: "by-hand", file: "by-hand.js", build: "unmarked", agreement: "identical" },
  { name: "flat", file: "flat.js", build: "unmarked", agreement: "identical" },
  { name: "plain-new", file: "plain-new.js", build: "unmarked", agreement: "identical" },
  { name: "reusify", file: "reusify.js", build: "unmarked", agreement: "identical" },
  { name: "three", file: "three.js", build: "unmarked", agreement: "close" },
  { name: "gl-matrix", file: "gl-matrix.js", build: "unmarked", agreement: "close" },
] as const satisfies readonly VariantDefinition[];

export type Variant = (typeof variants)[number];
export type VariantName = Variant["name"];

export interface Workload {
  readonly name: string;
  /** Operations in a frame. */
  readonly size: number;
  /** Whether its hot code is a whole function, with values in locals across loops, branches or calls. */
  readonly isWholeFunction?: boolean;
  readonly variants: readonly VariantName[];
  /** The most time that `marked` should take, as a multiple of `by-hand`'s. */
  readonly againstHand: number;
}

const ofObjects: readonly VariantName[] = ["unmarked", "ordinary-calls", "marked", "by-hand", "three", "gl-matrix"];
const maths = { variants: [...ofObjects, "flat"], againstHand: 1.15 } as const;
/** These use a value again after placing it, which can be written in two ways. */
const reusing = { ...maths, variants: [...maths.variants, "read-back"] } as const;

export const workloads: readonly Workload[] = [
  { ...reusing, name: "particles", size: 10_000 },
  { ...maths, name: "springs", size: 10_000 },
  { ...reusing, name: "hierarchy", size: 10_000 },
  { ...maths, name: "contacts", size: 10_000, isWholeFunction: true },
  { ...maths, name: "n-body", size: 10_100, isWholeFunction: true },
  // Its seven spheres sit in the cache however they are laid out.
  { ...maths, name: "rays", size: 2_500, isWholeFunction: true, variants: ofObjects },
  { name: "pool", size: 10_000, variants: ["marked", "by-hand", "plain-new", "reusify"], againstHand: 1.2 },
];
