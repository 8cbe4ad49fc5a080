import path from "node:path";
import { median } from "simple-statistics";
import { measure } from "./builds.js";

/** In seconds. */
export interface ViteTimes {
  readonly without: number;
  readonly with: number;
  /** What the plugin adds to a hot update, after an edit to a file that uses marked code. */
  readonly user: number;
  /** The same after an edit to the class that all such files inline. */
  readonly callee: number;
}

const driver = path.join(import.meta.dirname, "vite-driver.mjs");

/** It edits the project. */
export function measureVite(folder: string): ViteTimes {
  const cold = (variant: string): number => measure(folder, [driver, "build", variant]).seconds;
  const builds = { without: cold("without"), with: cold("with") };
  const updates = JSON.parse(measure(folder, [driver, "serve"]).printed) as Record<"user" | "callee", number[]>;
  return { ...builds, user: median(updates.user), callee: median(updates.callee) };
}
