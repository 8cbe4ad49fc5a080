import { chunk, mean, median, quantile } from "simple-statistics";

/** Long enough for a collection to fall into most batches, so that the median counts its cost. */
const FRAMES_PER_BATCH = 25;

/** How long a phase lasts: until both are reached. */
export interface Minimum {
  readonly milliseconds: number;
  readonly frames: number;
}

/** Gives each frame's milliseconds. */
export function timeFrames(step: () => void, minimum: Minimum): number[] {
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

export function medianFrameTime(frames: number[]): number {
  const batches = chunk(frames, FRAMES_PER_BATCH).filter((batch) => batch.length === FRAMES_PER_BATCH);
  return median(batches.map(mean));
}

export function p99FrameTime(frames: number[]): number {
  return quantile(frames, 0.99);
}
