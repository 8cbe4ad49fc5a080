// `placing/rollup`
import { plugin } from "./bundlers/plugin.js";
import type { HostOptions } from "./host-options.js";

/** The plugin for Rollup. */
export default function placing(options?: HostOptions): { name: string } {
  return plugin.rollup(options);
}
