import { vectorObjects } from "../math/formats.js";
import { MutableVec3 } from "../math/mutable.js";
import { SOFTENING, starScene, type Star } from "./scene.js";

function step(stars: readonly Star<MutableVec3>[], dt: number): void {
  for (const star of stars) {
    const { x, y, z } = star.pos;
    let ax = 0;
    let ay = 0;
    let az = 0;
    for (const other of stars) {
      if (other === star) continue;
      const { pos } = other;
      const dx = pos.x - x;
      const dy = pos.y - y;
      const dz = pos.z - z;
      const squared = dx * dx + dy * dy + dz * dz + SOFTENING;
      const pull = other.mass / (squared * Math.sqrt(squared));
      ax += dx * pull;
      ay += dy * pull;
      az += dz * pull;
    }
    const { vel } = star;
    vel.x += ax * dt;
    vel.y += ay * dt;
    vel.z += az * dt;
  }
  for (const { pos, vel } of stars) {
    pos.x += vel.x * dt;
    pos.y += vel.y * dt;
    pos.z += vel.z * dt;
  }
}

export const create = starScene(vectorObjects(MutableVec3), step);
