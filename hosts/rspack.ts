// `placing/rspack`
import { plugin } from "./bundlers/plugin.js";
import type { HostOptions } from "./host-options.js";

/** The plugin for Rspack. */
export default function placing(options?: HostOptions): { apply(compiler: object): void } {
  return plugin.rspack(options);
}
