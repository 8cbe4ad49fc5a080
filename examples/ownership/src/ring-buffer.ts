// A bounded queue that builds each element where it will stay. After one lap it makes no more of them.
import { assumeInit, type Init, place, slot, type Slot } from "placing";

export class RingBuffer<T extends object> implements Disposable {
  readonly #slots: Slot<T>[] = [];
  #start = 0;
  #size = 0;

  constructor(readonly capacity: number) {}

  get size(): number {
    return this.#size;
  }

  /** `ring.push(defer(Sample.new(…)))`. A full buffer gives `null` and never runs the construction. */
  push(init: Init<T>): T | null {
    if (this.#size === this.capacity) return null;
    const index = (this.#start + this.#size) % this.capacity;
    const element = place((this.#slots[index] ??= slot(init)), init);
    // Counted last, so a construction that throws leaves the buffer as it was.
    this.#size++;
    return element;
  }

  /** The oldest element. It is only lent: after `shift`, its slot is used for another. */
  peek(): T | null {
    return this.#size === 0 ? null : assumeInit(this.#slots[this.#start]);
  }

  /** Removes the oldest element, and disposes it if it owns anything. */
  shift(): void {
    const oldest: Partial<Disposable> | null = this.peek();
    if (!oldest) return;
    this.#start = (this.#start + 1) % this.capacity;
    this.#size--;
    oldest[Symbol.dispose]?.();
  }

  [Symbol.dispose](): void {
    const errors: unknown[] = [];
    while (this.#size > 0) {
      try {
        this.shift();
      } catch (error) {
        // One hook that throws must not leak the elements after it.
        errors.push(error);
      }
    }
    if (errors.length > 0) throw new AggregateError(errors, "Some elements failed to close.");
  }
}
