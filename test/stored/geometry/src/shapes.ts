import { placing } from "placing";
import { Vec2 } from "./vec2.js";

export class Ray {
  @placing readonly origin!: Vec2;
  @placing readonly direction!: Vec2;
  bounces = 0;

  @placing static new(origin: Vec2, direction: Vec2): Ray {
    return { origin, direction };
  }
}

/** @placing */
export function bounds({ x, y }: Vec2): { low: number; high: number } {
  return { low: Math.min(x, y), high: Math.max(x, y) };
}

/** @placing */
export function halved(v: Vec2, times: number): Vec2 {
  return times === 0 ? new Vec2(v.x, v.y) : halved(v.scale(0.5), times - 1);
}
