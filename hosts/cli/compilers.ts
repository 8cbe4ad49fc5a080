// Picks the compiler that a project builds with.
import { createRequire } from "node:module";
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { bundledCompiler } from "../bundled-compiler.js";
import type { Config } from "../project/config.js";
import { createDiskHost } from "../project/disk-host.js";
import type { Overlay } from "../project/overlay.js";
import { SetupError } from "../setup-error.js";
import { compileClassic, expandProject } from "./compile-classic.js";
import { nativeCompiler } from "./compile-native.js";
import { findInstalled, type Installed } from "../project/installed.js";

export interface Compiled {
  readonly diagnostics: readonly TS.Diagnostic[];
  /** By file name. It is empty where there are errors. */
  readonly outputs: ReadonlyMap<string, string>;
}

export interface ProjectCompiler {
  /** A compiler with the old API, to read tsconfigs and print diagnostics. */
  readonly ts: Compiler;
  compile(config: Config, overlay: Overlay, emits: boolean): Compiled;
}

export const isSupported = ({ major, minor }: Installed): boolean =>
  major === 5 ? minor >= 9 : major === 6 || major === 7;

export function expectSupported(installed: Installed): void {
  if (!isSupported(installed))
    throw new SetupError(`TypeScript ${installed.version} is not supported. Install 5.9, 6 or 7.`);
}

/** A project that has no TypeScript gets the one inside ts-morph. */
export async function compilerOf(folder: string): Promise<ProjectCompiler> {
  const installed = findInstalled("typescript", folder);
  if (installed) expectSupported(installed);
  if (installed && installed.major >= 7) return { ts: bundledCompiler(), compile: await nativeCompiler(installed) };
  const ts = installed ? (createRequire(import.meta.filename)(installed.folder) as Compiler) : bundledCompiler();
  const compile: ProjectCompiler["compile"] = (config, overlay, emits) =>
    compileClassic(expandProject(ts, config, createDiskHost(ts, config.options, !installed, overlay)), emits);
  return { ts, compile };
}
