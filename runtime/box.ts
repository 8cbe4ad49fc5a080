import { expectVacant } from "./building.js";
import { Holder } from "./holder.js";
import type { Init } from "./intrinsics.js";

/**
 * The sole owner of a value, which it disposes once.
 * @intrinsic placing
 */
export class Box<T> extends Holder<T> {
  #place: unknown;

  private constructor(place?: T) {
    super();
    this.#place = place;
  }

  static new<T>(value: Init<T> | T): Box<T> {
    return new Box<T>().placing$hold(value);
  }

  /** @internal Gives the place that it keeps for a value. It takes `spare` if it has none. */
  placing$open(spare?: T): unknown {
    expectVacant(this, !this.alive);
    return (this.#place ??= spare);
  }
}
