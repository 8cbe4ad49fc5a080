// `placing/vite`
import { plugin } from "./bundlers/plugin.js";
import type { HostOptions } from "./host-options.js";

/** The plugin for Vite and Vitest. */
export default function placing(options?: HostOptions): { name: string } {
  return plugin.vite(options);
}
