// What generated code calls while it builds an object that owns resources.
import { finish, type Pending } from "./drop.js";
import { fail } from "./error.js";
import { BUILDING, DISPOSING, lifeOf, LIVE, lives, stateOf, VACANT } from "./life.js";

/** Makes a new object a slot. */
export const vacant = <T extends object>(object: T): T => ((lifeOf(object).state = VACANT), object);

/** Throws unless the target can be filled. With `ownsNothing`, only an async init stands in the way. */
export const expectVacant = (target: object, ownsNothing?: boolean): void => {
  if (lives.get(target)?.turn || (!ownsNothing && stateOf(target)))
    fail("live", "This value is live or being built. Dispose it first.");
};

export const begin = (target: object): void => {
  expectVacant(target);
  lifeOf(target).state = BUILDING;
};

export const commit = (target: object): void => {
  lifeOf(target).state = LIVE;
};

export const refuseCopy = (): never => fail("copied", "This value owns resources and can't be copied.");

/** Notes that an owned field has just been given its value. */
export const own = (object: object, key: PropertyKey): void => {
  const life = lifeOf(object);
  const earlier = life.indexOf(key);
  if (life.state === DISPOSING) return;
  if (earlier >= 0) life.splice(earlier, 1);
  life.push(key);
};

/** Disposes the owned fields, but runs no hook of the object's own. It ends by throwing, or rejecting if `isAsync`. */
export const rollback = (target: object, error: unknown, isAsync?: boolean): Pending => {
  // A vacant object, and one that is being disposed already, have nothing to add.
  const pending = stateOf(target) % DISPOSING ? finish(target, lifeOf(target), isAsync, [error]) : undefined;
  if (isAsync && pending) return pending;
  // The error is thrown now. Only one that joins it later is news.
  pending?.catch((later: unknown) => {
    if (later !== error) throw later;
  });
  throw error;
};
