// The code behind the base vocabulary.
import { BUDGET } from "../../transformer/model/inlinable.js";

/** It does nothing, but a function that holds a closure is never inlined. */
export const BALLAST = "void (() => 0);";
/** The same by size alone, which takes longer to compile. */
const BULK = `void [${",".repeat(BUDGET.callee)}];`;

export const LIBRARY = `
const SCALE = 1.5;
const { abs, max: larger } = Math;
let calls = 0;
function twice(x: number): number { return x + x; }

«@placing¦»
export class Vec {
  constructor(public x: number, public y: number) {}
  «@placing¦» add(other: Vec): Vec { return new Vec(this.x + other.x, this.y + other.y); }
  «@placing¦» scale(k: number): Vec { return new Vec(this.x * k, this.y * k); }
  «@placing¦» perp(): Vec { return new Vec(-this.y, this.x); }
  «@placing¦» mix({ x, y }: Vec, k = this.x): Vec { return new Vec(this.y * k - y, x - this.x); }
  «@placing¦» unit(): Vec {
    const size = this.size;
    if (size === 0 || size > 5) return this;
    return this.scale(1 / size);
  }
  «@placing¦» times(k: number | Vec): Vec {
    return typeof k === "number" ? this.scale(k) : new Vec(this.x * k.y, this.y * k.x);
  }
  «@placing¦» checked(): Vec { return new Vec(note(this.y), check(this.x)); }
  dot(other: Vec): number { return this.x * other.x + this.y * other.y; }
  get size(): number { return Math.sqrt(this.dot(this)); }
  nudge(other: Vec): Vec { this.x += other.y; this.y -= other.x; return this; }
}

export class Seg {
  «@placing¦» readonly from!: Vec;
  «@placing¦» readonly to!: Vec;
  «@placing¦» static new(from: Vec, to: Vec): Seg {
    return «{ from, to } as Seg¦Object.assign(new Seg(), { from: clone(from), to: clone(to) })»;
  }
  «@placing¦» flipped(): Seg { return Seg.new(this.to, this.from); }
  «@placing¦» middle(): Vec { return this.from.add(this.to).scale(0.5); }
}

«@placing¦»
export class Body {
  «@placing¦» readonly pos: Vec;
  age = 0;
  constructor(pos: Vec, public target: Vec) {
    this.pos = «pos¦clone(pos)»;
    this.pos.x += 1;
    if (target.x > 2) this.age = check(target.y);
  }
  «@placing¦» moved(k: number): Body { return new Body(this.pos.add(this.target.scale(k)), this.pos); }
}

«@placing¦»
class Row {
  «@placing¦» readonly cells: number[];
  constructor(cells: number[] = [1, 2], public weight = 3) { this.cells = «cells¦[...cells]»; }
  «@placing¦» weighted(): Row {
    const row = new Row();
    for (let i = 1; i >= 0; i--) row.cells[i] += this.cells[1 - i] * this.weight;
    return row;
  }
}

export interface Point { x: number; y: number }
export interface Ref { v: Vec; n: number }
export type Pair = [number, number];

/** @placing */
export function point(x: number, y: number): Point { return { y, x }; }
/** @placing */
export const polar = (v: Vec): Pair => [v.size, v.y / v.x];
/** @placing */
export function swap(pair: Pair): Pair { return [pair[1], pair[0]]; }
/** @placing */
export function blend(a: Pair, b: Pair): Pair {
  const result: Pair = [0, 0];
  for (let i = 0; i < 2; i++) {
    let total = 0;
    for (let j = i; j <= 1; j++) {
      if (b[j] > 4) continue;
      total += a[j - i] * check(b[j]);
    }
    result[i] = total;
  }
  return result;
}
/** @placing */
export function weigh(pair: Pair, weight?: number): Pair {
  const { cells } = new Row(weight === 1 ? pair : [pair[1], abs(pair[0])], weight).weighted();
  return [cells[0], cells[1] + cells.length];
}
/** @placing */
export function vec(x: number | Pair = 7, y?: number): Vec {
  if (Array.isArray(x)) return new Vec(x[0], larger(x[1], y ?? 0));
  return new Vec(x, y === undefined ? x : y);
}
/** @placing */
export function hold(v: Vec, n: number): Ref { return { v, n }; }
/** @placing */
export function hit(v: Vec, limit: number): Vec | null {
  if (v.x > limit) return null;
  return v.y > limit ? v : v.perp();
}
/** @placing */
export function longer(a: Vec, b: Vec): Vec {
  if (a.size > b.size) return a;
  return a.x === b.x ? new Vec(a.y, b.y) : b;
}
/** @placing */
export function clamp(v: Vec): Vec {
  const result = v.scale(SCALE);
  if (result.x > 4) result.x = twice(SCALE);
  if (result.y > 6) keep(result);
  return result;
}
/** @placing */
export function shifted(v: Vec): Vec { return new Vec(v.y + (calls++ - --calls), twice(v.x)); }
/** @placing */
export function spin(v: Vec, n: number): Vec { return n > 0 ? spin(v.perp(), n - 1).add(v) : new Vec(v.y, v.x); }
/** @placing */
export function through(v: Vec, visit: (v: Vec) => number): Vec { return new Vec(v.x + visit(v), v.y); }
/** @placing */
export function bounds(a: Vec, b: Vec): Seg { return Seg.new(longer(a, b), a.add(b)); }
/** @placing */
export function big(a: Vec, b: Vec): Vec { ${BULK} return new Vec(a.y - again(b.x), check(a.x) + b.y); }
/** @placing */
export function bigPick(a: Vec, b: Vec): Vec | null { ${BALLAST} return a.x > b.x ? a : a.y > b.y ? null : a.add(b); }
export function bigDot(a: Vec, b: Vec): number { ${BALLAST} return a.x * again(b.y) + b.x * a.y; }
export function bigNudge(a: Vec, b: Vec): number { ${BALLAST} a.x++; return b.x; }
export function sum(p: Point): number { return p.x + p.y * SCALE; }
export function measure(value: Vec | Pair | Ref | Point | null): number {
  if (typeof value !== "object" || !value) return 0.5;
  return value instanceof Vec ? value.size : Array.isArray(value) ? value[1] : "v" in value ? value.v.x : keep(value).y;
}
export function tally(...all: Vec[]): number { let total = 0; for (const v of all) total += v.x; return total; }
`;
