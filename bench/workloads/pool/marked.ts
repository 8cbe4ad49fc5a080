import { place, placing, Pool, slot } from "placing";
import { type Gun, poolScene } from "./scene.js";

@placing
class Bullet {
  constructor(
    readonly x: number,
    readonly y: number,
    readonly vx: number,
    readonly vy: number,
    readonly gun: Gun,
  ) {}
}

const pool = new Pool(() => slot(Bullet));

function fire(gun: Gun, turn: number): Bullet {
  return place(pool, new Bullet(gun.x, gun.y, gun.speed * (turn + 0.5), gun.speed / 3, gun));
}

function step(bullets: Bullet[], turns: readonly number[], gun: Gun): void {
  for (let i = 0; i < turns.length; i++) {
    const turn = turns[i]!;
    pool.release(bullets[turn]!);
    bullets[turn] = fire(gun, turn);
  }
}

export const create = poolScene(fire, step);
