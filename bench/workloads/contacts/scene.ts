// Cubes tumbling on a slope. One operation finds a cube's deepest corner, applies the contact's impulse with
// friction, and advances the cube's position and rotation.
import type { RotationFormat, VectorFormat } from "../math/formats.js";
import { Random, type Xyz } from "../random.js";
import type { CreateSimulation } from "../simulation.js";

export interface Body<V, Q> {
  readonly pos: V;
  readonly vel: V;
  /** The angular velocity. */
  readonly spin: V;
  readonly rot: Q;
  readonly halfSize: number;
  readonly inverseMass: number;
  /** A cube's is the same about every axis. */
  readonly inverseInertia: number;
}

/** The ground is the plane through the origin with this `normal`. */
type Step<V, Q> = (bodies: readonly Body<V, Q>[], normal: V, gravity: V, dt: number) => void;

export const DT = 1 / 60;
export const NORMAL: Xyz = [2 / 15, 14 / 15, 5 / 15];
export const GRAVITY: Xyz = [0.1, -9.8, 0.1];
export const FRICTION = 0.6;
/** The speed at which a corner is pushed out, for each unit of its depth. */
export const RECOVERY = 12;
/** A slower slide has no direction to speak of. */
export const MIN_SLIDE = 1e-6;

export function createBodies<V, Q>(vector: VectorFormat<V>, rotation: RotationFormat<Q>, size: number): Body<V, Q>[] {
  const random = new Random();
  const [nx, ny, nz] = NORMAL;
  return Array.from({ length: size }, () => {
    const [x, , z] = random.vector(50);
    const halfSize = random.between(0.3, 0.6);
    const inverseMass = random.between(0.5, 2);
    return {
      // Touching the ground already, so that early frames do the same work as late ones.
      pos: vector.from([x, (1.3 * halfSize - nx * x - nz * z) / ny, z]),
      vel: vector.from(random.vector(0.5)),
      spin: vector.from(random.vector(1)),
      rot: rotation.from(random.rotation(Math.PI)),
      halfSize,
      inverseMass,
      inverseInertia: (1.5 * inverseMass) / (halfSize * halfSize),
    };
  });
}

export function contactScene<V, Q>(
  vector: VectorFormat<V>,
  rotation: RotationFormat<Q>,
  step: Step<V, Q>,
): CreateSimulation {
  return (size) => {
    const bodies = createBodies(vector, rotation, size);
    const normal = vector.from(NORMAL);
    const gravity = vector.from(GRAVITY);
    return {
      step: () => step(bodies, normal, gravity, DT),
      state: () =>
        bodies.flatMap(({ pos, vel, spin, rot }) => [
          ...vector.numbers(pos),
          ...vector.numbers(vel),
          ...vector.numbers(spin),
          ...rotation.numbers(rot),
        ]),
    };
  };
}
