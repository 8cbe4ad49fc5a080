import { chunk, mean, median } from "simple-statistics";

/** Long enough for a collection to fall into most batches, so that the median counts its cost. */
const FRAMES_PER_BATCH = 25;

/** Runs whole batches of frames for at least `duration` milliseconds, and gives each frame's milliseconds. */
export function timeFrames(step: () => void, duration: number): number[] {
  const frames: number[] = [];
  const deadline = performance.now() + duration;
  do {
    for (let i = 0; i < FRAMES_PER_BATCH; i++) {
      const start = performance.now();
      step();
      frames.push(performance.now() - start);
    }
  } while (performance.now() < deadline);
  return frames;
}

export function medianFrameTime(frames: number[]): number {
  return median(chunk(frames, FRAMES_PER_BATCH).map(mean));
}
