import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { mersenne } from "pure-rand/generator/mersenne";

export type Xyz = readonly [x: number, y: number, z: number];
export type Xyzw = readonly [x: number, y: number, z: number, w: number];

/** Gives the same numbers in every process. None is whole, so engines see each field as a double from the start. */
export class Random {
  readonly #generator = mersenne(1);

  between(low: number, high: number): number {
    return low + (high - low) * uniformFloat64(this.#generator);
  }

  vector(reach: number): Xyz {
    return [this.between(-reach, reach), this.between(-reach, reach), this.between(-reach, reach)];
  }

  /** A unit quaternion. */
  rotation(maxAngle: number): Xyzw {
    const [x, y, z] = this.vector(1);
    const halfAngle = this.between(0, maxAngle) / 2;
    const k = Math.sin(halfAngle) / Math.hypot(x, y, z);
    return [x * k, y * k, z * k, Math.cos(halfAngle)];
  }
}
