import { Vector3 } from "three";
import { vectorObjects } from "../math/formats.js";
import * as settings from "./scene.js";
import { starScene, type Star } from "./scene.js";

const { SOFTENING } = settings;

const acc = new Vector3();
const offset = new Vector3();

function step(stars: readonly Star<Vector3>[], dt: number): void {
  for (let i = 0; i < stars.length; i++) {
    const star = stars[i]!;
    const { pos, vel } = star;
    acc.set(0, 0, 0);
    for (let j = 0; j < stars.length; j++) {
      const other = stars[j]!;
      if (other === star) continue;
      const squared = offset.subVectors(other.pos, pos).lengthSq() + SOFTENING;
      acc.addScaledVector(offset, other.mass / (squared * Math.sqrt(squared)));
    }
    vel.addScaledVector(acc, dt);
  }
  for (let i = 0; i < stars.length; i++) {
    const { pos, vel } = stars[i]!;
    pos.addScaledVector(vel, dt);
  }
}

export const create = starScene(vectorObjects(Vector3), step);
