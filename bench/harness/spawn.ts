import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { parseSample, type Sample } from "./sample.js";

export type TakeSample = (modulePath: string, size: number) => Sample;

/** Gives a function that measures a built module in a new process, where no other code has trained the compiler. */
export function buildSampler(outDir: string, enginePath = process.execPath): TakeSample {
  // Plain JavaScript, so that no TypeScript loader runs beside the measured code.
  const outfile = join(outDir, "sampler.mjs");
  const entry = fileURLToPath(new URL("sampler.ts", import.meta.url));
  buildSync({ entryPoints: [entry], outfile, bundle: true, platform: "node", format: "esm" });

  return (modulePath, size) => {
    const { status, stdout, error } = spawnSync(enginePath, ["--expose-gc", outfile, modulePath, String(size)], {
      stdio: ["ignore", "pipe", "inherit"],
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    if (status !== 0) throw error ?? new Error(`${modulePath} failed to run.`);
    return parseSample(stdout);
  };
}
