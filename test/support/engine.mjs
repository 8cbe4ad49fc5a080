// What a test program may ask of V8, with `import { … } from "engine"`.
import v8 from "node:v8";

// In a string, because no other tool parses V8's natives syntax.
export const sameHiddenClass = new Function("a", "b", "return %HaveSameMap(a, b)");

const calls = 20_000;
const rounds = 30;

/** Whether `step` still allocates once it is warm. It is called many times. */
export function allocates(step) {
  // Early rounds run unoptimised code, which boxes numbers, so one clean round settles it.
  for (let round = 0; round < rounds; round++) {
    const before = v8.getHeapStatistics().used_heap_size;
    for (let call = 0; call < calls; call++) step();
    const grown = v8.getHeapStatistics().used_heap_size - before;
    // Measuring allocates a little itself. A heap that shrank was collected, so something filled it.
    if (grown >= 0 && grown < 2_000) return false;
  }
  return true;
}
