import { refuseCopy } from "./building.js";
import { Container } from "./container.js";
import { drop, type Pending } from "./drop.js";
import { fail } from "./error.js";

/** An `Init` as it is at run time. */
interface Deferred<T> {
  placing$make(): T;
  placing$fill?(slot: T): T;
}

/** A value and the number of its owners. */
type Share<T> = [value: T, owners: number];

/** What `Box` and `Rc` share. A box is an owner that can't be cloned. */
export abstract class Holder<T> extends Container {
  #share: Share<T> | undefined;

  /** @internal Builds an `Init`, and takes anything else as it is. */
  placing$hold(value: unknown, other?: Holder<T>): this {
    const init = value as Deferred<T> | undefined;
    this.#share = other
      ? other.#share
      : [init?.placing$fill ? init.placing$fill(init.placing$make()) : (value as T), 0];
    (this.#share as Share<T>)[1]++;
    return this;
  }

  /** @internal */
  placing$drop(isAsync?: boolean): Pending {
    const share = this.#share;
    this.#share = undefined;
    return share && !--share[1] ? drop(share[0], isAsync) : undefined;
  }

  /** @internal */
  placing$copy(): void {
    refuseCopy();
  }

  get value(): T {
    return (this.#share ?? fail("disposed", "This value is disposed or empty."))[0];
  }

  get alive(): boolean {
    return !!this.#share;
  }
}
