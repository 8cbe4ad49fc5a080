// In one function these calls exceed what V8 inlines, and it boxes the numbers that they pass. Hence the small
// functions, which hand numbers on in `contact`.
import { Quaternion, Vector3 } from "three";
import { rotationObjects, vectorObjects } from "../math/formats.js";
import * as settings from "./scene.js";
import { contactScene, type Body } from "./scene.js";

const { FRICTION, MIN_SLIDE, RECOVERY } = settings;

type Cube = Body<Vector3, Quaternion>;

const contact = { depth: 0.5, push: 0.5 };
const arm = new Vector3();
const slide = new Vector3();
const impulse = new Vector3();
const lever = new Vector3();
const turn = new Quaternion();

function findContact({ pos, rot, halfSize: h }: Cube, normal: Vector3): boolean {
  arm.copy(normal).applyQuaternion(turn.set(-rot.x, -rot.y, -rot.z, rot.w));
  arm.set(arm.x > 0 ? -h : h, arm.y > 0 ? -h : h, arm.z > 0 ? -h : h).applyQuaternion(rot);
  contact.depth = -lever.addVectors(pos, arm).dot(normal);
  return contact.depth > 0;
}

function findPush({ vel, spin, inverseMass, inverseInertia }: Cube, normal: Vector3): boolean {
  const rise = slide.crossVectors(spin, arm).add(vel).dot(normal);
  slide.addScaledVector(normal, -rise);
  const response = inverseMass + inverseInertia * lever.crossVectors(arm, normal).lengthSq();
  contact.push = (contact.depth * RECOVERY - rise) / response;
  return contact.push > 0;
}

function findImpulse({ inverseMass, inverseInertia }: Cube, normal: Vector3): void {
  impulse.copy(normal).multiplyScalar(contact.push);
  const speed = slide.length();
  if (speed <= MIN_SLIDE) return;
  const response = inverseMass + inverseInertia * lever.crossVectors(arm, slide.multiplyScalar(1 / speed)).lengthSq();
  impulse.addScaledVector(slide, -Math.min(FRICTION * contact.push, speed / response));
}

function applyImpulse({ vel, spin, inverseMass, inverseInertia }: Cube): void {
  vel.addScaledVector(impulse, inverseMass);
  spin.addScaledVector(lever.crossVectors(arm, impulse), inverseInertia);
}

function advance({ pos, vel, spin, rot }: Cube, dt: number): void {
  pos.addScaledVector(vel, dt);
  rot.multiplyQuaternions(turn.set(spin.x * (dt / 2), spin.y * (dt / 2), spin.z * (dt / 2), 1), rot).normalize();
}

function step(bodies: readonly Cube[], normal: Vector3, gravity: Vector3, dt: number): void {
  for (let i = 0; i < bodies.length; i++) {
    const body = bodies[i]!;
    body.vel.addScaledVector(gravity, dt);
    if (findContact(body, normal) && findPush(body, normal)) {
      findImpulse(body, normal);
      applyImpulse(body);
    }
    advance(body, dt);
  }
}

export const create = contactScene(vectorObjects(Vector3), rotationObjects(Quaternion), step);
