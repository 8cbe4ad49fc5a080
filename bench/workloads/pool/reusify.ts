import reusify from "reusify";
import { type Gun, poolScene } from "./scene.js";

class Bullet {
  x = 0.5;
  y = 0.5;
  vx = 0.5;
  vy = 0.5;
  gun: Gun | undefined = undefined;
  next: Bullet | null = null;
}

const pool = reusify(Bullet);

function fire(gun: Gun, turn: number): Bullet {
  const bullet = pool.get();
  bullet.x = gun.x;
  bullet.y = gun.y;
  bullet.vx = gun.speed * (turn + 0.5);
  bullet.vy = gun.speed / 3;
  bullet.gun = gun;
  return bullet;
}

function step(bullets: Bullet[], turns: readonly number[], gun: Gun): void {
  for (let i = 0; i < turns.length; i++) {
    const turn = turns[i]!;
    const old = bullets[turn]!;
    old.gun = undefined;
    pool.release(old);
    bullets[turn] = fire(gun, turn);
  }
}

export const create = poolScene(fire, step);
