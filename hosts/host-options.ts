import type { PlacingOptions } from "../transformer/api.js";

/** These are laid over the options in the tsconfig. */
export interface HostOptions extends PlacingOptions {
  /** The tsconfig to use for every file, in place of the nearest one. */
  readonly tsconfig?: string;
}
