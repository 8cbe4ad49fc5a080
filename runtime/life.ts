// What is known of an object that owns resources. It is kept beside the object, where the user never sees it.

export const VACANT = 0;
export const LIVE = 1;
export const BUILDING = 2;
export const DISPOSING = 3;
export type State = typeof VACANT | typeof LIVE | typeof BUILDING | typeof DISPOSING;

/** The keys of the owned fields, in the order in which they were built. */
export interface Life extends Array<PropertyKey> {
  /** Absent for an object that was never a slot, which is live. */
  state?: State;
  /** Set while an async init is filling the object. */
  turn?: object;
}

// Shared, since a library's slots may come from another copy of this package.
export const lives: WeakMap<object, Life> = ((globalThis as Record<symbol, WeakMap<object, Life>>)[
  Symbol.for("placing")
] ??= new WeakMap());

export const lifeOf = (object: object): Life => lives.get(object) ?? (lives.set(object, []).get(object) as Life);

export const stateOf = (object: object): State => lives.get(object)?.state ?? LIVE;
