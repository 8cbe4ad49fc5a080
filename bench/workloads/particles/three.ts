import { Vector3 } from "three";
import { vectorObjects } from "../math/formats.js";
import { particleScene, type Particle } from "./scene.js";

function step(particles: readonly Particle<Vector3>[], dt: number, drag: number): void {
  for (let i = 0; i < particles.length; i++) {
    const { pos, vel, acc } = particles[i]!;
    vel.addScaledVector(acc, dt).multiplyScalar(drag);
    pos.addScaledVector(vel, dt);
  }
}

export const create = particleScene(vectorObjects(Vector3), step);
