import type { Pending } from "./drop.js";
import { asyncDispose, dispose } from "./symbols.js";

/** What `Box`, `Rc` and `Pool` share. */
export abstract class Container implements Disposable, AsyncDisposable {
  /** @internal */
  abstract placing$drop(isAsync?: boolean): Pending;

  /** With `adopted`, a subclass's private fields go to that object. */
  protected constructor(adopted?: object) {
    return adopted as this;
  }

  [dispose](): void {
    // An owner that is being disposed waits for this.
    return this.placing$drop() as void;
  }

  async [asyncDispose](): Promise<void> {
    await this.placing$drop(true);
  }
}
