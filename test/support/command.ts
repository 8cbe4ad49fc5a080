// Runs the `placing` command from the packed package, in projects with each TypeScript.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { installed, installInto, once, tarball } from "./packed.js";

export const compilers = ["5.9", "6", "7.0", "7", "none"] as const;
export type CompilerName = (typeof compilers)[number];

export function installedWith(compiler: CompilerName) {
  if (compiler === "5.9" || compiler === "6") return installed(compiler);
  const packages = compiler === "none" ? [] : [`typescript@${compiler}`];
  return once(`command-${compiler}`, async (root) => installInto(root, [await tarball(), ...packages]));
}

export interface Finished {
  code: number | null;
  stdout: string;
  stderr: string;
}

/** Runs it as `npx` does, from the nearest node_modules. */
export function placing(folder: string, args: string[], env: Record<string, string> = {}) {
  let root = folder;
  while (!fs.existsSync(path.join(root, "node_modules/.bin/placing"))) root = path.dirname(root);
  const { NO_COLOR: _off, FORCE_COLOR: _on, ...inherited } = process.env;
  const child = spawn(path.join(root, "node_modules/.bin/placing"), args, {
    cwd: folder,
    env: { ...inherited, ...env },
  });
  const finished: Finished = { code: null, stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => (finished.stdout += chunk));
  child.stderr.on("data", (chunk) => (finished.stderr += chunk));
  return new Promise<Finished>((resolve) => child.on("close", (code) => resolve({ ...finished, code })));
}

/** Every file under a folder with its bytes, to show that nothing changed. */
export function contentsOf(folder: string) {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  const read = (name: string) => (fs.statSync(name).isFile() ? fs.readFileSync(name, "latin1") : "");
  return Object.fromEntries(names.map((name) => [name, read(path.join(folder, name))]));
}
