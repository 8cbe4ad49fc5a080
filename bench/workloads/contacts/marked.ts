import { place } from "placing";
import { rotationObjects, vectorObjects } from "../math/formats.js";
import { Quat } from "../math/quat.js";
import { Vec3 } from "../math/vec3.js";
import { contactScene, FRICTION, MIN_SLIDE, RECOVERY, type Body } from "./scene.js";

type Cube = Body<Vec3, Quat>;

interface Contact {
  /** From the centre to the corner that touches. */
  readonly arm: Vec3;
  readonly depth: number;
}

/** @placing */
function findContact({ pos, rot, halfSize: h }: Cube, normal: Vec3): Contact | null {
  const up = rot.conjugate().rotate(normal);
  const arm = rot.rotate(new Vec3(up.x > 0 ? -h : h, up.y > 0 ? -h : h, up.z > 0 ? -h : h));
  const depth = -pos.add(arm).dot(normal);
  return depth > 0 ? { arm, depth } : null;
}

/** The speed that a unit impulse along `direction` gives to the corner. */
function response(body: Cube, arm: Vec3, direction: Vec3): number {
  return body.inverseMass + body.inverseInertia * arm.cross(direction).lengthSquared();
}

function step(bodies: readonly Cube[], normal: Vec3, gravity: Vec3, dt: number): void {
  for (const body of bodies) {
    let vel = body.vel.add(gravity.scale(dt));
    const contact = findContact(body, normal);
    if (contact) {
      const { arm, depth } = contact;
      const cornerVel = vel.add(body.spin.cross(arm));
      const rise = cornerVel.dot(normal);
      const push = (depth * RECOVERY - rise) / response(body, arm, normal);
      if (push > 0) {
        let impulse = normal.scale(push);
        const slide = cornerVel.sub(normal.scale(rise));
        const speed = slide.length();
        if (speed > MIN_SLIDE) {
          const tangent = slide.scale(1 / speed);
          impulse = impulse.sub(tangent.scale(Math.min(FRICTION * push, speed / response(body, arm, tangent))));
        }
        vel = vel.add(impulse.scale(body.inverseMass));
        place(body.spin, body.spin.add(arm.cross(impulse).scale(body.inverseInertia)));
      }
    }
    const turn = body.spin.scale(dt / 2);
    place(body.vel, vel);
    place(body.pos, body.pos.add(vel.scale(dt)));
    place(body.rot, new Quat(turn.x, turn.y, turn.z, 1).mul(body.rot).unit());
  }
}

export const create = contactScene(vectorObjects(Vec3), rotationObjects(Quat), step);
