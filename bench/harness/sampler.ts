// The program that each measuring process runs: `sampler <module> <size>`. It prints an empty line whenever it is ready
// for a turn, takes one for each byte of its input, and prints its sample when the input ends.
import { readSync, writeSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { CreateSimulation } from "../workloads/simulation.js";
import { measureHeapUse } from "./heap.js";
import { stringifySample } from "./sample.js";
import { medianFrameTime, p99FrameTime, timeTurn, warmUp } from "./timing.js";

const CHECKED_FRAMES = 20;

/** Blocks, so that the engine can't move its collections into the wait. */
function waitForTurn(): boolean {
  writeSync(1, "\n");
  return readSync(0, new Uint8Array(1)) > 0;
}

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
const frames: number[] = [];
while (waitForTurn()) frames.push(...timeTurn(simulation.step));
const frameTime = medianFrameTime(frames);
const heap = measureHeapUse(simulation.step, frameTime);

process.stdout.write(
  stringifySample({
    nanosecondsPerOp: (frameTime * 1e6) / size,
    p99FrameMilliseconds: p99FrameTime(frames),
    bytesPerOp: heap && heap.bytesPerFrame / size,
    collectionsPerMillionOps: heap && (heap.collectionsPerFrame * 1e6) / size,
    state,
  }) + "\n",
);
