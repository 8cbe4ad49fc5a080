import { vec3 } from "gl-matrix";
import { vectorArrays } from "../math/formats.js";
import { particleScene, type Particle } from "./scene.js";

const { scale, scaleAndAdd } = vec3;

function step(particles: readonly Particle<vec3>[], dt: number, drag: number): void {
  for (let i = 0; i < particles.length; i++) {
    const { pos, vel, acc } = particles[i]!;
    scale(vel, scaleAndAdd(vel, vel, acc, dt), drag);
    scaleAndAdd(pos, pos, vel, dt);
  }
}

export const create = particleScene(vectorArrays, step);
