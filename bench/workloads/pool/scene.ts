// Bullets that come and go. One operation retires a bullet, chosen at random, and fires a new one in its place.
import { Random } from "../random.js";
import type { CreateSimulation } from "../simulation.js";

export interface Gun {
  readonly x: number;
  readonly y: number;
  readonly speed: number;
}

export interface Shot {
  readonly x: number;
  readonly y: number;
  readonly vx: number;
  readonly vy: number;
  readonly gun: Gun | undefined;
}

/** `turns` holds the index of the bullet that each operation replaces. */
type Step<B> = (bullets: B[], turns: readonly number[], gun: Gun) => void;

export function poolScene<B extends Shot>(fire: (gun: Gun, turn: number) => B, step: Step<B>): CreateSimulation {
  return (size) => {
    const random = new Random();
    const guns = Array.from({ length: 7 }, () => ({
      x: random.between(0, 9),
      y: random.between(0, 9),
      speed: random.between(1, 2),
    }));
    const bullets = Array.from({ length: size }, (_, turn) => fire(guns[0]!, turn));
    let frame = 0;
    const turns = bullets.map(() => Math.floor(random.between(0, size)));
    return {
      step: () => step(bullets, turns, guns[frame++ % guns.length]!),
      state: () => bullets.flatMap(({ x, y, vx, vy }) => [x, y, vx, vy]),
    };
  };
}
