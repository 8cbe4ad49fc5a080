import { place } from "placing";
import type { Vec3 } from "./vec3.js";

export interface Body {
  readonly pos: Vec3;
  readonly vel: Vec3;
}

export function step(bodies: readonly Body[], gravity: Vec3, dt: number): void {
  for (const b of bodies) {
    place(b.vel, b.vel.add(gravity.scale(dt)));
    place(b.pos, b.pos.add(b.vel.scale(dt)));
  }
}
