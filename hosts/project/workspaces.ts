// Gives each file the workspace of its own tsconfig.
import path from "node:path";
import { bundledCompiler } from "../bundled-compiler.js";
import type { HostOptions } from "../host-options.js";
import {
  type Config,
  configHolding,
  configPath,
  defaultConfig,
  nearestConfigPath,
  readConfig,
  withReferences,
} from "./config.js";
import { stampOf } from "./disk-host.js";
import { Workspace } from "./workspace.js";

export class Workspaces {
  readonly #tsconfig: string | undefined;
  readonly #options: object;
  readonly #configs = new Map<string, Config>();
  readonly #stamps = new Map<string, string>();
  readonly #byConfig = new Map<string | undefined, Workspace>();
  readonly #byFile = new Map<string, Workspace>();

  constructor({ tsconfig, ...options }: HostOptions = {}) {
    this.#tsconfig = tsconfig;
    this.#options = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  }

  of(fileName: string): Workspace {
    const known = this.#byFile.get(fileName);
    if (known) return known;
    const config = this.configOf(fileName);
    const workspace = this.#byConfig.get(config.path) ?? new Workspace(bundledCompiler(), config, this.#options);
    this.#byConfig.set(config.path, workspace);
    this.#byFile.set(fileName, workspace);
    return workspace;
  }

  configOf(fileName: string): Config {
    const ts = bundledCompiler();
    const root =
      this.#tsconfig === undefined ? nearestConfigPath(ts, path.dirname(fileName)) : configPath(ts, this.#tsconfig);
    return root
      ? configHolding(
          withReferences(ts, root, (name) => this.#read(name)),
          fileName,
        )
      : defaultConfig(ts);
  }

  /** The tsconfig files that have been read, or that failed to be. */
  get configFiles(): string[] {
    return [...this.#stamps.keys()];
  }

  /** Gives the other files whose output is now different, or may be. */
  update(fileName: string): string[] {
    if (this.#stamps.has(fileName)) return this.#reset();
    const differing = [...this.#byConfig.values()].flatMap((workspace) => workspace.update([fileName]));
    return [...new Set(differing)];
  }

  refresh(): void {
    if ([...this.#stamps].some(([fileName, stamp]) => stampOf(fileName) !== stamp)) this.#reset();
    for (const workspace of this.#byConfig.values()) workspace.refresh();
  }

  #read(fileName: string): Config {
    if (!this.#stamps.has(fileName)) this.#stamps.set(fileName, stampOf(fileName));
    const config = this.#configs.get(fileName) ?? readConfig(bundledCompiler(), fileName);
    this.#configs.set(fileName, config);
    for (const source of config.sources) if (!this.#stamps.has(source)) this.#stamps.set(source, stampOf(source));
    return config;
  }

  #reset(): string[] {
    const served = [...this.#byFile.keys()];
    for (const known of [this.#configs, this.#stamps, this.#byConfig, this.#byFile]) known.clear();
    return served;
  }
}
