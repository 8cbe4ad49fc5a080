import { rotationArrays, vectorArrays } from "../math/formats.js";
import { leading, pack } from "../math/records.js";
import type { CreateSimulation } from "../simulation.js";
import { createJoints } from "./scene.js";

/** local.rot 0, world.rot 4, world.pos 8, local.pos 11, spin 14, the parent's offset 18 */
const STRIDE = 19;

function step(data: Float64Array): void {
  // The first record only holds the pose of the root's parent.
  for (let i = STRIDE; i < data.length; i += STRIDE) {
    const ax = data[i]!,
      ay = data[i + 1]!,
      az = data[i + 2]!,
      aw = data[i + 3]!;
    const sx = data[i + 14]!,
      sy = data[i + 15]!,
      sz = data[i + 16]!,
      sw = data[i + 17]!;
    const mx = aw * sx + ax * sw + ay * sz - az * sy;
    const my = aw * sy + ay * sw + az * sx - ax * sz;
    const mz = aw * sz + az * sw + ax * sy - ay * sx;
    const mw = aw * sw - ax * sx - ay * sy - az * sz;
    const k = 1 / Math.sqrt(mx * mx + my * my + mz * mz + mw * mw);
    const lx = (data[i] = mx * k);
    const ly = (data[i + 1] = my * k);
    const lz = (data[i + 2] = mz * k);
    const lw = (data[i + 3] = mw * k);

    const parent = data[i + 18]! | 0;
    const px = data[parent + 4]!,
      py = data[parent + 5]!,
      pz = data[parent + 6]!,
      pw = data[parent + 7]!;
    data[i + 4] = pw * lx + px * lw + py * lz - pz * ly;
    data[i + 5] = pw * ly + py * lw + pz * lx - px * lz;
    data[i + 6] = pw * lz + pz * lw + px * ly - py * lx;
    data[i + 7] = pw * lw - px * lx - py * ly - pz * lz;

    const vx = data[i + 11]!,
      vy = data[i + 12]!,
      vz = data[i + 13]!;
    const tx = (py * vz - pz * vy) * 2;
    const ty = (pz * vx - px * vz) * 2;
    const tz = (px * vy - py * vx) * 2;
    data[i + 8] = data[parent + 8]! + (vx + tx * pw + (py * tz - pz * ty));
    data[i + 9] = data[parent + 9]! + (vy + ty * pw + (pz * tx - px * tz));
    data[i + 10] = data[parent + 10]! + (vz + tz * pw + (px * ty - py * tx));
  }
}

export const create: CreateSimulation = (size) => {
  const joints = createJoints(vectorArrays, rotationArrays, size);
  const root = joints[0]!;
  const records = [{ ...root, world: root.parent }, ...joints];
  const offsets = new Map(records.map(({ world }, i) => [world, i * STRIDE]));
  const data = pack(records, ({ parent, local, world, spin }) =>
    local.rot.concat(world.rot, world.pos, local.pos, spin, offsets.get(parent)!),
  );
  return { step: () => step(data), state: () => leading(data.subarray(STRIDE), STRIDE, 11) };
};
