// A ring of unit masses joined by damped springs. One operation applies one spring and moves one mass.
import type { VectorFormat } from "../math/formats.js";
import { Random } from "../random.js";
import type { CreateSimulation } from "../simulation.js";

export interface Mass<V> {
  readonly pos: V;
  readonly vel: V;
}

export interface Spring<V> {
  readonly a: Mass<V>;
  readonly b: Mass<V>;
  readonly restLength: number;
  readonly stiffness: number;
  readonly damping: number;
}

type Step<V> = (springs: readonly Spring<V>[], masses: readonly Mass<V>[], dt: number) => void;

export const DT = 1 / 120;

export function createRing<V>(vector: VectorFormat<V>, size: number): { masses: Mass<V>[]; springs: Spring<V>[] } {
  const random = new Random();
  const radius = size / (2 * Math.PI);
  const masses = Array.from({ length: size }, (_, i) => {
    const [x, y, z] = random.vector(0.1);
    return {
      pos: vector.from([x + radius * Math.cos(i / radius), y + radius * Math.sin(i / radius), z]),
      vel: vector.from(random.vector(0.5)),
    };
  });
  const springs = masses.map((a, i) => ({
    a,
    b: masses[(i + 1) % size]!,
    restLength: random.between(0.8, 1),
    stiffness: random.between(40, 60),
    damping: random.between(0.5, 1),
  }));
  return { masses, springs };
}

export function springScene<V>(vector: VectorFormat<V>, step: Step<V>): CreateSimulation {
  return (size) => {
    const { masses, springs } = createRing(vector, size);
    return {
      step: () => step(springs, masses, DT),
      state: () => masses.flatMap(({ pos, vel }) => [pos, vel].flatMap(vector.numbers)),
    };
  };
}
