// Counts allocation exactly, through any number of collections. This is the only part of the harness that needs V8.
import v8 from "node:v8";
import { mean, median, sum } from "simple-statistics";

export interface HeapUse {
  readonly bytesPerFrame: number;
  readonly collectionsPerFrame: number;
}

interface Window {
  readonly bytes: number;
  readonly collections: number;
}

const WINDOWS = 5;
const WINDOW_MS = 12;
const MOST_FRAMES_PER_WINDOW = 15;

/** Gives nothing on Bun, which imitates `node:v8` but has no count of the bytes allocated. */
export function measureHeapUse(step: () => void, frameMilliseconds: number): HeapUse | undefined {
  if (process.versions.bun) return undefined;
  const frames = Math.min(Math.ceil(WINDOW_MS / frameMilliseconds), MOST_FRAMES_PER_WINDOW);
  const windows = Array.from({ length: WINDOWS }, (): Window => {
    // Reading the heap's size allocates, by an amount that drifts, so each window has an empty one beside it.
    const empty = watch(step, 0);
    const full = watch(step, frames);
    return { bytes: full.bytes - empty.bytes, collections: full.collections };
  });
  return {
    // The median drops the odd window in which the engine compiled code or swept in the background.
    bytesPerFrame: median(windows.map(({ bytes }) => bytes)) / frames,
    collectionsPerFrame: mean(windows.map(({ collections }) => collections)) / frames,
  };
}

function watch(step: () => void, frames: number): Window {
  const profiler = new v8.GCProfiler();
  profiler.start();
  const before = v8.getHeapStatistics().used_heap_size;
  for (let i = 0; i < frames; i++) step();
  const after = v8.getHeapStatistics().used_heap_size;
  const { statistics } = profiler.stop();
  const freed = statistics.map(
    ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
  );
  return { bytes: after - before + sum(freed), collections: statistics.length };
}
