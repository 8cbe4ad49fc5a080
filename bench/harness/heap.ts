// Counts allocation exactly, through any number of collections. This is the only part of the harness that needs V8.
import { GCProfiler, getHeapStatistics } from "node:v8";
import { mean, median, sum } from "simple-statistics";

export interface HeapUse {
  readonly bytesPerFrame: number;
  readonly collectionsPerFrame: number;
}

interface Window {
  readonly bytes: number;
  readonly collections: number;
}

const WINDOWS = 7;
const FRAMES_PER_WINDOW = 10;

export function measureHeapUse(step: () => void): HeapUse {
  const windows = Array.from({ length: WINDOWS }, (): Window => {
    // Reading the heap's size allocates, by an amount that drifts, so each window has an empty one beside it.
    const empty = watch(step, 0);
    const full = watch(step, FRAMES_PER_WINDOW);
    return { bytes: full.bytes - empty.bytes, collections: full.collections };
  });
  return {
    // The median drops the odd window in which the engine compiled code or swept in the background.
    bytesPerFrame: median(windows.map(({ bytes }) => bytes)) / FRAMES_PER_WINDOW,
    collectionsPerFrame: mean(windows.map(({ collections }) => collections)) / FRAMES_PER_WINDOW,
  };
}

function watch(step: () => void, frames: number): Window {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  for (let i = 0; i < frames; i++) step();
  const after = getHeapStatistics().used_heap_size;
  const { statistics } = profiler.stop();
  const freed = statistics.map(
    ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
  );
  return { bytes: after - before + sum(freed), collections: statistics.length };
}
