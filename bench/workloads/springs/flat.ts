import { vectorArrays } from "../math/formats.js";
import { pack } from "../math/records.js";
import type { CreateSimulation } from "../simulation.js";
import * as settings from "./scene.js";
import { createRing } from "./scene.js";

const { DT } = settings;

/** pos 0, vel 3 */
const MASS = 6;
/** offsets of the masses 0 and 1, restLength 2, stiffness 3, damping 4 */
const SPRING = 5;

function step(springs: Float64Array, masses: Float64Array, dt: number): void {
  for (let i = 0; i < springs.length; i += SPRING) {
    const a = springs[i]! | 0;
    const b = springs[i + 1]! | 0;
    const sx = masses[b]! - masses[a]!;
    const sy = masses[b + 1]! - masses[a + 1]!;
    const sz = masses[b + 2]! - masses[a + 2]!;
    const length = Math.sqrt(sx * sx + sy * sy + sz * sz);
    const k = 1 / length;
    const dx = sx * k;
    const dy = sy * k;
    const dz = sz * k;
    const speed =
      (masses[b + 3]! - masses[a + 3]!) * dx +
      (masses[b + 4]! - masses[a + 4]!) * dy +
      (masses[b + 5]! - masses[a + 5]!) * dz;
    const pull = (springs[i + 3]! * (length - springs[i + 2]!) + springs[i + 4]! * speed) * dt;
    const ix = dx * pull;
    const iy = dy * pull;
    const iz = dz * pull;
    masses[a + 3]! += ix;
    masses[a + 4]! += iy;
    masses[a + 5]! += iz;
    masses[b + 3]! -= ix;
    masses[b + 4]! -= iy;
    masses[b + 5]! -= iz;
  }
  for (let i = 0; i < masses.length; i += MASS) {
    masses[i]! += masses[i + 3]! * dt;
    masses[i + 1]! += masses[i + 4]! * dt;
    masses[i + 2]! += masses[i + 5]! * dt;
  }
}

export const create: CreateSimulation = (size) => {
  const ring = createRing(vectorArrays, size);
  const offsets = new Map(ring.masses.map((mass, i) => [mass, i * MASS]));
  const masses = pack(ring.masses, ({ pos, vel }) => [...pos, ...vel]);
  const springs = pack(ring.springs, (s) => [
    offsets.get(s.a)!,
    offsets.get(s.b)!,
    s.restLength,
    s.stiffness,
    s.damping,
  ]);
  return { step: () => step(springs, masses, DT), state: () => [...masses] };
};
