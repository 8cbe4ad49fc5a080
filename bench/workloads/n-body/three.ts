import { Vector3 } from "three";
import { vectorObjects } from "../math/formats.js";
import { SOFTENING, starScene, type Star } from "./scene.js";

const acc = new Vector3();
const offset = new Vector3();

function step(stars: readonly Star<Vector3>[], dt: number): void {
  for (const star of stars) {
    const { pos, vel } = star;
    acc.set(0, 0, 0);
    for (const other of stars) {
      if (other === star) continue;
      const squared = offset.subVectors(other.pos, pos).lengthSq() + SOFTENING;
      acc.addScaledVector(offset, other.mass / (squared * Math.sqrt(squared)));
    }
    vel.addScaledVector(acc, dt);
  }
  for (const { pos, vel } of stars) pos.addScaledVector(vel, dt);
}

export const create = starScene(vectorObjects(Vector3), step);
