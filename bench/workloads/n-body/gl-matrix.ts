import { vec3 } from "gl-matrix";
import { scratchVector, vectorArrays } from "../math/formats.js";
import { SOFTENING, starScene, type Star } from "./scene.js";

const { scaleAndAdd, squaredLength, subtract, zero } = vec3;

const acc = scratchVector();
const offset = scratchVector();

function step(stars: readonly Star<vec3>[], dt: number): void {
  for (const star of stars) {
    const { pos, vel } = star;
    zero(acc);
    for (const other of stars) {
      if (other === star) continue;
      const squared = squaredLength(subtract(offset, other.pos, pos)) + SOFTENING;
      scaleAndAdd(acc, acc, offset, other.mass / (squared * Math.sqrt(squared)));
    }
    scaleAndAdd(vel, vel, acc, dt);
  }
  for (const { pos, vel } of stars) scaleAndAdd(pos, pos, vel, dt);
}

export const create = starScene(vectorArrays, step);
