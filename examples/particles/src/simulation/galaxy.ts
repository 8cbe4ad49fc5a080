// A disc of dust around a heavy star, stirred by two light ones.
import { place } from "placing";
import { type Particle, SOFTENING, type Star } from "./bodies";
import { step } from "./step";
import { Vec3 } from "./vec3";

const DT = 0.003;
const ARMS = 2;

/** Evenly spread in [0, 1), and the same in every run. */
function spread(index: number, prime: number): number {
  return (index * index * Math.sqrt(prime)) % 1;
}

function particle(index: number): Particle {
  const radius = 0.06 + 0.94 * spread(index, 2) ** 1.2;
  const offArm = (Math.PI / ARMS) * (2 * spread(index, 3) - 1) ** 3;
  const angle = (2 * Math.PI * index) / ARMS + offArm - 2 * radius;
  const speed = radius / (radius * radius + SOFTENING) ** 0.75;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    pos: new Vec3(radius * cos, radius * sin, 0.03 * (spread(index, 5) - 0.5)),
    vel: new Vec3(-speed * sin, speed * cos, 0),
  };
}

export class Galaxy {
  /** The hot function as the browser received it. */
  static readonly code: string = step.toString();

  readonly #dust: Particle[];
  readonly #stars: Star[] = [
    { pos: new Vec3(0, 0, 0), mass: 1, orbit: 0 },
    { pos: new Vec3(0, 0, 0), mass: 0.004, orbit: 0.5 },
    { pos: new Vec3(0, 0, 0), mass: 0.008, orbit: 0.85 },
  ];
  #time = 0;

  constructor(count: number) {
    this.#dust = Array.from({ length: count }, (_, index) => particle(index));
  }

  advance(): void {
    this.#time += DT;
    for (const star of this.#stars) {
      if (star.orbit === 0) continue;
      const angle = this.#time / star.orbit ** 1.5;
      place(star.pos, new Vec3(Math.cos(angle), Math.sin(angle), 0).scale(star.orbit));
    }
    step(this.#dust, this.#stars, DT);
  }

  /** Writes x, y and z of each particle in turn. */
  copyPositions(into: Float64Array): void {
    for (let i = 0; i < this.#dust.length; i++) {
      const { pos } = this.#dust[i];
      into[3 * i] = pos.x;
      into[3 * i + 1] = pos.y;
      into[3 * i + 2] = pos.z;
    }
  }
}
