// The program that each measuring process runs: `sampler <module> <size>` prints one sample.
import { pathToFileURL } from "node:url";
import type { CreateSimulation } from "../workloads/simulation.js";
import { measureHeapUse } from "./heap.js";
import { stringifySample } from "./sample.js";
import { medianFrameTime, timeFrames } from "./timing.js";

const CHECKED_FRAMES = 50;
const WARM_UP_MS = 200;
const TIMED_MS = 300;

const [modulePath, sizeText] = process.argv.slice(2);
if (!modulePath || !sizeText) throw new Error("Usage: sampler <module> <size>");
const size = Number(sizeText);
const { create }: { create: CreateSimulation } = await import(pathToFileURL(modulePath).href);
const simulation = create(size);

for (let i = 0; i < CHECKED_FRAMES; i++) simulation.step();
const state = simulation.state();

// A long-running program's objects have settled in the old generation; without this, only some variants' would.
globalThis.gc?.();
timeFrames(simulation.step, WARM_UP_MS);
const frames = timeFrames(simulation.step, TIMED_MS);
const heap = measureHeapUse(simulation.step);

process.stdout.write(
  stringifySample({
    nanosecondsPerOp: (medianFrameTime(frames) * 1e6) / size,
    bytesPerOp: heap.bytesPerFrame / size,
    collectionsPerMillionOps: (heap.collectionsPerFrame * 1e6) / size,
    state,
  }),
);
