// Disposes a value and what it owns. It stays synchronous until something has to be waited for.
// The runtime has a size limit, which is why its functions are arrows.
import { DISPOSING, type Life, lifeOf, LIVE, lives, stateOf, VACANT } from "./life.js";
import { asyncDispose, dispose } from "./symbols.js";

export type Hooks = Partial<Disposable & AsyncDisposable>;

/** The rest of a disposal that could not finish at once. */
export type Pending = Promise<void> | undefined;

/** The error so far, in a list because anything can be thrown. */
type Failure = [unknown] | undefined;

/** As with `using`, what a `dispose` returns means nothing, unless it was marked by this. */
export const toBeAwaited = (pending: Promise<void>): Pending => (lifeOf(pending), pending);

/** `isAsync` prefers `asyncDispose`, which is otherwise only used where there is no `dispose`. */
export const drop = (value: unknown, isAsync?: boolean, hooks = value as Hooks | undefined): Pending => {
  if (hooks?.[asyncDispose] && (isAsync || !hooks[dispose]))
    return toBeAwaited(Promise.resolve(hooks[asyncDispose].call(value)));
  if (hooks?.[dispose]) {
    const result = hooks[dispose].call(value) as Pending;
    return lives.has(result as object) ? result : undefined;
  }
  // An array that was never a slot is left with no record, since it may be filled and handed over again.
  return Array.isArray(hooks) && stateOf(hooks) === LIVE ? finish(hooks, lives.get(hooks) ?? [], isAsync) : undefined;
};

/** Runs the hook, if one is given, and disposes the owned fields or the elements, from the last to the first. */
export const finish = (object: object, life: Life, isAsync?: boolean, failure?: Failure, hooks?: Hooks): Pending => {
  if (!hooks && Array.isArray(object) && life.state !== DISPOSING) {
    for (let index = 0; index < object.length; index++) life[index] = index;
  }
  for (life.state = DISPOSING; hooks || life.length; hooks = undefined) {
    try {
      const pending = drop(
        hooks ? object : (object as Record<PropertyKey, unknown>)[life.pop() as PropertyKey],
        isAsync,
        hooks,
      );
      if (pending) return resume(object, life, isAsync, failure, pending);
    } catch (error) {
      failure = chained(error, failure);
    }
  }
  life.state = VACANT;
  if (failure) throw failure[0];
};

// Apart from `finish`, where these closures would cost an allocation on every call.
const resume = (
  object: object,
  life: Life,
  isAsync: boolean | undefined,
  failure: Failure,
  pending: Promise<void>,
): Pending =>
  toBeAwaited(
    pending.then(
      () => finish(object, life, isAsync, failure),
      (error: unknown) => finish(object, life, isAsync, chained(error, failure)),
    ),
  );

const chained = (error: unknown, failure: Failure): Failure => [
  failure
    ? Object.assign(new ((globalThis.SuppressedError as unknown as ErrorConstructor | undefined) ?? Error)(), {
        name: "SuppressedError",
        error,
        suppressed: failure[0],
      })
    : error,
];
