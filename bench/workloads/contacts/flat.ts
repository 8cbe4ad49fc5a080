import { rotationArrays, vectorArrays } from "../math/formats.js";
import { leading, pack } from "../math/records.js";
import type { CreateSimulation } from "../simulation.js";
import * as settings from "./scene.js";
import { createBodies } from "./scene.js";

const { DT, FRICTION, GRAVITY, MIN_SLIDE, NORMAL, RECOVERY } = settings;

/** pos 0, vel 3, spin 6, rot 9, halfSize 13, inverseMass 14, inverseInertia 15 */
const STRIDE = 16;

function step(data: Float64Array, dt: number): void {
  const nx = NORMAL[0],
    ny = NORMAL[1],
    nz = NORMAL[2];
  const gx = GRAVITY[0],
    gy = GRAVITY[1],
    gz = GRAVITY[2];
  for (let i = 0; i < data.length; i += STRIDE) {
    const px = data[i]!,
      py = data[i + 1]!,
      pz = data[i + 2]!;
    let vx = data[i + 3]! + gx * dt;
    let vy = data[i + 4]! + gy * dt;
    let vz = data[i + 5]! + gz * dt;
    let wx = data[i + 6]!,
      wy = data[i + 7]!,
      wz = data[i + 8]!;
    const qx = data[i + 9]!,
      qy = data[i + 10]!,
      qz = data[i + 11]!,
      qw = data[i + 12]!;
    const h = data[i + 13]!;

    // The normal in the cube's own frame picks the corner.
    const sx = (qz * ny - qy * nz) * 2;
    const sy = (qx * nz - qz * nx) * 2;
    const sz = (qy * nx - qx * ny) * 2;
    const cx = nx + sx * qw + (qz * sy - qy * sz) > 0 ? -h : h;
    const cy = ny + sy * qw + (qx * sz - qz * sx) > 0 ? -h : h;
    const cz = nz + sz * qw + (qy * sx - qx * sy) > 0 ? -h : h;
    const tx = (qy * cz - qz * cy) * 2;
    const ty = (qz * cx - qx * cz) * 2;
    const tz = (qx * cy - qy * cx) * 2;
    const ax = cx + tx * qw + (qy * tz - qz * ty);
    const ay = cy + ty * qw + (qz * tx - qx * tz);
    const az = cz + tz * qw + (qx * ty - qy * tx);
    const depth = -((px + ax) * nx + (py + ay) * ny + (pz + az) * nz);

    if (depth > 0) {
      const inverseMass = data[i + 14]!;
      const inverseInertia = data[i + 15]!;
      const ux = vx + (wy * az - wz * ay);
      const uy = vy + (wz * ax - wx * az);
      const uz = vz + (wx * ay - wy * ax);
      const rise = ux * nx + uy * ny + uz * nz;
      const lx = ay * nz - az * ny;
      const ly = az * nx - ax * nz;
      const lz = ax * ny - ay * nx;
      const push = (depth * RECOVERY - rise) / (inverseMass + inverseInertia * (lx * lx + ly * ly + lz * lz));
      if (push > 0) {
        let ix = nx * push;
        let iy = ny * push;
        let iz = nz * push;
        let dx = ux - nx * rise;
        let dy = uy - ny * rise;
        let dz = uz - nz * rise;
        const speed = Math.sqrt(dx * dx + dy * dy + dz * dz);
        if (speed > MIN_SLIDE) {
          const k = 1 / speed;
          dx *= k;
          dy *= k;
          dz *= k;
          const ex = ay * dz - az * dy;
          const ey = az * dx - ax * dz;
          const ez = ax * dy - ay * dx;
          const response = inverseMass + inverseInertia * (ex * ex + ey * ey + ez * ez);
          const grip = Math.min(FRICTION * push, speed / response);
          ix -= dx * grip;
          iy -= dy * grip;
          iz -= dz * grip;
        }
        vx += ix * inverseMass;
        vy += iy * inverseMass;
        vz += iz * inverseMass;
        data[i + 6] = wx += (ay * iz - az * iy) * inverseInertia;
        data[i + 7] = wy += (az * ix - ax * iz) * inverseInertia;
        data[i + 8] = wz += (ax * iy - ay * ix) * inverseInertia;
      }
    }

    data[i + 3] = vx;
    data[i + 4] = vy;
    data[i + 5] = vz;
    data[i] = px + vx * dt;
    data[i + 1] = py + vy * dt;
    data[i + 2] = pz + vz * dt;
    const rx = wx * (dt / 2);
    const ry = wy * (dt / 2);
    const rz = wz * (dt / 2);
    const mx = qx + rx * qw + ry * qz - rz * qy;
    const my = qy + ry * qw + rz * qx - rx * qz;
    const mz = qz + rz * qw + rx * qy - ry * qx;
    const mw = qw - rx * qx - ry * qy - rz * qz;
    const k = 1 / Math.sqrt(mx * mx + my * my + mz * mz + mw * mw);
    data[i + 9] = mx * k;
    data[i + 10] = my * k;
    data[i + 11] = mz * k;
    data[i + 12] = mw * k;
  }
}

export const create: CreateSimulation = (size) => {
  const data = pack(createBodies(vectorArrays, rotationArrays, size), (body) =>
    body.pos.concat(body.vel, body.spin, body.rot, body.halfSize, body.inverseMass, body.inverseInertia),
  );
  return { step: () => step(data, DT), state: () => leading(data, STRIDE, 13) };
};
