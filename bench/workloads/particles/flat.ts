import { vectorArrays } from "../math/formats.js";
import { leading, pack } from "../math/records.js";
import type { CreateSimulation } from "../simulation.js";
import * as settings from "./scene.js";
import { createParticles } from "./scene.js";

const { DRAG, DT } = settings;

/** pos 0, vel 3, acc 6 */
const STRIDE = 9;

function step(data: Float64Array, dt: number, drag: number): void {
  for (let i = 0; i < data.length; i += STRIDE) {
    const vx = (data[i + 3] = (data[i + 3]! + data[i + 6]! * dt) * drag);
    const vy = (data[i + 4] = (data[i + 4]! + data[i + 7]! * dt) * drag);
    const vz = (data[i + 5] = (data[i + 5]! + data[i + 8]! * dt) * drag);
    data[i]! += vx * dt;
    data[i + 1]! += vy * dt;
    data[i + 2]! += vz * dt;
  }
}

export const create: CreateSimulation = (size) => {
  const data = pack(createParticles(vectorArrays, size), ({ pos, vel, acc }) => [...pos, ...vel, ...acc]);
  return { step: () => step(data, DT, DRAG), state: () => leading(data, STRIDE, 6) };
};
