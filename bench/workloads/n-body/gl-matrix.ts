import { vec3 } from "gl-matrix";
import { scratchVector, vectorArrays } from "../math/formats.js";
import * as settings from "./scene.js";
import { starScene, type Star } from "./scene.js";

const { SOFTENING } = settings;

const { scaleAndAdd, squaredLength, subtract, zero } = vec3;

const acc = scratchVector();
const offset = scratchVector();

function step(stars: readonly Star<vec3>[], dt: number): void {
  for (let i = 0; i < stars.length; i++) {
    const star = stars[i]!;
    const { pos, vel } = star;
    zero(acc);
    for (let j = 0; j < stars.length; j++) {
      const other = stars[j]!;
      if (other === star) continue;
      const squared = squaredLength(subtract(offset, other.pos, pos)) + SOFTENING;
      scaleAndAdd(acc, acc, offset, other.mass / (squared * Math.sqrt(squared)));
    }
    scaleAndAdd(vel, vel, acc, dt);
  }
  for (let i = 0; i < stars.length; i++) {
    const { pos, vel } = stars[i]!;
    scaleAndAdd(pos, pos, vel, dt);
  }
}

export const create = starScene(vectorArrays, step);
