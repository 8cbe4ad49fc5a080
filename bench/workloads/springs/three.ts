import { Vector3 } from "three";
import { vectorObjects } from "../math/formats.js";
import { springScene, type Mass, type Spring } from "./scene.js";

const direction = new Vector3();
const relativeVel = new Vector3();

function step(springs: readonly Spring<Vector3>[], masses: readonly Mass<Vector3>[], dt: number): void {
  for (let i = 0; i < springs.length; i++) {
    const { a, b, restLength, stiffness, damping } = springs[i]!;
    const length = direction.subVectors(b.pos, a.pos).length();
    direction.divideScalar(length);
    const speed = relativeVel.subVectors(b.vel, a.vel).dot(direction);
    const pull = (stiffness * (length - restLength) + damping * speed) * dt;
    a.vel.addScaledVector(direction, pull);
    b.vel.addScaledVector(direction, -pull);
  }
  for (let i = 0; i < masses.length; i++) {
    const { pos, vel } = masses[i]!;
    pos.addScaledVector(vel, dt);
  }
}

export const create = springScene(vectorObjects(Vector3), step);
