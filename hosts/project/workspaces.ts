// Gives each file the workspace of its own tsconfig.
import path from "node:path";
import { bundledCompiler } from "../bundled-compiler.js";
import type { HostOptions } from "../host-options.js";
import { SetupError } from "../setup-error.js";
import {
  type Config,
  configHolding,
  configPath,
  defaultConfig,
  nearestConfigPath,
  readConfig,
  withReferences,
} from "./config.js";
import type { ImportRules } from "./resolve.js";
import { Stamps } from "./stamps.js";
import { Workspace } from "./workspace.js";

export class Workspaces {
  readonly #tsconfig: string | undefined;
  readonly #options: object;
  readonly #configs = new Map<string, Config>();
  readonly #stamps = new Stamps();
  readonly #workspaces = new Map<string, Workspace>();
  readonly #configsByFile = new Map<string, Config>();
  readonly #served = new Set<string>();

  constructor({ tsconfig, ...options }: HostOptions = {}) {
    this.#tsconfig = tsconfig;
    this.#options = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  }

  of(fileName: string, rules: ImportRules = {}): Workspace {
    // Even if its tsconfig is broken, so that mending that counts as a change to it.
    this.#served.add(fileName);
    const config = this.configOf(fileName);
    const aliases = rules.aliases?.map(({ find, replacement }) => [String(find), replacement]);
    const key = JSON.stringify([config.path, rules.conditions, aliases, rules.tsconfig]);
    const workspace = this.#workspaces.get(key) ?? this.#create(config, rules);
    this.#workspaces.set(key, workspace);
    return workspace;
  }

  configOf(fileName: string): Config {
    const config = this.#configsByFile.get(fileName) ?? this.#find(fileName);
    this.#configsByFile.set(fileName, config);
    return config;
  }

  #create(config: Config, rules: ImportRules): Workspace {
    const { tsconfig } = rules;
    // Another package's broken tsconfig is only an error once one of its files is loaded.
    const configOf = (fileName: string): Config | undefined => ifSound(() => this.configOf(fileName));
    const pathsBy = tsconfig === undefined ? undefined : ifSound(() => this.#read(tsconfig));
    return new Workspace(bundledCompiler(), config, this.#options, { rules, configOf, pathsBy });
  }

  #find(fileName: string): Config {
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
    if (this.#stamps.has(fileName) || this.#isNearerConfig(fileName)) return this.#reset();
    const differing = [...this.#workspaces.values()].flatMap((workspace) => workspace.update([fileName]));
    return [...new Set(differing)];
  }

  refresh(): void {
    if (this.#stamps.areOutdated) this.#reset();
    for (const workspace of this.#workspaces.values()) workspace.refresh();
  }

  forgetScripts(): void {
    for (const workspace of this.#workspaces.values()) workspace.forgetScripts();
  }

  #isNearerConfig(fileName: string): boolean {
    const folder = /^(.*\/)[jt]sconfig\.json$/.exec(fileName)?.[1];
    return folder !== undefined && [...this.#served].some((name) => name.startsWith(folder));
  }

  #read(fileName: string): Config {
    this.#stamps.add(fileName);
    const config =
      this.#configs.get(fileName) ?? readConfig(bundledCompiler(), fileName, (name) => this.#stamps.add(name));
    this.#configs.set(fileName, config);
    return config;
  }

  #reset(): string[] {
    const served = [...this.#served];
    for (const known of [this.#configs, this.#stamps, this.#workspaces, this.#configsByFile, this.#served])
      known.clear();
    return served;
  }
}

function ifSound(read: () => Config): Config | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof SetupError) return undefined;
    throw error;
  }
}
