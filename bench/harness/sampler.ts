// The program that each measuring process runs: `sampler <module> <size>` prints one sample.
import { pathToFileURL } from "node:url";
import type { CreateSimulation } from "../workloads/simulation.js";
import { measureHeapUse } from "./heap.js";
import { stringifySample } from "./sample.js";
import { medianFrameTime, p99FrameTime, timeFrames, warmUp, type Minimum } from "./timing.js";

const CHECKED_FRAMES = 20;

/** A 99th percentile needs a hundred frames. */
const TIMED: Minimum = { milliseconds: 120, frames: 100 };

const [modulePath, sizeText] = process.argv.slice(2);
if (!modulePath || !sizeText) throw new Error("Usage: sampler <module> <size>");
const size = Number(sizeText);
const { create }: { create: CreateSimulation } = await import(pathToFileURL(modulePath).href);
const simulation = create(size);

for (let i = 0; i < CHECKED_FRAMES; i++) simulation.step();
const state = simulation.state();

// A long-running program's objects have settled in the old generation; without this, only some variants' would.
globalThis.gc?.();
warmUp(simulation.step);
const frames = timeFrames(simulation.step, TIMED);
const frameTime = medianFrameTime(frames);
const heap = measureHeapUse(simulation.step, frameTime);

process.stdout.write(
  stringifySample({
    nanosecondsPerOp: (frameTime * 1e6) / size,
    p99FrameMilliseconds: p99FrameTime(frames),
    bytesPerOp: heap && heap.bytesPerFrame / size,
    collectionsPerMillionOps: heap && (heap.collectionsPerFrame * 1e6) / size,
    state,
  }),
);
