import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildMarked, buildUnmarked } from "./harness/build.js";

export type BuildName = "marked" | "unmarked" | "ordinary-calls";

const workloadsDir = fileURLToPath(new URL("workloads", import.meta.url));
export const distDir = fileURLToPath(new URL("dist", import.meta.url));

const builders: Record<BuildName, (outDir: string) => void> = {
  marked: (outDir) => buildMarked(workloadsDir, outDir),
  unmarked: (outDir) => buildUnmarked(workloadsDir, outDir),
  // Callers that the plugin never saw, on top of classes that it compiled.
  "ordinary-calls": (outDir) => {
    rmSync(outDir, { recursive: true, force: true });
    cpSync(ensureBuilt("unmarked"), outDir, { recursive: true });
    cpSync(join(ensureBuilt("marked"), "math"), join(outDir, "math"), { recursive: true });
  },
};

const built = new Set<BuildName>();

/** Builds on first use, and gives the output's folder. */
export function ensureBuilt(name: BuildName): string {
  const outDir = join(distDir, name);
  if (!built.has(name)) builders[name](outDir);
  built.add(name);
  return outDir;
}
