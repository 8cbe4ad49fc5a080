export { Box } from "./box.js";
export { PlacingError } from "./error.js";
export { noalloc, place, placing, slot, type Slot } from "./intrinsics.js";
