// The files of a generated project that use marked code, and the same files as they would be without the plugin.

export interface Spelling {
  imports(names: string): string;
  readonly mark: string;
  readonly field: string;
  place(target: string, value: string): string;
}

export const marked: Spelling = {
  imports: (names) => `import { ${names} } from "placing";\n`,
  mark: "@placing ",
  field: "@placing readonly ",
  place: (target, value) => `place(${target}, ${value})`,
};

export const unmarked: Spelling = {
  imports: () => "",
  mark: "",
  field: "",
  place: (target, value) => `${target} = ${value}`,
};

export const vec3 = ({ imports, mark }: Spelling): string => `${imports("placing")}
${mark}export class Vec3 {
  constructor(
    readonly x: number,
    readonly y: number,
    readonly z: number,
  ) {}

  ${mark}add(o: Vec3): Vec3 {
    return new Vec3(this.x + o.x, this.y + o.y, this.z + o.z);
  }

  ${mark}sub(o: Vec3): Vec3 {
    return new Vec3(this.x - o.x, this.y - o.y, this.z - o.z);
  }

  ${mark}scale(k: number): Vec3 {
    return new Vec3(this.x * k, this.y * k, this.z * k);
  }

  ${mark}cross(o: Vec3): Vec3 {
    return new Vec3(this.y * o.z - this.z * o.y, this.z * o.x - this.x * o.z, this.x * o.y - this.y * o.x);
  }

  dot(o: Vec3): number {
    return this.x * o.x + this.y * o.y + this.z * o.z;
  }

  length(): number {
    return Math.sqrt(this.dot(this));
  }
}
`;

/** It calls the marked vector's methods, and marks a class of its own. */
export const world = (name: string, { imports, mark, field, place }: Spelling): string => `${imports("place, placing")}\
import { clamp } from "../common.js";
import { Vec3 } from "../vec3.js";

const gravity = new Vec3(0, -9.81, 0);
const wind = new Vec3(0.5, 0, 0.25);

${mark}export class ${name}Body {
  ${field}pos: Vec3;
  ${field}vel: Vec3;

  constructor(
    readonly mass: number,
    height: number,
  ) {
    this.pos = new Vec3(0, height, 0);
    this.vel = new Vec3(0, 0, 0);
  }
}

export class ${name} {
  private readonly bodies: ${name}Body[] = [];
  private readonly springs: { a: ${name}Body; b: ${name}Body; rest: number }[] = [];

  spawn(mass: number): void {
    const body = new ${name}Body(clamp(mass, 1, 10), this.bodies.length);
    const last = this.bodies.at(-1);
    if (last) this.springs.push({ a: last, b: body, rest: body.pos.sub(last.pos).length() });
    this.bodies.push(body);
  }

  /** Gives the kinetic energy. */
  step(dt: number): number {
    for (const { a, b, rest } of this.springs) {
      const span = b.pos.sub(a.pos);
      const length = span.length();
      if (length === 0) continue;
      const impulse = span.scale((40 * (length - rest) * dt) / length);
      ${place("a.vel", "a.vel.add(impulse.scale(1 / a.mass))")};
      ${place("b.vel", "b.vel.sub(impulse.scale(1 / b.mass))")};
    }
    let energy = 0;
    for (const body of this.bodies) {
      ${place("body.vel", "body.vel.add(gravity.add(wind.cross(body.vel)).scale(dt))")};
      ${place("body.pos", "body.pos.add(body.vel.scale(dt))")};
      energy += (body.mass * body.vel.dot(body.vel)) / 2;
    }
    return energy;
  }
}
`;
