import { step, type Body } from "./body.js";
import { Vec3 } from "./vec3.js";

export interface Fountain {
  step(): void;
  state(): number[];
}

const GRAVITY = new Vec3(0, -9.81, 0);
const DT = 1 / 60;

export function create(count: number): Fountain {
  const bodies = Array.from({ length: count }, (_, i): Body => ({
    pos: new Vec3(0, 0, 0),
    vel: new Vec3(Math.cos(i), 12.5, Math.sin(i)),
  }));
  return {
    step: () => step(bodies, GRAVITY, DT),
    state: () => bodies.flatMap(({ pos }) => [pos.x, pos.y, pos.z]),
  };
}
