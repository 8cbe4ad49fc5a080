// The names that the plugin compiles away. It knows each by the `@intrinsic placing` tag on its declaration.
import { fail } from "./error.js";
import type { Pool } from "./pool.js";

/**
 * The object that will become a `T`. It has its identity already; its fields cannot be read.
 * @intrinsic placing
 */
export interface Slot<T> {
  /** Only in the type. It has a name so that a library's init halves can accept a slot without importing this. */
  readonly "~slot": (value: T) => T;
}

/**
 * A construction that has not run yet.
 * @intrinsic placing
 */
export interface Init<T> {
  /** Only in the type. */
  readonly "~init": () => T;
}

type Target<T> = Slot<T> | Pool<T> | T;
type Built<Result> = NonNullable<Awaited<Result>>;
type Marker = (target: unknown, context?: unknown, descriptor?: unknown) => void;

const untransformed = (): never =>
  fail(
    "not-transformed",
    'The plugin did not run. Run npx placing init, or use tspc with { "transform": "placing/transformer", "transformProgram": true }.',
  );

/**
 * Splits a class, method or function into an uninit and an init half, or embeds a field in its parent.
 * @intrinsic placing
 */
export const placing: Marker = untransformed;

/**
 * Makes every allocation that is left in a function, or in what it calls, a diagnostic.
 * @intrinsic placing
 */
export const noalloc: Marker = untransformed;

/**
 * Makes a field's value part of what its parent disposes.
 * @intrinsic placing
 */
export const owned: Marker = untransformed;

/**
 * Allocates the object that a marked function, a marked class or an `Init` would build, and runs none of its code.
 * @intrinsic placing
 */
export const slot: {
  <T>(init: Init<T>): Slot<T>;
  <Result>(maker: (...args: never[]) => Result): Slot<Built<Result>>;
  <T>(type: { prototype: T }): Slot<T>;
} = untransformed;

/**
 * Builds `value` in `target`, and returns the target. A pool gives one of its slots.
 * @intrinsic placing
 */
export const place: {
  <T>(target: Target<NoInfer<T>>, init: Init<T>): T;
  <Result>(target: Target<Built<NoInfer<Result>>>, value: Promise<Result>): Promise<Result>;
  <Result>(target: Target<Built<Result>>, value: Result): Result;
  // The one above would take a subclass of `Pool` for the value's own type.
  <Result>(target: Pool<Built<NoInfer<Result>>>, value: Result): Result;
  // `Built` of a type parameter is never worked out.
  <T extends object>(target: Target<NoInfer<T>>, value: T): T;
  // Once more, since an error only quotes the last overload.
  <Result>(target: Target<Built<Result>>, value: Result): Result;
} = untransformed;

/**
 * The slot, typed as the value that it will hold.
 * @intrinsic placing
 */
export const assumeInit: <T>(slot: Slot<T>) => T = untransformed;

/**
 * The object that is being built.
 * @intrinsic placing
 */
export const here: <T>() => T = untransformed;

/**
 * Spread in a literal, gives each field that is left out the zero of its type.
 * @intrinsic placing
 */
export const zeroed: <T>() => T = untransformed;

/**
 * An array that owns its elements. If one throws, the earlier ones are disposed.
 * @intrinsic placing
 */
export const array: <T>(length: number, element: (index: number) => T) => T[] = untransformed;

/**
 * Runs `after` on the value once it is in its place, and disposes the value if that throws.
 * @intrinsic placing
 */
export const chain: <T>(value: T, after: (value: T) => void) => T = untransformed;

/**
 * Evaluates a construction's arguments now, and leaves the rest to a later `place`.
 * @intrinsic placing
 */
export const defer: <T>(value: T) => Init<T> = untransformed;
