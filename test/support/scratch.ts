// Vitest's global set-up: one temporary folder that all test files of a run share.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    scratch: string;
  }
}

export default function setup(project: TestProject) {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "placing-test-")));
  project.provide("scratch", scratch);
  // Blocking here would make Vitest think that its last worker won't stop.
  return () => fs.promises.rm(scratch, { recursive: true, force: true });
}
