import { place } from "placing";
import { type Particle, SOFTENING, type Star } from "./bodies";
import { Vec3 } from "./vec3";

/** @noalloc */
export function step(dust: Particle[], stars: Star[], dt: number): void {
  for (const p of dust) {
    let pull = new Vec3(0, 0, 0);
    for (const star of stars) {
      const gap = star.pos.sub(p.pos);
      const d2 = gap.dot(gap) + SOFTENING;
      pull = pull.add(gap.scale(star.mass / (d2 * Math.sqrt(d2))));
    }
    place(p.vel, p.vel.add(pull.scale(dt)));
    place(p.pos, p.pos.add(p.vel.scale(dt)));
  }
}
