import { place } from "placing";
import { vectorObjects } from "../math/formats.js";
import { Vec3 } from "../math/vec3.js";
import { AMBIENT, BOUNCES, NEAR, rayScene, type Pixel, type Sphere, type World } from "./scene.js";

interface Hit {
  readonly sphere: Sphere<Vec3>;
  readonly point: Vec3;
  readonly normal: Vec3;
}

/** Negative if the ray misses. */
function distanceTo(sphere: Sphere<Vec3>, origin: Vec3, direction: Vec3): number {
  const toCentre = sphere.centre.sub(origin);
  const along = toCentre.dot(direction);
  const inside = sphere.radius * sphere.radius - toCentre.lengthSquared() + along * along;
  return inside > 0 ? along - Math.sqrt(inside) : -1;
}

/** @placing */
function firstHit(world: World<Vec3>, origin: Vec3, direction: Vec3): Hit | null {
  let nearest: Sphere<Vec3> | null = null;
  let least = Infinity;
  for (const sphere of world.spheres) {
    const distance = distanceTo(sphere, origin, direction);
    if (distance > NEAR && distance < least) {
      nearest = sphere;
      least = distance;
    }
  }
  if (!nearest) return null;
  const point = origin.add(direction.scale(least));
  return { sphere: nearest, point, normal: point.sub(nearest.centre).scale(1 / nearest.radius) };
}

function isLit(world: World<Vec3>, point: Vec3): boolean {
  for (const sphere of world.spheres) {
    if (distanceTo(sphere, point, world.light) > NEAR) return false;
  }
  return true;
}

/** @placing */
function trace(world: World<Vec3>, origin: Vec3, direction: Vec3, bounces: number): Vec3 {
  const hit = firstHit(world, origin, direction);
  if (!hit) return world.sky.scale(1 - direction.y / 2);
  const { sphere, point, normal } = hit;
  const facing = normal.dot(world.light);
  const matte = sphere.colour.scale(AMBIENT + (facing > 0 && isLit(world, point) ? facing : 0));
  if (bounces === 0) return matte;
  const mirrored = direction.sub(normal.scale(2 * direction.dot(normal)));
  const reflection = trace(world, point, mirrored, bounces - 1);
  return matte.add(reflection.sub(matte).scale(sphere.shine));
}

function step(world: World<Vec3>, pixels: readonly Pixel<Vec3>[]): void {
  for (const pixel of pixels) {
    place(pixel.colour, trace(world, world.eye, new Vec3(pixel.u, pixel.v, 1).unit(), BOUNCES));
  }
}

export const create = rayScene(vectorObjects(Vec3), step);
