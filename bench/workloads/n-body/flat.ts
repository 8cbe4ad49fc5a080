import { vectorArrays } from "../math/formats.js";
import { leading, pack } from "../math/records.js";
import type { CreateSimulation } from "../simulation.js";
import * as settings from "./scene.js";
import { createStars } from "./scene.js";

const { DT, SOFTENING } = settings;

/** pos 0, vel 3, mass 6 */
const STRIDE = 7;

function step(data: Float64Array, dt: number): void {
  for (let i = 0; i < data.length; i += STRIDE) {
    const x = data[i]!,
      y = data[i + 1]!,
      z = data[i + 2]!;
    let ax = 0;
    let ay = 0;
    let az = 0;
    for (let j = 0; j < data.length; j += STRIDE) {
      if (j === i) continue;
      const dx = data[j]! - x;
      const dy = data[j + 1]! - y;
      const dz = data[j + 2]! - z;
      const squared = dx * dx + dy * dy + dz * dz + SOFTENING;
      const pull = data[j + 6]! / (squared * Math.sqrt(squared));
      ax += dx * pull;
      ay += dy * pull;
      az += dz * pull;
    }
    data[i + 3]! += ax * dt;
    data[i + 4]! += ay * dt;
    data[i + 5]! += az * dt;
  }
  for (let i = 0; i < data.length; i += STRIDE) {
    data[i]! += data[i + 3]! * dt;
    data[i + 1]! += data[i + 4]! * dt;
    data[i + 2]! += data[i + 5]! * dt;
  }
}

export const create: CreateSimulation = (size) => {
  const data = pack(createStars(vectorArrays, size), ({ pos, vel, mass }) => [...pos, ...vel, mass]);
  return { step: () => step(data, DT), state: () => leading(data, STRIDE, 6) };
};
