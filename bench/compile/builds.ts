// Times whole builds, each in a process of its own.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const { resolve } = createRequire(import.meta.url);

export interface Cost {
  readonly seconds: number;
  /** The peak resident set. */
  readonly megabytes: number;
}

/** `without` is the same patched compiler with no plugin entry, so its ratio to `with` is the plugin's own. */
export const builds = {
  tsc: [resolve("typescript/bin/tsc"), "-p", "tsconfig.without.json"],
  without: [resolve("ts-patch/bin/tspc.js"), "-p", "tsconfig.without.json"],
  with: [resolve("ts-patch/bin/tspc.js"), "-p", "tsconfig.json"],
};
export type Build = keyof typeof builds;

const REPORT_PEAK = `import { writeSync } from "node:fs";
process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

export function measure(folder: string, args: readonly string[]): Cost & { readonly printed: string } {
  fs.rmSync(path.join(folder, "out"), { recursive: true, force: true });
  const start = performance.now();
  const { status, output, error } = spawnSync(
    process.execPath,
    ["--import", `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`, ...args],
    { cwd: folder, stdio: ["ignore", "pipe", "inherit", "pipe"], encoding: "utf8" },
  );
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw error ?? new Error(`The build in ${folder} failed.\n${output[1]}`);
  return { seconds, megabytes: Number(output[3]) / 1024, printed: output[1] ?? "" };
}
