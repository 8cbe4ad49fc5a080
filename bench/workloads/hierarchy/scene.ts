// A tree of spinning joints, parents first. One operation turns one joint and finds its pose in the world.
import type { RotationFormat, VectorFormat } from "../math/formats.js";
import { Random } from "../random.js";
import type { CreateSimulation } from "../simulation.js";

export interface Pose<V, Q> {
  readonly pos: V;
  readonly rot: Q;
}

export interface Joint<V, Q> {
  /** The parent's pose in the world. */
  readonly parent: Pose<V, Q>;
  readonly local: Pose<V, Q>;
  readonly world: Pose<V, Q>;
  /** The turn of one frame. */
  readonly spin: Q;
}

type Step<V, Q> = (joints: readonly Joint<V, Q>[]) => void;

const CHILDREN_PER_JOINT = 3;

export function createJoints<V, Q>(vector: VectorFormat<V>, rotation: RotationFormat<Q>, size: number): Joint<V, Q>[] {
  const random = new Random();
  const randomPose = (): Pose<V, Q> => ({
    pos: vector.from(random.vector(1)),
    rot: rotation.from(random.rotation(Math.PI)),
  });
  const joints: Joint<V, Q>[] = [];
  for (let i = 0; i < size; i++) {
    const parent = i === 0 ? randomPose() : joints[Math.floor((i - 1) / CHILDREN_PER_JOINT)]!.world;
    joints.push({ parent, local: randomPose(), world: randomPose(), spin: rotation.from(random.rotation(0.05)) });
  }
  return joints;
}

export function hierarchyScene<V, Q>(
  vector: VectorFormat<V>,
  rotation: RotationFormat<Q>,
  step: Step<V, Q>,
): CreateSimulation {
  return (size) => {
    const joints = createJoints(vector, rotation, size);
    return {
      step: () => step(joints),
      state: () =>
        joints.flatMap(({ local, world }) => [
          ...rotation.numbers(local.rot),
          ...rotation.numbers(world.rot),
          ...vector.numbers(world.pos),
        ]),
    };
  };
}
