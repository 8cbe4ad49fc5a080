// Finds which tools a project builds with.
import fs from "node:fs";
import path from "node:path";
import { findInstalled, type Installed } from "../../project/installed.js";
import { argumentsOf } from "./scripts.js";

export interface Manifest {
  readonly type?: string;
  readonly workspaces?: unknown;
  readonly scripts?: Readonly<Record<string, string>>;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
}

export interface Bundler {
  readonly name: string;
  readonly entry: string;
  /** Where it looks for its configuration. */
  readonly folder: string;
  readonly configFile: string | undefined;
}

export interface Toolchain {
  readonly typescript: Installed | undefined;
  readonly hasTsPatch: boolean;
  readonly frameworkConfig: string | undefined;
  readonly needsJestEntry: boolean;
  readonly bundlers: readonly Bundler[];
}

/** By the name of its command. */
const TOOLS = {
  vite: { packageName: "vite", entry: "placing/vite" },
  vitest: { packageName: "vitest", entry: "placing/vite" },
  webpack: { packageName: "webpack", entry: "placing/webpack" },
  rspack: { packageName: "@rspack/core", entry: "placing/rspack" },
  rollup: { packageName: "rollup", entry: "placing/rollup" },
  rolldown: { packageName: "rolldown", entry: "placing/rollup" },
  tsdown: { packageName: "tsdown", entry: "placing/rollup" },
  esbuild: { packageName: "esbuild", entry: "placing/esbuild" },
  tsup: { packageName: "tsup", entry: "placing/esbuild" },
};

/** These run Vite with a configuration of their own. */
const FRAMEWORK_CONFIG = /^(astro|nuxt)\.config\.[cm]?[jt]s$/;

/** Its root folder may follow one of these. */
const VITE_COMMAND = /^(build|dev|serve)$/;

const OWN_CODE = /^(src|[jt]sconfig\.json|(index|main|app)\.([cm]?[jt]sx?|html))$/;

/** Whether a folder only holds a monorepo together, with no source or tsconfig of its own. */
export function isBareRoot(folder: string, manifest: Manifest): boolean {
  const pnpm = path.join(folder, "pnpm-workspace.yaml");
  // pnpm also keeps a single package's settings in that file.
  const hasPackages =
    manifest.workspaces !== undefined || (fs.existsSync(pnpm) && /^packages\s*:/m.test(fs.readFileSync(pnpm, "utf8")));
  return hasPackages && !fs.readdirSync(folder).some((name) => OWN_CODE.test(name));
}

export function findToolchain(folder: string, manifest: Manifest): Toolchain {
  const declared = { ...manifest.dependencies, ...manifest.devDependencies };
  const files = fs.readdirSync(folder);
  const isRoot = manifest.workspaces !== undefined || files.includes("pnpm-workspace.yaml");
  const found = Object.entries(TOOLS).flatMap(([name, { packageName, entry }]): Bundler[] => {
    const runs = Object.values(manifest.scripts ?? {}).flatMap((script) => argumentsOf(script, name));
    const places = runs.map((words) => configurationOf(folder, name, words));
    const usual = configurationOf(folder, name, []);
    // In a monorepo, the root may install a tool that only its packages run.
    if (usual.configFile || (runs.length === 0 && !isRoot && packageName in declared)) places.push(usual);
    const distinct = new Map(places.map((place) => [place.configFile ?? place.folder, { name, entry, ...place }]));
    return [...distinct.values()];
  });
  // Without a file of its own, Vitest reads Vite's.
  const hasVite = found.some(
    ({ name, folder: home, configFile = "vite.config." }) =>
      name === "vite" && home === folder && path.basename(configFile).startsWith("vite.config."),
  );
  const typescript = findInstalled("typescript", folder);
  const namesJestEntry = (file: string): boolean =>
    /^(jest\.config\.\w+|package\.json)$/.test(file) &&
    fs.readFileSync(path.join(folder, file), "utf8").includes("placing/jest");
  return {
    typescript,
    frameworkConfig: files.find((file) => FRAMEWORK_CONFIG.test(file)),
    needsJestEntry: "jest" in declared && !files.some(namesJestEntry),
    hasTsPatch: "ts-patch" in declared && (typescript?.major ?? 7) < 7,
    bundlers: found.filter(({ name, configFile }) => name !== "vitest" || configFile || !hasVite),
  };
}

/** Where a run of a tool with these arguments looks for its configuration, and what it finds. */
function configurationOf(project: string, name: string, words: readonly string[]): Omit<Bundler, "name" | "entry"> {
  const entryAt = (word: string | undefined): { path: string; isFolder: boolean } | undefined => {
    const found = path.resolve(project, word ?? "..");
    const isInside = found.startsWith(path.join(project, path.sep)) && fs.existsSync(found);
    return isInside ? { path: found, isFolder: fs.statSync(found).isDirectory() } : undefined;
  };
  const named = entryAt(words.find((_, index) => /^(-c|--config)$/.test(words[index - 1] ?? "")));
  if (named && /\.[cm]?[jt]s$/.test(named.path)) return { folder: project, configFile: named.path };
  const root = name === "vite" ? entryAt(words.find((word) => !VITE_COMMAND.test(word))) : undefined;
  const folder = root?.isFolder ? root.path : project;
  const file = fs.readdirSync(folder).find((each) => new RegExp(`^${name}\\.config\\.[cm]?[jt]s$`).test(each));
  return { folder, configFile: file && path.join(folder, file) };
}
