import { place } from "placing";
import { vectorObjects } from "../math/formats.js";
import { Vec3 } from "../math/vec3.js";
import { SOFTENING, starScene, type Star } from "./scene.js";

function step(stars: readonly Star<Vec3>[], dt: number): void {
  for (const star of stars) {
    let acc = new Vec3(0, 0, 0);
    for (const other of stars) {
      if (other === star) continue;
      const offset = other.pos.sub(star.pos);
      const squared = offset.lengthSquared() + SOFTENING;
      acc = acc.add(offset.scale(other.mass / (squared * Math.sqrt(squared))));
    }
    place(star.vel, star.vel.add(acc.scale(dt)));
  }
  for (const star of stars) place(star.pos, star.pos.add(star.vel.scale(dt)));
}

export const create = starScene(vectorObjects(Vec3), step);
