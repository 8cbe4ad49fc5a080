import { Vector3 } from "three";
import { vectorObjects } from "../math/formats.js";
import * as settings from "./scene.js";
import { rayScene, type Pixel, type Sphere, type World } from "./scene.js";

const { AMBIENT, BOUNCES, NEAR } = settings;

// Each level is done with these before it recurses, so one set serves them all.
const toCentre = new Vector3();
const point = new Vector3();
const normal = new Vector3();
const heading = new Vector3();

/** Negative if the ray misses. */
function distanceTo(sphere: Sphere<Vector3>, origin: Vector3, direction: Vector3): number {
  const along = toCentre.subVectors(sphere.centre, origin).dot(direction);
  const inside = sphere.radius * sphere.radius - toCentre.lengthSq() + along * along;
  return inside > 0 ? along - Math.sqrt(inside) : -1;
}

function isLit(world: World<Vector3>): boolean {
  for (let i = 0; i < world.spheres.length; i++) {
    const sphere = world.spheres[i]!;
    if (distanceTo(sphere, point, world.light) > NEAR) return false;
  }
  return true;
}

function trace(out: Vector3, world: World<Vector3>, origin: Vector3, direction: Vector3, bounces: number): void {
  let nearest: Sphere<Vector3> | null = null;
  let least = Infinity;
  for (let i = 0; i < world.spheres.length; i++) {
    const sphere = world.spheres[i]!;
    const distance = distanceTo(sphere, origin, direction);
    if (distance > NEAR && distance < least) {
      nearest = sphere;
      least = distance;
    }
  }
  if (!nearest) {
    out.copy(world.sky).multiplyScalar(1 - direction.y / 2);
    return;
  }
  point.copy(origin).addScaledVector(direction, least);
  const facing = normal
    .subVectors(point, nearest.centre)
    .multiplyScalar(1 / nearest.radius)
    .dot(world.light);
  const brightness = AMBIENT + (facing > 0 && isLit(world) ? facing : 0);
  if (bounces === 0) {
    out.copy(nearest.colour).multiplyScalar(brightness);
    return;
  }
  trace(out, world, point, heading.copy(direction).addScaledVector(normal, -2 * direction.dot(normal)), bounces - 1);
  out.multiplyScalar(nearest.shine).addScaledVector(nearest.colour, brightness * (1 - nearest.shine));
}

function step(world: World<Vector3>, pixels: readonly Pixel<Vector3>[]): void {
  for (let i = 0; i < pixels.length; i++) {
    const { u, v, colour } = pixels[i]!;
    trace(colour, world, world.eye, heading.set(u, v, 1).normalize(), BOUNCES);
  }
}

export const create = rayScene(vectorObjects(Vector3), step);
