import { vec3 } from "gl-matrix";
import { scratchVector, vectorArrays } from "../math/formats.js";
import { springScene, type Mass, type Spring } from "./scene.js";

const { dot, length: lengthOf, scale, scaleAndAdd, subtract } = vec3;

const direction = scratchVector();
const relativeVel = scratchVector();

function step(springs: readonly Spring<vec3>[], masses: readonly Mass<vec3>[], dt: number): void {
  for (let i = 0; i < springs.length; i++) {
    const { a, b, restLength, stiffness, damping } = springs[i]!;
    const length = lengthOf(subtract(direction, b.pos, a.pos));
    scale(direction, direction, 1 / length);
    const speed = dot(subtract(relativeVel, b.vel, a.vel), direction);
    const pull = (stiffness * (length - restLength) + damping * speed) * dt;
    scaleAndAdd(a.vel, a.vel, direction, pull);
    scaleAndAdd(b.vel, b.vel, direction, -pull);
  }
  for (let i = 0; i < masses.length; i++) {
    const { pos, vel } = masses[i]!;
    scaleAndAdd(pos, pos, vel, dt);
  }
}

export const create = springScene(vectorArrays, step);
