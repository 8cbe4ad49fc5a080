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

  private constructor(value: T, alive: boolean) {
    this.#value = value;
    this.#alive = alive;
  }

  static new<T>(value: T): Box<T> {
    return new Box(value, true);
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
