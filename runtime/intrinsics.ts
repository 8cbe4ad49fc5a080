// The names that the plugin compiles away. It knows each by the `@intrinsic placing` tag on its declaration.
import { fail } from "./error.js";

/**
 * The object that will become a `T`. It has its identity already; its fields cannot be read.
 * @intrinsic placing
 */
export interface Slot<T> {
  /** Only in the type. It has a name so that a library's init halves can accept a slot without importing this. */
  readonly "~slot": (value: T) => T;
}

type Target<T> = Slot<T> | T;
type Built<Result> = NonNullable<Awaited<Result>>;
type Marker = (target: unknown, context?: unknown, descriptor?: unknown) => void;

function untransformed(): never {
  fail(
    "not-transformed",
    'The plugin did not run. Add { "transform": "placing/transformer", "transformProgram": true } ' +
      "to compilerOptions.plugins in tsconfig.json, and build with tspc.",
  );
}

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
 * Allocates the object that a marked function or class would build, and runs none of its code.
 * @intrinsic placing
 */
export function slot<Result>(maker: (...args: never[]) => Result): Slot<Built<Result>>;
export function slot<T>(type: { prototype: T }): Slot<T>;
export function slot(): never {
  untransformed();
}

/**
 * Builds `value` in `target`, and returns the target.
 * @intrinsic placing
 */
export function place<Result>(target: Target<Built<Result>>, value: Result): Result;
export function place(): never {
  untransformed();
}
