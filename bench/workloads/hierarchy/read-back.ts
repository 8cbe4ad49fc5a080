import { place } from "placing";
import { rotationObjects, vectorObjects } from "../math/formats.js";
import { Quat } from "../math/quat.js";
import { Vec3 } from "../math/vec3.js";
import { hierarchyScene, type Joint } from "./scene.js";

function step(joints: readonly Joint<Vec3, Quat>[]): void {
  for (const { parent, local, world, spin } of joints) {
    place(local.rot, local.rot.mul(spin).unit());
    place(world.rot, parent.rot.mul(local.rot));
    place(world.pos, parent.pos.add(parent.rot.rotate(local.pos)));
  }
}

export const create = hierarchyScene(vectorObjects(Vec3), rotationObjects(Quat), step);
