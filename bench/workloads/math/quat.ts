import { placing } from "placing";
import { Vec3 } from "./vec3.js";

@placing
export class Quat {
  constructor(
    readonly x: number,
    readonly y: number,
    readonly z: number,
    readonly w: number,
  ) {}

  @placing mul(o: Quat): Quat {
    return new Quat(
      this.w * o.x + this.x * o.w + this.y * o.z - this.z * o.y,
      this.w * o.y + this.y * o.w + this.z * o.x - this.x * o.z,
      this.w * o.z + this.z * o.w + this.x * o.y - this.y * o.x,
      this.w * o.w - this.x * o.x - this.y * o.y - this.z * o.z,
    );
  }

  @placing unit(): Quat {
    const k = 1 / Math.sqrt(this.x * this.x + this.y * this.y + this.z * this.z + this.w * this.w);
    return new Quat(this.x * k, this.y * k, this.z * k, this.w * k);
  }

  @placing conjugate(): Quat {
    return new Quat(-this.x, -this.y, -this.z, this.w);
  }

  @placing rotate(v: Vec3): Vec3 {
    const axis = new Vec3(this.x, this.y, this.z);
    const t = axis.cross(v).scale(2);
    return v.add(t.scale(this.w)).add(axis.cross(t));
  }
}
