import { spawn, spawnSync } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { parseSample, type Sample } from "./sample.js";
import { TURNS } from "./timing.js";

/** Measures each built module in a new process, where no other code has trained the compiler. */
export type TakeSamples = (modulePaths: readonly string[], size: number) => Promise<Sample[]>;

/** A warm process, which waits between its turns. */
interface Sampler {
  takeTurn(): Promise<unknown>;
  finish(): Promise<Sample>;
}

export function buildSampler(outDir: string, enginePath = process.execPath): TakeSamples {
  // Plain JavaScript, so that no TypeScript loader runs beside the measured code.
  const outfile = join(outDir, "sampler.mjs");
  const entry = fileURLToPath(new URL("sampler.ts", import.meta.url));
  buildSync({ entryPoints: [entry], outfile, bundle: true, platform: "node", format: "esm" });

  return async (modulePaths, size) => {
    const stop = new AbortController();
    try {
      const samplers: Sampler[] = [];
      for (const modulePath of modulePaths) samplers.push(await start(modulePath, size, stop.signal));
      // A shared core can run at half speed for seconds. Short turns on one core give every module the same spells.
      for (let turn = 0; turn < TURNS; turn++) for (const sampler of samplers) await sampler.takeTurn();
      const samples: Sample[] = [];
      for (const sampler of samplers) samples.push(await sampler.finish());
      return samples;
    } finally {
      stop.abort();
    }
  };

  async function start(modulePath: string, size: number, signal: AbortSignal): Promise<Sampler> {
    const child = spawn(enginePath, ["--expose-gc", outfile, modulePath, String(size)], {
      stdio: ["pipe", "pipe", "inherit"],
      signal,
    });
    let cause: Error | undefined;
    for (const emitter of [child, child.stdin]) emitter.on("error", (error: Error) => (cause ??= error));
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    const answer = async (): Promise<string> => {
      const line = await lines.next();
      if (line.done) throw new Error(`${modulePath} failed to run.`, { cause });
      return line.value;
    };
    await answer();
    // Moves the main thread only, so the collector's helpers keep the other cores. Without `taskset` it does nothing.
    spawnSync("taskset", ["--cpu-list", "--pid", "0", String(child.pid)]);
    return {
      takeTurn() {
        child.stdin.write("\n");
        return answer();
      },
      async finish() {
        child.stdin.end();
        return parseSample(await answer());
      },
    };
  }
}
