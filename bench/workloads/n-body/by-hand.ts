import { vectorObjects } from "../math/formats.js";
import { MutableVec3 } from "../math/mutable.js";
import * as settings from "./scene.js";
import { starScene, type Star } from "./scene.js";

const { SOFTENING } = settings;

function step(stars: readonly Star<MutableVec3>[], dt: number): void {
  for (let i = 0; i < stars.length; i++) {
    const star = stars[i]!;
    const { x, y, z } = star.pos;
    let ax = 0;
    let ay = 0;
    let az = 0;
    for (let j = 0; j < stars.length; j++) {
      const other = stars[j]!;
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
  for (let i = 0; i < stars.length; i++) {
    const { pos, vel } = stars[i]!;
    pos.x += vel.x * dt;
    pos.y += vel.y * dt;
    pos.z += vel.z * dt;
  }
}

export const create = starScene(vectorObjects(MutableVec3), step);
