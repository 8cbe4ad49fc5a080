// Marked subclasses, `#private` fields, accessors and `super`.
import type { Theme } from "../vocabulary.js";

const library = `
«@placing¦»
export class Mass {
  «#¦_»weight: number;
  «@placing¦» readonly centre: Vec;
  count = note(1);
  constructor(public x: number, centre: Vec) {
    this.«#¦_»weight = x + centre.y;
    this.centre = «centre¦clone(centre)»;
  }
  get weight(): number { return this.«#¦_»weight; }
  set weight(value: number) { this.«#¦_»weight = value; this.count++; }
  «#¦_»half(): number { return this.«#¦_»weight / 2; }
  heavier(other: Mass): boolean { return this.«#¦_»half() > other.«#¦_»weight; }
  «@placing¦» moment(): Vec { return this.centre.scale(this.«#¦_»weight); }
  «@placing¦» joined(other: Mass): Mass {
    const sum = new Mass(other.x, this.centre.add(other.centre));
    sum.«#¦_»weight += this.«#¦_»half();
    return sum;
  }
}

«@placing¦»
export class Ball extends Mass {
  «#¦_»spin: Vec;
  size = this.x * 2;
  count = 5;
  constructor(radius: number, spin: Vec, public bounce = radius + 1) {
    super(check(radius), spin.perp());
    this.«#¦_»spin = spin;
    if (radius > 2) this.centre.x += this.size;
  }
  get spin(): Vec { return this.«#¦_»spin; }
  «@placing¦» rolled(k: number): Ball { return new Ball(this.size - k, super.moment().add(this.«#¦_»spin), this.weight); }
  «@placing¦» static at(v: Vec): Ball { return new Ball(v.x, v); }
}

«@placing¦»
export class Bead extends Ball {
  «@placing¦» readonly hole = new Vec(this.bounce, this.size);
  «@placing¦» threaded(): Bead { return new Bead(this.hole.y, this.hole, this.centre.x); }
}
export function heft(mass: Mass): number { return mass.weight + mass.centre.x; }
`;

export const subclasses: Theme = {
  library,
  embedded: ["centre", "hole"],
  types: {
    Ball: {
      hole: "A",
      slot: { maker: "Ball", blank: "Object.create(Ball.prototype)" },
      constructions: ["new Ball($n, $v)", "new Ball($n, $v, $n)", "$A.rolled($n)", "$C.rolled($n)", "Ball.at($v)"],
      others: ["$A"],
      readings: [".x", ".weight", ".centre.x", ".spin.y", ".size", ".count", ".bounce"],
    },
    Mass: {
      hole: "B",
      slot: { maker: "Mass", blank: "Object.create(Mass.prototype)" },
      constructions: ["new Mass($n, $v)", "$B.joined($B)", "$A.joined($B)", "$B.joined($C)"],
      others: ["$B"],
      readings: [".x", ".weight", ".centre.y", ".count"],
    },
    Bead: {
      hole: "C",
      slot: { maker: "Bead", blank: "Object.create(Bead.prototype)" },
      constructions: ["new Bead($n, $v)", "$C.threaded()"],
      others: ["$C"],
      readings: [".weight", ".hole.x", ".hole.y", ".centre.x", ".spin.x"],
    },
  },
  others: {
    number: ["heft($A)", "heft($B)", "heft($? ? $A : $B)", "heft($? ? $C : $A)"],
    Vec: ["$A.centre", "$B.centre", "$C.hole", "$A.spin", "$A.moment()", "($? ? $A : $B).moment()"],
  },
  fields: ["$A.x", "$A.weight", "$B.weight", "$A.size", "$C.count"],
  conditions: [
    "$A.heavier($B)",
    "$B.heavier($C)",
    "($? ? $A : $B) instanceof Ball",
    "($? ? $C : $v) instanceof Mass",
    "$A === $A",
  ],
  effects: ["log($A);", "place($A.centre, $v);", "place($C.hole, $C.moment());", "keep($B);"],
  patterns: [
    ["{ weight: N, centre: V }", "$A"],
    ["{ spin: V, hole: { x: N } }", "$C"],
  ],
};
