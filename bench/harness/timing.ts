import { chunk, mean, median, quantile } from "simple-statistics";

/** Long enough for a collection to fall into most batches, so that the median counts its cost. */
const FRAMES_PER_BATCH = 25;

/** How long a phase lasts: until both are reached. */
interface Minimum {
  readonly milliseconds: number;
  readonly frames: number;
}

/** Gives each frame's milliseconds. */
function timeFrames(step: () => void, minimum: Minimum): number[] {
  const frames: number[] = [];
  const deadline = performance.now() + minimum.milliseconds;
  let end: number;
  do {
    const start = performance.now();
    step();
    end = performance.now();
    frames.push(end - start);
  } while (end < deadline || frames.length < minimum.frames);
  return frames;
}

/** With `TURN`, this gives the hundred frames that a 99th percentile needs. */
export const TURNS = 20;
const TURN: Minimum = { milliseconds: 6, frames: 5 };

export function timeTurn(step: () => void): number[] {
  // The other processes have had the caches meanwhile.
  step();
  return timeFrames(step, TURN);
}

const WARM_UP: Minimum = { milliseconds: 120, frames: 5 };
const LONGEST_WARM_UP_MS = 1500;
const SETTLED_GROWTH_BYTES = 2 ** 20;

/** The young generation grows in steps under load, and the first touch of each new page would be timed with the code. */
export function warmUp(step: () => void): void {
  const deadline = performance.now() + LONGEST_WARM_UP_MS;
  let resident = process.memoryUsage.rss();
  for (let calmRounds = 0; calmRounds < 2 && performance.now() < deadline;) {
    timeFrames(step, WARM_UP);
    const before = resident;
    resident = process.memoryUsage.rss();
    calmRounds = resident - before < SETTLED_GROWTH_BYTES ? calmRounds + 1 : 0;
  }
}

export function medianFrameTime(frames: number[]): number {
  const batches = chunk(frames, FRAMES_PER_BATCH).filter((batch) => batch.length === FRAMES_PER_BATCH);
  return median(batches.map(mean));
}

export function p99FrameTime(frames: number[]): number {
  return quantile(frames, 0.99);
}
