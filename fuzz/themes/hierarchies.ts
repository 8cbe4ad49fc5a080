// An abstract class, and a union of shapes that classes implement.
import type { Theme } from "../vocabulary.js";

const library = `
«@placing¦»
export abstract class Force {
  constructor(public x: number) {}
  abstract pull(v: Vec): Vec;
  twice(v: Vec): Vec { return this.pull(this.pull(v)); }
}
«@placing¦»
export class Drag extends Force {
  constructor(x: number, public k: number) { super(x); }
  pull(v: Vec): Vec { return v.scale(this.k); }
}
«@placing¦»
export class Wind extends Force {
  constructor(public heading: Vec) { super(check(heading.x)); }
  pull(v: Vec): Vec { return v.x > 2 ? this.heading : v.add(this.heading); }
}

«@placing¦»
export class Cat {
  constructor(public x: number, public lives: number) {}
  noise(): number { return this.lives; }
}
«@placing¦»
export class Dog {
  constructor(public x: number, public home: Vec) {}
  noise(): number { return this.home.y + this.x; }
}
export type Pet = { x: number; lives: number; noise(): number } | { x: number; home: Vec; noise(): number };

«@placing¦»
export class Yard {
  «@placing¦» readonly force: Force;
  constructor(force: Force, public pet: Pet) { this.force = «force¦clone(force)»; }
  «@placing¦» calmed(): Yard { return new Yard(dampened(this.force), this.pet); }
}

/** @placing */
export function drag(x: number): Force { return new Drag(x, 2); }
/** @placing */
export function dampened(force: Force): Force { return force.x > 1 ? force : new Drag(force.pull(new Vec(1, 2)).y, force.x); }
/** @placing */
export function wind(v: Vec): Force { return new Wind(v); }
/** @placing */
export function cat(x: number): Pet { return new Cat(x, 9); }
/** @placing */
export function tamed(pet: Pet): Pet { return pet instanceof Dog ? pet : new Cat(pet.lives, pet.x); }
export function blown(v: Vec): Force { return new Wind(v); }
export function dog(x: number, home: Vec): Pet { return new Dog(x, home); }
`;

export const hierarchies: Theme = {
  library,
  embedded: ["force"],
  needsTypes: true,
  types: {
    Force: {
      hole: "A",
      slot: { maker: "drag", blank: "{}" },
      isWide: true,
      constructions: ["drag($n)", "dampened($A)", "(new Drag($n, $n) as Force)"],
      others: ["blown($v)", "blown($v)", "$C.force"],
      readings: [".x", ".pull(new Vec(1, 2)).y"],
    },
    Pet: {
      hole: "B",
      slot: { maker: "cat", blank: "{}" },
      isWide: true,
      constructions: ["cat($n)", "tamed($B)", "(new Cat($n, $n) as Pet)"],
      others: ["dog($n, $v)", "dog($n, $v)", "$C.pet"],
      readings: [".x", ".noise()"],
    },
    Yard: {
      hole: "C",
      slot: { maker: "Yard", blank: "{}" },
      constructions: [
        "new Yard($A, $B)",
        "$C.calmed()",
        "new Yard(wind($v), new Dog($n, $v))",
        "new Yard(new Wind($v), $B)",
      ],
      others: ["$C"],
      readings: [".force.x", ".force.twice(new Vec(1, 2)).x", ".pet.noise()"],
    },
  },
  others: {
    number: ["$B.noise()", "($? ? new Dog($n, $v) : $B).noise()"],
    Vec: ["$A.pull($v)", "$A.twice($v)", "wind($v).pull($v)"],
  },
  fields: ["$A.x", "$B.x"],
  conditions: ["($A as Force) instanceof Wind", "($B as Pet) instanceof Cat", '"home" in ($B as Pet)', "$A === $A"],
  effects: [
    "log($A);",
    "log($B);",
    "place<Force>($A, new Wind($v));",
    "place<Force>($A, wind($v));",
    "place<Force>($A, $? ? wind($v) : drag($n));",
    "place<Pet>($B, new Dog($n, $v));",
    "place<Cat | Dog>($B as Cat | Dog, new Dog($n, $v));",
    "place<Cat | Dog>($B as Cat | Dog, $? ? new Cat($n, $n) : new Dog($n, $v));",
    "place($B as Cat | Dog, $B);",
    "place<Pet>($B, $? ? new Dog($n, $v) : new Cat($n, $n));",
  ],
  patterns: [["{ force: { x: N }, pet: { x: N } }", "$C"]],
};
