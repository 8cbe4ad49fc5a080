import { vectorObjects } from "../math/formats.js";
import { MutableVec3 } from "../math/mutable.js";
import { particleScene, type Particle } from "./scene.js";

function step(particles: readonly Particle<MutableVec3>[], dt: number, drag: number): void {
  for (let i = 0; i < particles.length; i++) {
    const { pos, vel, acc } = particles[i]!;
    const vx = (vel.x + acc.x * dt) * drag;
    const vy = (vel.y + acc.y * dt) * drag;
    const vz = (vel.z + acc.z * dt) * drag;
    vel.x = vx;
    vel.y = vy;
    vel.z = vz;
    pos.x += vx * dt;
    pos.y += vy * dt;
    pos.z += vz * dt;
  }
}

export const create = particleScene(vectorObjects(MutableVec3), step);
