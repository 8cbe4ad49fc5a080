import { rotationObjects, vectorObjects } from "../math/formats.js";
import { MutableQuat, MutableVec3 } from "../math/mutable.js";
import * as settings from "./scene.js";
import { contactScene, type Body } from "./scene.js";

const { FRICTION, MIN_SLIDE, RECOVERY } = settings;

function step(
  bodies: readonly Body<MutableVec3, MutableQuat>[],
  normal: MutableVec3,
  gravity: MutableVec3,
  dt: number,
): void {
  const { x: nx, y: ny, z: nz } = normal;
  const { x: gx, y: gy, z: gz } = gravity;
  for (let i = 0; i < bodies.length; i++) {
    const body = bodies[i]!;
    const { pos, vel, spin, rot, halfSize: h } = body;
    const { x: px, y: py, z: pz } = pos;
    const { x: qx, y: qy, z: qz, w: qw } = rot;
    let { x: wx, y: wy, z: wz } = spin;
    let vx = vel.x + gx * dt;
    let vy = vel.y + gy * dt;
    let vz = vel.z + gz * dt;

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
      const { inverseMass, inverseInertia } = body;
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
        spin.x = wx += (ay * iz - az * iy) * inverseInertia;
        spin.y = wy += (az * ix - ax * iz) * inverseInertia;
        spin.z = wz += (ax * iy - ay * ix) * inverseInertia;
      }
    }

    vel.x = vx;
    vel.y = vy;
    vel.z = vz;
    pos.x = px + vx * dt;
    pos.y = py + vy * dt;
    pos.z = pz + vz * dt;
    const rx = wx * (dt / 2);
    const ry = wy * (dt / 2);
    const rz = wz * (dt / 2);
    const mx = qx + rx * qw + ry * qz - rz * qy;
    const my = qy + ry * qw + rz * qx - rx * qz;
    const mz = qz + rz * qw + rx * qy - ry * qx;
    const mw = qw - rx * qx - ry * qy - rz * qz;
    const k = 1 / Math.sqrt(mx * mx + my * my + mz * mz + mw * mw);
    rot.x = mx * k;
    rot.y = my * k;
    rot.z = mz * k;
    rot.w = mw * k;
  }
}

export const create = contactScene(vectorObjects(MutableVec3), rotationObjects(MutableQuat), step);
