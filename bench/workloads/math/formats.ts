import type { Xyz, Xyzw } from "../random.js";

/** How a variant stores a vector or a quaternion, so that one scene can set up and read back all variants. */
export interface Format<Value, Numbers> {
  from(numbers: Numbers): Value;
  numbers(value: Value): number[];
}

export type VectorFormat<V> = Format<V, Xyz>;
export type RotationFormat<Q> = Format<Q, Xyzw>;

export function vectorObjects<V extends Record<"x" | "y" | "z", number>>(
  type: new (...numbers: Xyz) => V,
): VectorFormat<V> {
  return { from: ([x, y, z]) => new type(x, y, z), numbers: (v) => [v.x, v.y, v.z] };
}

export function rotationObjects<Q extends Record<"x" | "y" | "z" | "w", number>>(
  type: new (...numbers: Xyzw) => Q,
): RotationFormat<Q> {
  return { from: ([x, y, z, w]) => new type(x, y, z, w), numbers: (q) => [q.x, q.y, q.z, q.w] };
}

// In V8, gl-matrix runs these workloads faster on packed arrays of doubles than on Float64Array.
export const vectorArrays: VectorFormat<number[]> = { from: ([x, y, z]) => [x, y, z], numbers: (v) => v };
export const rotationArrays: RotationFormat<number[]> = { from: ([x, y, z, w]) => [x, y, z, w], numbers: (q) => q };

/** Fractions make a scratch array one of doubles from the start, like all the others. */
export const scratchVector = (): number[] => vectorArrays.from([0.5, 0.5, 0.5]);
export const scratchRotation = (): number[] => rotationArrays.from([0.5, 0.5, 0.5, 0.5]);
