// Shiny spheres on a floor, under one light. One operation colours a pixel: its ray, shadows and reflections.
import type { VectorFormat } from "../math/formats.js";
import { Random } from "../random.js";
import type { CreateSimulation } from "../simulation.js";

export interface Sphere<V> {
  readonly centre: V;
  readonly radius: number;
  readonly colour: V;
  /** The share of its colour that is reflection. */
  readonly shine: number;
}

export interface World<V> {
  readonly spheres: readonly Sphere<V>[];
  readonly eye: V;
  /** The direction to the light. */
  readonly light: V;
  readonly sky: V;
}

export interface Pixel<V> {
  /** Its ray passes through (u, v, 1), as seen from the eye. */
  readonly u: number;
  readonly v: number;
  readonly colour: V;
}

type Step<V> = (world: World<V>, pixels: readonly Pixel<V>[]) => void;

export const BOUNCES = 3;
export const AMBIENT = 0.15;
/** A nearer hit is the surface that the ray just left. */
export const NEAR = 1e-6;

const BALLS = 6;

function createWorld<V>(vector: VectorFormat<V>, random: Random): World<V> {
  const shade = (): number => random.between(0.1, 0.9);
  const sphere = (x: number, y: number, z: number, radius: number): Sphere<V> => ({
    centre: vector.from([x, y, z]),
    radius,
    colour: vector.from([shade(), shade(), shade()]),
    shine: random.between(0.2, 0.7),
  });
  const balls = Array.from({ length: BALLS }, (_, i) => {
    const angle = (2 * Math.PI * (i + 0.3)) / BALLS;
    return sphere(2.2 * Math.cos(angle), random.between(0.9, 1.6), 2.2 * Math.sin(angle), random.between(0.8, 1));
  });
  return {
    spheres: [sphere(0.1, -100.5, 0.1, 100.5), ...balls],
    eye: vector.from([0.1, 1.7, -5.5]),
    light: vector.from([2 / 7, 6 / 7, -3 / 7]),
    sky: vector.from([0.5, 0.7, 0.9]),
  };
}

export function rayScene<V>(vector: VectorFormat<V>, step: Step<V>): CreateSimulation {
  return (size) => {
    const random = new Random();
    const world = createWorld(vector, random);
    const width = Math.ceil(Math.sqrt(size));
    const pixels = Array.from({ length: size }, (_, i) => ({
      u: ((i % width) + random.between(0, 1)) / width - 0.5,
      v: 0.3 - (Math.floor(i / width) + random.between(0, 1)) / width,
      colour: vector.from(random.vector(1)),
    }));
    return { step: () => step(world, pixels), state: () => pixels.flatMap(({ colour }) => vector.numbers(colour)) };
  };
}
