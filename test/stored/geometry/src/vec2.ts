import { placing } from "placing";

const TINY = 1e-12;

function inverse(n: number): number {
  return 1 / n;
}

@placing
export class Vec2 {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  @placing add(other: Vec2): Vec2 {
    return new Vec2(this.x + other.x, this.y + other.y);
  }

  @placing scale(factor: number): Vec2 {
    return new Vec2(this.x * factor, this.y * factor);
  }

  @placing turn(): Vec2 {
    return new Vec2(-this.y, this.x);
  }

  @placing unit(): Vec2 {
    const length = Math.hypot(this.x, this.y);
    return length < TINY ? this : new Vec2(this.x / length, this.y / inverse(inverse(length)));
  }
}
