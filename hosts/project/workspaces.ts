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
import { Stamps } from "./stamps.js";
import { Workspace } from "./workspace.js";

export class Workspaces {
  readonly #tsconfig: string | undefined;
  readonly #options: object;
  readonly #configs = new Map<string, Config>();
  readonly #stamps = new Stamps();
  readonly #workspaces = new Map<string, Workspace>();
  readonly #configsByFile = new Map<string, Config>();

  constructor({ tsconfig, ...options }: HostOptions = {}) {
    this.#tsconfig = tsconfig;
    this.#options = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  }

  /** `conditions` are those by which the host reads the `exports` and `imports` of packages. */
  of(fileName: string, conditions: readonly string[] = []): Workspace {
    const config = this.#configsByFile.get(fileName) ?? this.configOf(fileName);
    const key = JSON.stringify([config.path, conditions]);
    const workspace =
      this.#workspaces.get(key) ?? new Workspace(bundledCompiler(), config, this.#options, undefined, conditions);
    this.#workspaces.set(key, workspace);
    this.#configsByFile.set(fileName, config);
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
    return this.#stamps.names;
  }

  /** Gives the other files whose output is now different, or may be. */
  update(fileName: string): string[] {
    if (this.#stamps.has(fileName)) return this.#reset();
    const differing = [...this.#workspaces.values()].flatMap((workspace) => workspace.update([fileName]));
    return [...new Set(differing)];
  }

  refresh(): void {
    if (this.#stamps.areOutdated) this.#reset();
    for (const workspace of this.#workspaces.values()) workspace.refresh();
  }

  #read(fileName: string): Config {
    this.#stamps.add(fileName);
    const config = this.#configs.get(fileName) ?? readConfig(bundledCompiler(), fileName);
    this.#configs.set(fileName, config);
    for (const source of config.sources) this.#stamps.add(source);
    return config;
  }

  #reset(): string[] {
    const served = [...this.#configsByFile.keys()];
    for (const known of [this.#configs, this.#stamps, this.#workspaces, this.#configsByFile]) known.clear();
    return served;
  }
}
