// `placing/esbuild`
import { plugin } from "./bundlers/plugin.js";
import type { HostOptions } from "./host-options.js";

/** The plugin for esbuild. */
export default function placing(options?: HostOptions): { name: string; setup(build: object): void | Promise<void> } {
  return plugin.esbuild(options);
}
