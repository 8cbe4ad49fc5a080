// `placing/esbuild`
import path from "node:path";
import { plugin } from "./bundlers/plugin.js";
import type { HostOptions } from "./host-options.js";

interface Plugin {
  name: string;
  setup(build: object): void | Promise<void>;
}

interface Build {
  readonly initialOptions: { readonly tsconfig?: string; readonly absWorkingDir?: string };
}

/** The plugin for esbuild. */
export default function placing(options?: HostOptions): Plugin {
  // One plugin may serve several builds, and must resolve imports by the tsconfig of each.
  const byConfig = new Map<string | undefined, Plugin>();
  return {
    name: "placing",
    setup(build) {
      const { tsconfig: named, absWorkingDir = "." } = (build as Build).initialOptions;
      const tsconfig = options?.tsconfig ?? (named ? path.resolve(absWorkingDir, named) : undefined);
      const own = byConfig.get(tsconfig) ?? plugin.esbuild({ ...options, tsconfig });
      byConfig.set(tsconfig, own);
      return own.setup(build);
    },
  };
}
