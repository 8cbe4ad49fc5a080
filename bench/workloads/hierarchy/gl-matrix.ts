import { quat, vec3 } from "gl-matrix";
import { rotationArrays, vectorArrays } from "../math/formats.js";
import { hierarchyScene, type Joint } from "./scene.js";

const { multiply, normalize } = quat;
const { add, transformQuat } = vec3;

function step(joints: readonly Joint<vec3, quat>[]): void {
  for (let i = 0; i < joints.length; i++) {
    const { parent, local, world, spin } = joints[i]!;
    normalize(local.rot, multiply(local.rot, local.rot, spin));
    multiply(world.rot, parent.rot, local.rot);
    add(world.pos, parent.pos, transformQuat(world.pos, local.pos, parent.rot));
  }
}

export const create = hierarchyScene(vectorArrays, rotationArrays, step);
