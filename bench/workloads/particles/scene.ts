// Particles under constant acceleration and drag. One operation moves one particle.
import type { VectorFormat } from "../math/formats.js";
import { Random } from "../random.js";
import type { CreateSimulation } from "../simulation.js";

export interface Particle<V> {
  readonly pos: V;
  readonly vel: V;
  readonly acc: V;
}

type Step<V> = (particles: readonly Particle<V>[], dt: number, drag: number) => void;

export const DT = 1 / 60;
export const DRAG = 0.99;

export function createParticles<V>(vector: VectorFormat<V>, size: number): Particle<V>[] {
  const random = new Random();
  return Array.from({ length: size }, () => ({
    pos: vector.from(random.vector(100)),
    vel: vector.from(random.vector(5)),
    acc: vector.from(random.vector(10)),
  }));
}

export function particleScene<V>(vector: VectorFormat<V>, step: Step<V>): CreateSimulation {
  return (size) => {
    const particles = createParticles(vector, size);
    return {
      step: () => step(particles, DT, DRAG),
      state: () => particles.flatMap(({ pos, vel }) => [pos, vel].flatMap(vector.numbers)),
    };
  };
}
