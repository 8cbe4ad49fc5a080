import { refuseCopy } from "./building.js";
import { drop, finish, type Hooks, type Pending } from "./drop.js";
import { DISPOSING, lifeOf, LIVE, stateOf } from "./life.js";
import { asyncDispose, dispose } from "./symbols.js";

/** Gives a prototype or a plain object dispose methods that run its `hooks` and then dispose its fields, once. */
export const owner = <T extends object>(holder: T, hooks: Hooks): T => {
  const define = (key: PropertyKey, value: unknown): T =>
    Object.defineProperty(holder, key, { value, writable: true, configurable: true });
  function end(this: Hooks, isAsync?: boolean): Pending {
    if (stateOf(this) === LIVE) return finish(this, lifeOf(this), isAsync, undefined, hooks);
    // A subclass's hook has called `super`.
    if (stateOf(this) === DISPOSING && this[dispose] !== end) return drop(this, isAsync, hooks);
  }
  define(dispose, end);
  define(asyncDispose, async function (this: Hooks): Promise<void> {
    await end.call(this, true);
  });
  return define("placing$copy", refuseCopy);
};
