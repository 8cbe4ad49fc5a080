import type { ts as TS } from "ts-morph";
import type { Compiler, ExpandInput, PlacingOptions } from "./api.js";
import { checkerOf } from "./overflow.js";

/** Each kind of fact takes a number as its module loads. */
let factCount = 0;
/** Stands for a fact that is `undefined`, so that one look-up tells whether it is known. */
const NOTHING = Symbol();

export type Settings = Required<PlacingOptions> & Pick<ExpandInput, "compilerOptionsOf">;

/** One program under analysis. Every cached fact lives here, so the core has no global state. */
export class Project {
  readonly facts: (Map<unknown, unknown> | undefined)[] = Array.from({ length: factCount });
  readonly checker: TS.TypeChecker;
  /** Set once the analysis has used an order that comes from what the checker was asked before. */
  dependsOnHistory = false;

  constructor(
    readonly ts: Compiler,
    readonly program: TS.Program,
    readonly options: Settings,
    /** How the libraries whose source is at hand were compiled, by file name. */
    readonly libraries: ReadonlyMap<
      string,
      { readonly version: number; readonly hasNativeFields: boolean }
    > = new Map(),
    /** Files with syntax errors are read as far as they could be parsed. */
    readonly isLenient = false,
  ) {
    // Nodes only know their parents once a checker has bound them.
    this.checker = checkerOf(program);
  }
}

export type Fact<Key, Value> = (project: Project, key: Key) => Value;

/**
 * Computes a fact once for each key of a project.
 * A fact that can depend on itself gives `whilePending`, the answer to the inner question.
 */
export function fact<Key, Value>(compute: Fact<Key, Value>, whilePending?: { value: Value }): Fact<Key, Value> {
  const index = factCount++;
  return (project, key) => {
    const known = (project.facts[index] ??= new Map());
    const found = known.get(key);
    if (found !== undefined) return (found === NOTHING ? undefined : found) as Value;
    if (whilePending) known.set(key, whilePending.value ?? NOTHING);
    const value = compute(project, key);
    known.set(key, value === undefined ? NOTHING : value);
    return value;
  };
}

/**
 * A fact that holds a key's own items and those of every key that it leads to.
 * It copes with cycles, and uses no recursion, so a long chain of calls can't overflow the stack.
 */
export function gathered<Key, Item>(
  own: Fact<Key, { items: Iterable<Item>; edges: Iterable<Key> }>,
): Fact<Key, ReadonlySet<Item>> {
  const results = fact((): Map<Key, Set<Item>> => new Map());
  return (project, start) => {
    const known = results(project, undefined);
    const dependants = new Map<Key, Set<Item>[]>();
    const keysBySet = new Map<Set<Item>, Key>();
    const pending = [start];
    for (const key of pending) {
      if (known.has(key)) continue;
      const { items, edges } = own(project, key);
      const set = new Set(items);
      known.set(key, set);
      keysBySet.set(set, key);
      for (const next of edges) {
        addTo(dependants, next, set);
        pending.push(next);
      }
    }
    for (let key = pending.pop(); key !== undefined; key = pending.pop()) {
      for (const set of dependants.get(key) ?? []) {
        const { size } = set;
        for (const item of known.get(key) ?? []) set.add(item);
        if (set.size > size) pending.push(keysBySet.get(set) as Key);
      }
    }
    return known.get(start) ?? new Set();
  };
}

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
