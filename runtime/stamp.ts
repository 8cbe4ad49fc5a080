// Private fields can be added to any object, through a base class whose constructor returns it.
// No reflection shows them, and they are several times faster to read than a WeakMap.

// oxlint-disable-next-line typescript/no-extraneous-class
class Adopting {
  constructor(object: object) {
    return object;
  }
}

export class Stamp extends Adopting {
  #pool: object;
  #order = 0;

  constructor(slot: object, pool: object) {
    super(slot);
    this.#pool = pool;
  }

  /** When a value was placed in this pool, counting from 1. It is 0 for anything that isn't live in it. */
  static orderOf(value: object, pool: object): number {
    return #pool in value && value.#pool === pool ? value.#order : 0;
  }

  static setOrder(slot: object, order: number): void {
    (slot as Stamp).#order = order;
  }
}
