import { place } from "placing";
import { vectorObjects } from "../math/formats.js";
import { Vec3 } from "../math/vec3.js";
import { particleScene, type Particle } from "./scene.js";

function step(particles: readonly Particle<Vec3>[], dt: number, drag: number): void {
  for (const p of particles) {
    place(p.vel, p.vel.add(p.acc.scale(dt)).scale(drag));
    place(p.pos, p.pos.add(p.vel.scale(dt)));
  }
}

export const create = particleScene(vectorObjects(Vec3), step);
