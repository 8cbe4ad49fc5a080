export { Box } from "./box.js";
export { PlacingError } from "./error.js";
export {
  array,
  assumeInit,
  chain,
  defer,
  here,
  type Init,
  noalloc,
  owned,
  place,
  placing,
  slot,
  type Slot,
  zeroed,
} from "./intrinsics.js";
export { Pool } from "./pool.js";
export { Rc } from "./rc.js";
