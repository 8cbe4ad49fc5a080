import { Holder } from "./holder.js";
import type { Init } from "./intrinsics.js";

/**
 * One of the owners of a value, which is disposed with the last of them.
 * @intrinsic placing
 */
export class Rc<T> extends Holder<T> {
  static new<T>(value: Init<T> | T): Rc<T> {
    return new Rc<T>().placing$hold(value);
  }

  clone(): Rc<T> {
    return new Rc<T>().placing$hold(this.value, this);
  }
}
