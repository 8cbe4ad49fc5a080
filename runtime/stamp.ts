// Private fields can be added to any object, through a base class whose constructor returns it.
// No reflection shows them, and they are several times faster to read than a WeakMap.
import { Container } from "./container.js";

/** What a pool notes on its slots. It is the pool's base class, since V8 would look any other class up at every call. */
export abstract class Stamp extends Container {
  #pool: object | undefined;
  #order = 0;

  /** @internal */
  constructor(slot?: object, pool?: object) {
    super(slot);
    this.#pool = pool;
  }

  /** @internal When a value was placed in this pool, counting from 1. It is 0 for anything that isn't live in it. */
  placing$order(value: object): number {
    return #pool in value && value.#pool === this ? value.#order : 0;
  }

  /** @internal */
  placing$stamp(slot: object, order: number): void {
    (slot as Stamp).#order = order;
  }
}
