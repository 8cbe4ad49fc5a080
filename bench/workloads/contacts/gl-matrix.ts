// In one function these calls exceed what V8 inlines, and it boxes the numbers that they pass. Hence the small
// functions, which hand numbers on in `contact`.
import { quat, vec3 } from "gl-matrix";
import { rotationArrays, scratchRotation, scratchVector, vectorArrays } from "../math/formats.js";
import * as settings from "./scene.js";
import { contactScene, type Body } from "./scene.js";

const { FRICTION, MIN_SLIDE, RECOVERY } = settings;

type Cube = Body<vec3, quat>;

const { conjugate, multiply, normalize } = quat;
const { add, cross, dot, length, scale, scaleAndAdd, squaredLength, transformQuat } = vec3;

const contact = { depth: 0.5, push: 0.5 };
const arm = scratchVector();
const slide = scratchVector();
const impulse = scratchVector();
const lever = scratchVector();
const turn = scratchRotation();

function findContact({ pos, rot, halfSize: h }: Cube, normal: vec3): boolean {
  transformQuat(arm, normal, conjugate(turn, rot));
  arm[0] = arm[0]! > 0 ? -h : h;
  arm[1] = arm[1]! > 0 ? -h : h;
  arm[2] = arm[2]! > 0 ? -h : h;
  contact.depth = -dot(add(lever, pos, transformQuat(arm, arm, rot)), normal);
  return contact.depth > 0;
}

function findPush({ vel, spin, inverseMass, inverseInertia }: Cube, normal: vec3): boolean {
  const rise = dot(add(slide, vel, cross(slide, spin, arm)), normal);
  scaleAndAdd(slide, slide, normal, -rise);
  const response = inverseMass + inverseInertia * squaredLength(cross(lever, arm, normal));
  contact.push = (contact.depth * RECOVERY - rise) / response;
  return contact.push > 0;
}

function findImpulse({ inverseMass, inverseInertia }: Cube, normal: vec3): void {
  scale(impulse, normal, contact.push);
  const speed = length(slide);
  if (speed <= MIN_SLIDE) return;
  const response = inverseMass + inverseInertia * squaredLength(cross(lever, arm, scale(slide, slide, 1 / speed)));
  scaleAndAdd(impulse, impulse, slide, -Math.min(FRICTION * contact.push, speed / response));
}

function applyImpulse({ vel, spin, inverseMass, inverseInertia }: Cube): void {
  scaleAndAdd(vel, vel, impulse, inverseMass);
  scaleAndAdd(spin, spin, cross(lever, arm, impulse), inverseInertia);
}

function advance({ pos, vel, spin, rot }: Cube, dt: number): void {
  scaleAndAdd(pos, pos, vel, dt);
  scale(turn, spin, dt / 2);
  turn[3] = 1;
  normalize(rot, multiply(rot, turn, rot));
}

function step(bodies: readonly Cube[], normal: vec3, gravity: vec3, dt: number): void {
  for (let i = 0; i < bodies.length; i++) {
    const body = bodies[i]!;
    scaleAndAdd(body.vel, body.vel, gravity, dt);
    if (findContact(body, normal) && findPush(body, normal)) {
      findImpulse(body, normal);
      applyImpulse(body);
    }
    advance(body, dt);
  }
}

export const create = contactScene(vectorArrays, rotationArrays, step);
