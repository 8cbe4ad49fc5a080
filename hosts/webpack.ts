// `placing/webpack`
import { plugin } from "./bundlers/plugin.js";
import type { HostOptions } from "./host-options.js";

/** The plugin for webpack. */
export default function placing(options?: HostOptions): { apply(compiler: object): void } {
  return plugin.webpack(options);
}
