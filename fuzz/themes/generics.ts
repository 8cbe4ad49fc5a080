// Generic classes and functions, at several type arguments.
import type { Theme } from "../vocabulary.js";

const library = `
«@placing¦»
export class Cell<T> {
  constructor(public value: T, public x = 0) {}
  «@placing¦» map<U>(change: (value: T) => U): Cell<U> { return new Cell(change(this.value), this.x + 1); }
  «@placing¦» with(value: T): Cell<T> { return this.x > 2 ? this : new Cell(value, this.x + 1); }
}
«@placing¦»
export class Frame<T extends Vec> {
  «@placing¦» readonly inner: T;
  constructor(inner: T, public x: number) { this.inner = «inner¦clone(inner)»; }
  «@placing¦» shifted(k: number): Frame<T> { return new Frame(this.inner, this.x + k); }
}

/** @placing */
export function both<A, B>(a: A, b: B): [A, B] { return [a, b]; }
/** @placing */
export function flip<A, B>([a, b]: [A, B]): [B, A] { return [b, a]; }
/** @placing */
export function cell<T>(value: T): Cell<T> { return new Cell(value); }
export function first<T>(a: T, b: T, wanted: unknown): T { return wanted ? a : b; }
export function assign<T extends object>(target: T, value: T): T { return place(target, value); }
export function exchange<T>(a: Cell<T>, b: Cell<T>): void { const { value } = a; a.value = b.value; b.value = value; }
export function bump<T extends { x: number }>(value: T): T { value.x++; return value; }
`;

export const generics: Theme = {
  library,
  embedded: ["inner"],
  types: {
    "Cell<Vec>": {
      hole: "A",
      slot: { maker: "cell<Vec>", blank: "{}" },
      constructions: [
        "new Cell($v)",
        "cell($v)",
        "$A.with($v)",
        "$A.map((v) => v.perp())",
        "$C.map((n) => new Vec(n, 1))",
      ],
      others: ["bump($A)", "assign($A, $A)", "first($A, $A, $?)"],
      readings: [".x", ".value.x", ".value.y"],
    },
    "Frame<Vec>": {
      hole: "B",
      slot: { maker: "Frame<Vec>", blank: "{}" },
      constructions: ["new Frame($v, $n)", "$B.shifted($n)"],
      others: ["bump($B)", "assign($B, $B)"],
      readings: [".x", ".inner.x", ".inner.y"],
    },
    "Cell<number>": {
      hole: "C",
      slot: { maker: "Cell<number>", blank: "{}" },
      constructions: ["new Cell<number>($n, $n)", "$C.with($n)", "$A.map((v) => v.x++)"],
      others: ["bump($C)"],
      readings: [".x", ".value"],
    },
    "[Vec, number]": {
      hole: "D",
      slot: { maker: "both<Vec, number>", blank: "[]" },
      constructions: ["both<Vec, number>($v, $n)", "flip(both<number, Vec>($n, $v))", "flip(flip($D))"],
      others: ["assign($D, $D)"],
      readings: ["[0].x", "[1]"],
    },
  },
  others: {
    Vec: ["$A.value", "$B.inner", "$D[0]", "first($v, $v, $?)", "assign($v, $v)", "bump($v)"],
    Seg: ["assign($s, $s)"],
    Body: ["assign($b, $b)"],
    Point: ["assign($p, $p)"],
    Pair: ["both<number, number>($n, $n)", "flip($t)"],
  },
  fields: ["$A.x", "$B.x", "$C.value", "$D[1]"],
  conditions: ["$A === $A", "$A.value === $v", "$B.inner instanceof Vec"],
  effects: ["log($B);", "$A.value = $v;", "exchange($A, $A);", "exchange($C, $C);", "place($B.inner, $v);"],
  patterns: [
    ["{ value: V, x: N }", "$A"],
    ["[V, N]", "$D"],
  ],
};
