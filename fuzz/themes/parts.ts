// Embedded fields in interfaces, in other parts, and of list types.
import type { Theme } from "../vocabulary.js";

const library = `
export interface Ray { /** @placing */ readonly origin: Vec; /** @placing */ readonly span: Pair; aim: Vec; x: number }

«@placing¦»
export class Rig {
  «@placing¦» readonly arm: Seg;
  «@placing¦» readonly beam: Ray;
  «@placing¦» readonly samples: number[] = [1];
  constructor(arm: Seg, beam: Ray, count = 1) {
    this.arm = «arm¦clone(arm)»;
    this.beam = «beam¦clone(beam)»;
    if (count > 1) this.samples.push(count);
  }
  «@placing¦» turned(): Rig { return new Rig(this.arm.flipped(), reversed(this.beam), this.samples.length + 1); }
  «@placing¦» crossed(): Rig { return new Rig(Seg.new(this.beam.origin, this.arm.from), ray(this.arm.to, this.arm.from)); }
}

/** @placing */
export function ray(origin: Vec, aim: Vec): Ray { return { origin: «origin¦clone(origin)», span: [origin.y, aim.x], aim, x: 0 }; }
/** @placing */
export function reversed(old: Ray): Ray {
  return { x: old.span[0], aim: old.origin, origin: «old.aim¦clone(old.aim)», span: swap(old.span) };
}
/** @placing */
export function advanced(old: Ray, k: number): Ray {
  const next: Ray = { ...«old¦clone(old)», x: k };
  next.origin.x += check(k);
  place(next.span, polar(old.origin));
  return next;
}
/** @placing */
export function list(n: number): number[] { return n > 2 ? [n, 1, 2] : n > 1 ? [] : [n]; }
/** @placing */
export function longerList(old: number[], n: number): number[] { return old.length > 3 ? [n] : [n, ...old]; }
export function total(values: readonly number[]): number { let sum = 0; for (const value of values) sum += value; return sum; }
`;

export const parts: Theme = {
  library,
  embedded: ["origin", "span", "arm", "beam", "samples"],
  types: {
    Ray: {
      hole: "A",
      slot: { maker: "ray", blank: "{}" },
      constructions: ["ray($v, $v)", "reversed($A)", "advanced($A, $n)"],
      others: ["$B.beam"],
      readings: [".origin.x", ".span[0]", ".span[1]", ".aim.y", ".x"],
    },
    Rig: {
      hole: "B",
      slot: { maker: "Rig", blank: "{}" },
      constructions: ["new Rig($s, $A)", "new Rig($s, $A, $n)", "$B.turned()", "$B.crossed()"],
      others: ["$B"],
      readings: [".arm.from.x", ".arm.to.y", ".beam.origin.x", ".beam.aim.x", ".samples.length"],
    },
    "number[]": {
      hole: "C",
      slot: { maker: "list", blank: "[]" },
      isWide: true,
      constructions: ["list($n)", "longerList($C, $n)", "([$n, $n, $n] as number[])", "([] as number[])"],
      others: ["$B.samples", "$C.slice(1)"],
      readings: [".length", "[0]", "[2]"],
    },
  },
  others: {
    number: ["total($C)", "total($t)", "$C.length", "($C[1] ?? $n)", "$C.push($n)", "($C.pop() ?? $n)"],
    Vec: ["$A.origin", "$A.aim", "$B.arm.to"],
    Seg: ["$B.arm"],
    Pair: ["$A.span"],
  },
  fields: ["$A.x", "$A.origin.y", "$A.span[1]"],
  conditions: ["$A === $A", "$A.origin === $v", "$C === $C"],
  effects: [
    "log($A);",
    "log($B);",
    "$A.aim = $v;",
    "$C[0] = $n;",
    "place($B.beam, $A);",
    "place($A.origin, $v);",
    "place($B.samples, $C);",
  ],
  patterns: [
    ["{ origin: V, span: [N, N] }", "$A"],
    ["{ beam: { aim: V }, arm: { from: V } }", "$B"],
  ],
};
