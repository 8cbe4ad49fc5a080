import { fail } from "./error.js";

// Engines without explicit resource management get the key that compilers and polyfills agree on.
const dispose: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");

/**
 * The sole owner of a value, which it disposes once.
 * @intrinsic placing
 */
export class Box<T> implements Disposable {
  #value: T;
  #alive: boolean;
  #place: T | undefined;

  private constructor(value: T, alive: boolean) {
    this.#value = value;
    this.#alive = alive;
  }

  static new<T>(value: T): Box<T> {
    return new Box(value, true);
  }

  /** @internal The slot of a function that returns a box. */
  static placing$make<T>(place: T): Box<T> {
    const box = new Box(place, false);
    box.#place = place;
    return box;
  }

  /** @internal */
  placing$open(): T | undefined {
    return this.#alive ? fail("live", "Dispose this Box before placing over it.") : this.#place;
  }

  /** @internal */
  placing$close(value: T, place = this.#place): void {
    this.#value = value;
    this.#place = place;
    this.#alive = true;
  }

  /** @internal */
  placing$copy(): never {
    fail("copied", "A Box can't be copied.");
  }

  get value(): T {
    return this.#alive ? this.#value : fail("disposed", "This Box is empty or disposed.");
  }

  get alive(): boolean {
    return this.#alive;
  }

  [dispose](): void {
    if (!this.#alive) return;
    this.#alive = false;
    (this.#value as Partial<Disposable> | undefined)?.[dispose]?.();
  }
}
