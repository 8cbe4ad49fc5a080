import { Container } from "./container.js";
import { drop, type Pending, toBeAwaited } from "./drop.js";
import { fail } from "./error.js";
import type { Slot } from "./intrinsics.js";
import { Stamp } from "./stamp.js";
import { dispose } from "./symbols.js";

type Clear = (value: object) => void;

/**
 * Slots that are used again and again. `place(pool, value)` takes one, and `release` gives it back.
 * @intrinsic placing
 */
export class Pool<T> extends Container implements Iterable<T> {
  readonly #slots: object[] = [];
  readonly #free: object[] = [];
  readonly #newSlot: () => object;
  readonly #limit: number;
  #size = 0;
  #placed = 0;
  #clear: Clear | undefined;

  constructor(newSlot: () => Slot<T>, { reserve = 0, limit = Infinity }: { reserve?: number; limit?: number } = {}) {
    super();
    this.#newSlot = newSlot;
    this.#limit = limit;
    while (this.#slots.length < reserve) this.#free.push(this.#grow());
    this.#free.reverse();
  }

  /** How many values are live. */
  get size(): number {
    return this.#size;
  }

  /** Disposes a value, and keeps its slot for the next `place`. */
  release(value: T): void {
    void this.#release(value as object);
  }

  /** Visits the values that were live at the start, and still are when their turn comes. */
  forEach(visit: (value: T) => void): void {
    const last = this.#placed;
    for (const slot of this.#slots) if (this.#wasLive(slot, last)) visit(slot as T);
  }

  *[Symbol.iterator](): Iterator<T> {
    const last = this.#placed;
    for (const slot of this.#slots) if (this.#wasLive(slot, last)) yield slot as T;
  }

  /** @internal */
  placing$take(): object {
    return this.#free.pop() ?? this.#grow();
  }

  /** @internal Ends what `placing$take` began. `clear` drops the references that a value of this type holds. */
  placing$settle(slot: object, placed: unknown, clear?: Clear): void {
    this.#clear ??= clear;
    if (!placed) return this.#recycle(slot);
    Stamp.setOrder(slot, ++this.#placed);
    this.#size++;
  }

  /** @internal Releases everything, the last placed first. */
  placing$drop(isAsync?: boolean): Pending {
    const values = ([...this] as object[]).sort((a, b) => Stamp.orderOf(a, this) - Stamp.orderOf(b, this));
    // One value's hook may release another.
    return drop(
      values.map((value) => ({ [dispose]: () => Stamp.orderOf(value, this) && this.#release(value, isAsync) })),
    );
  }

  #wasLive(slot: object, last: number): boolean {
    return (Stamp.orderOf(slot, this) || Infinity) <= last;
  }

  #grow(): object {
    if (this.#slots.length >= this.#limit) fail("limit", `This Pool is at its limit of ${this.#limit}.`);
    const slot = new Stamp(this.#newSlot(), this);
    this.#slots.push(slot);
    return slot;
  }

  #release(value: object, isAsync?: boolean): Pending {
    if (!Stamp.orderOf(value, this)) fail("not-in-pool", "This value is released, or of another Pool.");
    Stamp.setOrder(value, 0);
    this.#size--;
    let pending: Pending;
    try {
      pending = drop(value, isAsync);
      return pending && toBeAwaited(pending.finally(this.#recycle.bind(this, value)));
    } finally {
      if (!pending) this.#recycle(value);
    }
  }

  #recycle(slot: object): void {
    this.#clear?.(slot);
    this.#free.push(slot);
  }
}
