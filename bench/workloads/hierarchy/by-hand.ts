import { rotationObjects, vectorObjects } from "../math/formats.js";
import { MutableQuat, MutableVec3 } from "../math/mutable.js";
import { hierarchyScene, type Joint } from "./scene.js";

function step(joints: readonly Joint<MutableVec3, MutableQuat>[]): void {
  for (let i = 0; i < joints.length; i++) {
    const { parent, local, world, spin } = joints[i]!;
    const localRot = local.rot;
    const { x: ax, y: ay, z: az, w: aw } = localRot;
    const { x: sx, y: sy, z: sz, w: sw } = spin;
    const mx = aw * sx + ax * sw + ay * sz - az * sy;
    const my = aw * sy + ay * sw + az * sx - ax * sz;
    const mz = aw * sz + az * sw + ax * sy - ay * sx;
    const mw = aw * sw - ax * sx - ay * sy - az * sz;
    const k = 1 / Math.sqrt(mx * mx + my * my + mz * mz + mw * mw);
    const lx = (localRot.x = mx * k);
    const ly = (localRot.y = my * k);
    const lz = (localRot.z = mz * k);
    const lw = (localRot.w = mw * k);

    const worldRot = world.rot;
    const { x: px, y: py, z: pz, w: pw } = parent.rot;
    worldRot.x = pw * lx + px * lw + py * lz - pz * ly;
    worldRot.y = pw * ly + py * lw + pz * lx - px * lz;
    worldRot.z = pw * lz + pz * lw + px * ly - py * lx;
    worldRot.w = pw * lw - px * lx - py * ly - pz * lz;

    const worldPos = world.pos;
    const { x: ox, y: oy, z: oz } = parent.pos;
    const { x: vx, y: vy, z: vz } = local.pos;
    const tx = (py * vz - pz * vy) * 2;
    const ty = (pz * vx - px * vz) * 2;
    const tz = (px * vy - py * vx) * 2;
    worldPos.x = ox + (vx + tx * pw + (py * tz - pz * ty));
    worldPos.y = oy + (vy + ty * pw + (pz * tx - px * tz));
    worldPos.z = oz + (vz + tz * pw + (px * ty - py * tx));
  }
}

export const create = hierarchyScene(vectorObjects(MutableVec3), rotationObjects(MutableQuat), step);
