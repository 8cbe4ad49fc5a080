// Finds which tools a project builds with.
import fs from "node:fs";
import path from "node:path";
import { findInstalled, type Installed } from "../installed.js";
import { runsCommand } from "./scripts.js";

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
  readonly configFile: string | undefined;
}

export interface Toolchain {
  readonly typescript: Installed | undefined;
  readonly hasTsPatch: boolean;
  readonly frameworkConfig: string | undefined;
  readonly needsJestEntry: boolean;
  readonly bundlers: readonly Bundler[];
}

const PACKAGES = {
  vite: "vite",
  vitest: "vitest",
  webpack: "webpack",
  rspack: "@rspack/core",
  rollup: "rollup",
  esbuild: "esbuild",
};

/** These run Vite with a configuration of their own. */
const FRAMEWORK_CONFIG = /^(astro|nuxt)\.config\.[cm]?[jt]s$/;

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
  // In a monorepo, the root may install a tool that only its packages run.
  const isUsed = (name: string, packageName: string): boolean =>
    Object.values(manifest.scripts ?? {}).some((script) => runsCommand(script, name)) ||
    (!isRoot && packageName in declared);
  const found = Object.entries(PACKAGES).flatMap(([name, packageName]): Bundler[] => {
    const file = files.find((each) => new RegExp(`^${name}\\.config\\.[cm]?[jt]s$`).test(each));
    const entry = `placing/${name === "vitest" ? "vite" : name}`;
    return file || isUsed(name, packageName) ? [{ name, entry, configFile: file && path.join(folder, file) }] : [];
  });
  // Without a file of its own, Vitest reads Vite's.
  const hasVite = found.some(({ name }) => name === "vite");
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
