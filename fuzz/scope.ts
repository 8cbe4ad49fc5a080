// What the generator knows at one point of a program.
import { Choices, type Row } from "./recipe.js";
import type { Type, Vocabulary, Words } from "./vocabulary.js";

export interface Local {
  readonly name: string;
  readonly type: Type;
  readonly isLet: boolean;
}

export interface Callable {
  readonly name: string;
  readonly kind: "function" | "generator" | "async";
  readonly parameters: readonly Type[];
  readonly result: Type;
  /** Code that goes before the other arguments. It bounds a recursion. */
  readonly depth?: string;
}

export interface FunctionFacts {
  readonly kind: Callable["kind"];
  readonly result: Type;
  /** The rows that no statement has taken yet. */
  readonly rows: Row[];
}

/** They clash with the library's names, and with the ones that the compiler likes to make up. */
const NAMES = "a b v other result x y k SCALE a_x v_y value size from target source twice pos spare calls".split(" ");

export class Scope {
  readonly #locals: Local[] = [];
  readonly #callables: Callable[] = [];
  /** Declaring one of these here would capture an earlier use. */
  readonly #mentioned = new Set<string>();
  /** The `break` and `continue` statements that are allowed here. */
  readonly jumps: readonly string[];
  readonly level: number;
  choices: Choices;

  constructor(
    readonly vocabulary: Vocabulary,
    readonly fn: FunctionFacts,
    readonly parent?: Scope,
    jumps: readonly string[] = [],
  ) {
    this.jumps = parent?.fn === fn ? [...parent.jumps, ...jumps] : jumps;
    this.level = parent ? parent.level + 1 : 0;
    this.choices = parent?.choices ?? new Choices();
  }

  child(jumps: readonly string[] = []): Scope {
    return new Scope(this.vocabulary, this.fn, this, jumps);
  }

  enter(fn: FunctionFacts): Scope {
    return new Scope(this.vocabulary, fn, this);
  }

  words(type: Type): Words {
    return this.vocabulary.types[type] as Words;
  }

  /** The newest first. */
  locals(): Local[] {
    const outer = this.parent?.locals() ?? [];
    return [...this.#locals, ...outer.filter(({ name }) => !this.#locals.some((own) => own.name === name))];
  }

  callables(): Callable[] {
    return [...this.#callables, ...(this.parent?.callables() ?? [])];
  }

  mention(name: string): string {
    this.#mentioned.add(name);
    return this.parent?.mention(name) ?? name;
  }

  declare(type: Type, isLet = false, wanted = this.choices.pick(NAMES)): string {
    let name = wanted;
    for (let count = 2; this.#mentioned.has(name); count++) name = `${wanted}${count}`;
    this.#mentioned.add(name);
    this.#locals.unshift({ name, type, isLet });
    return name;
  }

  define(callable: Callable): void {
    this.#callables.unshift(callable);
  }
}
