import { Quaternion, Vector3 } from "three";
import { rotationObjects, vectorObjects } from "../math/formats.js";
import { hierarchyScene, type Joint } from "./scene.js";

function step(joints: readonly Joint<Vector3, Quaternion>[]): void {
  for (let i = 0; i < joints.length; i++) {
    const { parent, local, world, spin } = joints[i]!;
    local.rot.multiply(spin).normalize();
    world.rot.multiplyQuaternions(parent.rot, local.rot);
    world.pos.copy(local.pos).applyQuaternion(parent.rot).add(parent.pos);
  }
}

export const create = hierarchyScene(vectorObjects(Vector3), rotationObjects(Quaternion), step);
