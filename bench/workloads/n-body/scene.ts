// Stars that all attract each other. One operation adds one star's pull on another.
import type { VectorFormat } from "../math/formats.js";
import { Random } from "../random.js";
import type { CreateSimulation } from "../simulation.js";

export interface Star<V> {
  readonly pos: V;
  readonly vel: V;
  readonly mass: number;
}

type Step<V> = (stars: readonly Star<V>[], dt: number) => void;

export const DT = 1 / 100;
/** Added to each squared distance, so that a near miss flings nothing away. */
export const SOFTENING = 0.05;

/** Gives as many stars as make the number of pulls, n(n - 1), nearest to `size`. */
export function createStars<V>(vector: VectorFormat<V>, size: number): Star<V>[] {
  const random = new Random();
  return Array.from({ length: Math.round(0.5 + Math.sqrt(size + 0.25)) }, () => ({
    pos: vector.from(random.vector(10)),
    vel: vector.from(random.vector(1)),
    mass: random.between(0.5, 2),
  }));
}

export function starScene<V>(vector: VectorFormat<V>, step: Step<V>): CreateSimulation {
  return (size) => {
    const stars = createStars(vector, size);
    return {
      step: () => step(stars, DT),
      state: () => stars.flatMap(({ pos, vel }) => [pos, vel].flatMap(vector.numbers)),
    };
  };
}
