import { vec3 } from "gl-matrix";
import { scratchVector, vectorArrays } from "../math/formats.js";
import * as settings from "./scene.js";
import { rayScene, type Pixel, type Sphere, type World } from "./scene.js";

const { AMBIENT, BOUNCES, NEAR } = settings;

const { dot, normalize, scale, scaleAndAdd, set, squaredLength, subtract } = vec3;

// Each level is done with these before it recurses, so one set serves them all.
const toCentre = scratchVector();
const point = scratchVector();
const normal = scratchVector();
const heading = scratchVector();

/** Negative if the ray misses. */
function distanceTo(sphere: Sphere<vec3>, origin: vec3, direction: vec3): number {
  const along = dot(subtract(toCentre, sphere.centre, origin), direction);
  const inside = sphere.radius * sphere.radius - squaredLength(toCentre) + along * along;
  return inside > 0 ? along - Math.sqrt(inside) : -1;
}

function isLit(world: World<vec3>): boolean {
  for (let i = 0; i < world.spheres.length; i++) {
    const sphere = world.spheres[i]!;
    if (distanceTo(sphere, point, world.light) > NEAR) return false;
  }
  return true;
}

function trace(out: vec3, world: World<vec3>, origin: vec3, direction: vec3, bounces: number): void {
  let nearest: Sphere<vec3> | null = null;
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
    scale(out, world.sky, 1 - direction[1]! / 2);
    return;
  }
  scaleAndAdd(point, origin, direction, least);
  const facing = dot(scale(normal, subtract(normal, point, nearest.centre), 1 / nearest.radius), world.light);
  const brightness = AMBIENT + (facing > 0 && isLit(world) ? facing : 0);
  if (bounces === 0) {
    scale(out, nearest.colour, brightness);
    return;
  }
  trace(out, world, point, scaleAndAdd(heading, direction, normal, -2 * dot(direction, normal)), bounces - 1);
  scaleAndAdd(out, scale(out, out, nearest.shine), nearest.colour, brightness * (1 - nearest.shine));
}

function step(world: World<vec3>, pixels: readonly Pixel<vec3>[]): void {
  for (let i = 0; i < pixels.length; i++) {
    const { u, v, colour } = pixels[i]!;
    trace(colour, world, world.eye, normalize(heading, set(heading, u, v, 1)), BOUNCES);
  }
}

export const create = rayScene(vectorArrays, step);
