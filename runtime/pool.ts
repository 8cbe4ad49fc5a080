import { drop, type Hooks, type Pending, toBeAwaited } from "./drop.js";
import { fail } from "./error.js";
import type { Slot } from "./intrinsics.js";
import { Stamp } from "./stamp.js";
import { dispose } from "./symbols.js";

type Stamping = new (slot: object, pool: object) => object;
type Clear = (value: object) => void;

/**
 * Slots that are used again and again. `place(pool, value)` takes one, and `release` gives it back.
 * @intrinsic placing
 */
export class Pool<T> extends Stamp implements Iterable<T> {
  readonly #slots: object[] = [];
  readonly #free: object[] = [];
  readonly #newSlot: () => object;
  readonly #limit: number;
  /** The top of the free list, which is cheaper to reach here than in the array. */
  #top: object | undefined;
  #placed = 0;
  #released = 0;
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
    return this.#placed - this.#released;
  }

  /** Disposes a value, and keeps its slot for the next `place`. */
  release(value: T): void {
    void this.#release(value as object);
  }

  /** Visits the values that were live at the start, and still are when their turn comes. */
  forEach(visit: (value: T) => void): void {
    const last = this.#placed;
    for (const slot of this.#slots) if ((this.placing$order(slot) || Infinity) <= last) visit(slot as T);
  }

  *[Symbol.iterator](): Iterator<T> {
    const last = this.#placed;
    for (const slot of this.#slots) if ((this.placing$order(slot) || Infinity) <= last) yield slot as T;
  }

  /** @internal `clear` drops the references that a value of the pool's type holds. */
  placing$take(clear?: Clear): object {
    const slot = this.#top;
    this.#top = undefined;
    // The first call never finds a top.
    return slot === undefined ? ((this.#clear ??= clear), this.#free.pop() ?? this.#grow()) : slot;
  }

  /** @internal Ends what `placing$take` began. `clear` comes here if it depends on the value. */
  placing$settle(slot: object, placed: unknown, clear?: Clear): void {
    if (clear) this.#clear ??= clear;
    if (placed) this.placing$stamp(slot, ++this.#placed);
    else this.#recycle(slot);
  }

  /** @internal Releases everything, the last placed first. */
  placing$drop(isAsync?: boolean): Pending {
    // One value's hook may release another.
    return drop(
      ([...this] as object[])
        .sort((a, b) => this.placing$order(a) - this.placing$order(b))
        .map((value) => ({ [dispose]: () => this.placing$order(value) && this.#release(value, isAsync) })),
    );
  }

  #grow(): object {
    if (this.#slots.length >= this.#limit) fail("limit", `This Pool's limit is ${this.#limit}.`);
    const slot = new (Stamp as unknown as Stamping)(this.#newSlot(), this);
    this.#slots.push(slot);
    return slot;
  }

  #release(value: Hooks & Partial<Iterable<unknown>>, isAsync?: boolean): Pending {
    if (!this.placing$order(value)) fail("not-in-pool", "This value is not live in this Pool.");
    this.placing$stamp(value, 0);
    this.#released++;
    // Without `#clear`, a list holds only primitives.
    const hasHooks = value[Symbol.dispose] || value[Symbol.asyncDispose] || (value[Symbol.iterator] && this.#clear);
    return hasHooks ? this.#dispose(value, isAsync) : this.#recycle(value);
  }

  // Apart from `#release`, which is then small enough for V8 to inline.
  #dispose(value: object, isAsync?: boolean): Pending {
    let pending: Pending;
    try {
      pending = drop(value, isAsync);
      return pending && toBeAwaited(pending.finally(this.#recycle.bind(this, value)));
    } finally {
      if (!pending) this.#recycle(value);
    }
  }

  #recycle(slot: object): undefined {
    if (this.#clear !== undefined) this.#clear(slot);
    if (this.#top !== undefined) this.#free.push(this.#top);
    this.#top = slot;
  }
}
