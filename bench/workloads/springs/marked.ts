import { place } from "placing";
import { vectorObjects } from "../math/formats.js";
import { Vec3 } from "../math/vec3.js";
import { springScene, type Mass, type Spring } from "./scene.js";

function step(springs: readonly Spring<Vec3>[], masses: readonly Mass<Vec3>[], dt: number): void {
  for (const { a, b, restLength, stiffness, damping } of springs) {
    const span = b.pos.sub(a.pos);
    const length = span.length();
    const direction = span.scale(1 / length);
    const speed = b.vel.sub(a.vel).dot(direction);
    const impulse = direction.scale((stiffness * (length - restLength) + damping * speed) * dt);
    place(a.vel, a.vel.add(impulse));
    place(b.vel, b.vel.sub(impulse));
  }
  for (const m of masses) place(m.pos, m.pos.add(m.vel.scale(dt)));
}

export const create = springScene(vectorObjects(Vec3), step);
