// A worker's side of the page: it is sent a buffer, takes one step, and sends the buffer back filled.
import type { Galaxy } from "../simulation/galaxy";

export interface Frame {
  readonly positions: Float64Array<ArrayBuffer>;
  readonly milliseconds: number;
  /** The hot function's text, in the first frame only. */
  readonly code?: string;
}

export function serve(Simulation: typeof Galaxy): void {
  let galaxy: Galaxy | undefined;
  self.addEventListener("message", ({ data: positions }: MessageEvent<Frame["positions"]>) => {
    const code = galaxy ? undefined : Simulation.code;
    galaxy ??= new Simulation(positions.length / 3);
    const start = performance.now();
    galaxy.advance();
    const milliseconds = performance.now() - start;
    galaxy.copyPositions(positions);
    self.postMessage({ positions, milliseconds, code } satisfies Frame, { transfer: [positions.buffer] });
  });
}
