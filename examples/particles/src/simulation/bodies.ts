import type { Vec3 } from "./vec3";

/** Keeps the pull finite where a particle passes through a star. */
export const SOFTENING = 0.004;

export interface Particle {
  readonly pos: Vec3;
  readonly vel: Vec3;
}

export interface Star {
  readonly pos: Vec3;
  readonly mass: number;
  /** The radius of its circle around the centre. */
  readonly orbit: number;
}
