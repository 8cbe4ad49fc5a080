// Finds which tools a project builds with.
import fs from "node:fs";
import path from "node:path";
import { findInstalled, type Installed } from "../installed.js";

export interface Manifest {
  readonly type?: string;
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

export function findToolchain(folder: string, { dependencies, devDependencies }: Manifest): Toolchain {
  const declared = { ...dependencies, ...devDependencies };
  const files = fs.readdirSync(folder);
  const found = Object.entries(PACKAGES).flatMap(([name, packageName]): Bundler[] => {
    const file = files.find((each) => new RegExp(`^${name}\\.config\\.[cm]?[jt]s$`).test(each));
    const entry = `placing/${name === "vitest" ? "vite" : name}`;
    return file || packageName in declared ? [{ name, entry, configFile: file && path.join(folder, file) }] : [];
  });
  // Without a file of its own, Vitest reads Vite's.
  const hasVite = found.some(({ name }) => name === "vite");
  const typescript = findInstalled("typescript", folder);
  const namesJestEntry = (file: string): boolean =>
    /^(jest\.config\.\w+|package\.json)$/.test(file) &&
    fs.readFileSync(path.join(folder, file), "utf8").includes("placing/jest");
  return {
    typescript,
    needsJestEntry: "jest" in declared && !files.some(namesJestEntry),
    hasTsPatch: "ts-patch" in declared && (typescript?.major ?? 7) < 7,
    bundlers: found.filter(({ name, configFile }) => name !== "vitest" || configFile || !hasVite),
  };
}
