export interface Simulation {
  /** Advances one frame. It takes and returns nothing, so that the harness's call never boxes a number. */
  step(): void;
  /** Every number that `step` changes, in an order that all variants of the workload share. */
  state(): number[];
}

/** Each variant's module exports one as `create`. A frame of the simulation does `size` operations. */
export type CreateSimulation = (size: number) => Simulation;
