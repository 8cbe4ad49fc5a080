import { vectorObjects } from "../math/formats.js";
import { MutableVec3 } from "../math/mutable.js";
import * as settings from "./scene.js";
import { rayScene, type Pixel, type Sphere, type World } from "./scene.js";

const { AMBIENT, BOUNCES, NEAR } = settings;

// V8 would box a ray passed as six numbers. One pair serves every level, since each reads it before it recurses.
const nextOrigin = new MutableVec3(0.5, 0.5, 0.5);
const nextDirection = new MutableVec3(0.5, 0.5, 0.5);

function trace(
  out: MutableVec3,
  world: World<MutableVec3>,
  origin: MutableVec3,
  direction: MutableVec3,
  bounces: number,
): void {
  const { x: ox, y: oy, z: oz } = origin;
  const { x: dx, y: dy, z: dz } = direction;
  const { spheres } = world;
  let nearest: Sphere<MutableVec3> | null = null;
  let least = Infinity;
  for (let i = 0; i < spheres.length; i++) {
    const sphere = spheres[i]!;
    const { centre, radius } = sphere;
    const cx = centre.x - ox;
    const cy = centre.y - oy;
    const cz = centre.z - oz;
    const along = cx * dx + cy * dy + cz * dz;
    const inside = radius * radius - (cx * cx + cy * cy + cz * cz) + along * along;
    if (inside <= 0) continue;
    const distance = along - Math.sqrt(inside);
    if (distance > NEAR && distance < least) {
      nearest = sphere;
      least = distance;
    }
  }
  if (!nearest) {
    const { sky } = world;
    const glow = 1 - dy / 2;
    out.x = sky.x * glow;
    out.y = sky.y * glow;
    out.z = sky.z * glow;
    return;
  }

  const { centre, colour, shine } = nearest;
  const px = ox + dx * least;
  const py = oy + dy * least;
  const pz = oz + dz * least;
  const k = 1 / nearest.radius;
  const nx = (px - centre.x) * k;
  const ny = (py - centre.y) * k;
  const nz = (pz - centre.z) * k;
  const { x: lx, y: ly, z: lz } = world.light;
  const facing = nx * lx + ny * ly + nz * lz;
  let isLit = facing > 0;
  for (let i = 0; isLit && i < spheres.length; i++) {
    const { centre, radius } = spheres[i]!;
    const cx = centre.x - px;
    const cy = centre.y - py;
    const cz = centre.z - pz;
    const along = cx * lx + cy * ly + cz * lz;
    const inside = radius * radius - (cx * cx + cy * cy + cz * cz) + along * along;
    if (inside > 0 && along - Math.sqrt(inside) > NEAR) isLit = false;
  }
  const brightness = AMBIENT + (isLit ? facing : 0);
  const r = colour.x * brightness;
  const g = colour.y * brightness;
  const b = colour.z * brightness;
  if (bounces === 0) {
    out.x = r;
    out.y = g;
    out.z = b;
    return;
  }

  const twice = 2 * (dx * nx + dy * ny + dz * nz);
  nextOrigin.x = px;
  nextOrigin.y = py;
  nextOrigin.z = pz;
  nextDirection.x = dx - nx * twice;
  nextDirection.y = dy - ny * twice;
  nextDirection.z = dz - nz * twice;
  trace(out, world, nextOrigin, nextDirection, bounces - 1);
  out.x = r + (out.x - r) * shine;
  out.y = g + (out.y - g) * shine;
  out.z = b + (out.z - b) * shine;
}

function step(world: World<MutableVec3>, pixels: readonly Pixel<MutableVec3>[]): void {
  for (let i = 0; i < pixels.length; i++) {
    const { u, v, colour } = pixels[i]!;
    const k = 1 / Math.sqrt(u * u + v * v + 1);
    nextDirection.x = u * k;
    nextDirection.y = v * k;
    nextDirection.z = k;
    trace(colour, world, world.eye, nextDirection, BOUNCES);
  }
}

export const create = rayScene(vectorObjects(MutableVec3), step);
