import { vectorObjects } from "../math/formats.js";
import { MutableVec3 } from "../math/mutable.js";
import { springScene, type Mass, type Spring } from "./scene.js";

function step(springs: readonly Spring<MutableVec3>[], masses: readonly Mass<MutableVec3>[], dt: number): void {
  for (let i = 0; i < springs.length; i++) {
    const { a, b, restLength, stiffness, damping } = springs[i]!;
    const { pos: aPos, vel: aVel } = a;
    const { pos: bPos, vel: bVel } = b;
    const sx = bPos.x - aPos.x;
    const sy = bPos.y - aPos.y;
    const sz = bPos.z - aPos.z;
    const length = Math.sqrt(sx * sx + sy * sy + sz * sz);
    const k = 1 / length;
    const dx = sx * k;
    const dy = sy * k;
    const dz = sz * k;
    const speed = (bVel.x - aVel.x) * dx + (bVel.y - aVel.y) * dy + (bVel.z - aVel.z) * dz;
    const pull = (stiffness * (length - restLength) + damping * speed) * dt;
    const ix = dx * pull;
    const iy = dy * pull;
    const iz = dz * pull;
    aVel.x += ix;
    aVel.y += iy;
    aVel.z += iz;
    bVel.x -= ix;
    bVel.y -= iy;
    bVel.z -= iz;
  }
  for (let i = 0; i < masses.length; i++) {
    const { pos, vel } = masses[i]!;
    pos.x += vel.x * dt;
    pos.y += vel.y * dt;
    pos.z += vel.z * dt;
  }
}

export const create = springScene(vectorObjects(MutableVec3), step);
