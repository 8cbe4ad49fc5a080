import type { Pending } from "./drop.js";
import { asyncDispose, dispose } from "./symbols.js";

/** What `Box`, `Rc` and `Pool` share. */
export abstract class Container implements Disposable, AsyncDisposable {
  /** @internal */
  abstract placing$drop(isAsync?: boolean): Pending;

  [dispose](): void {
    // An owner that is being disposed waits for this.
    return this.placing$drop() as void;
  }

  async [asyncDispose](): Promise<void> {
    await this.placing$drop(true);
  }
}
