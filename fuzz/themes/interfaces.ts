// An interface with a method, whose values are of several classes or of none.
import type { Theme } from "../vocabulary.js";

const library = `
export interface Shape { x: number; area(): number }

«@placing¦»
export class Circle implements Shape {
  constructor(public x: number, public radius: number) {}
  area(): number { return this.radius * 3; }
  «@placing¦» grown(k: number): Circle { return new Circle(this.radius, this.x + k); }
}
export class Square implements Shape {
  constructor(public x: number, public corner: Vec) {}
  area(): number { return this.corner.x * this.x; }
}
«@placing¦»
export class Stage {
  «@placing¦» readonly shape: Shape;
  constructor(shape: Shape, public spare: Shape) { this.shape = «shape¦clone(shape)»; }
  «@placing¦» swapped(): Stage { return new Stage(this.spare, this.shape); }
}

function flatArea(this: Shape): number { return this.x + 1; }
/** @placing */
export function circle(x: number): Shape { return new Circle(x, 2); }
/** @placing */
export function rounded(shape: Shape): Shape { return shape.area() > 3 ? shape : new Circle(shape.area(), shape.x); }
/** @placing */
export function flat(x: number): Shape { return { x, area: flatArea }; }
/** @placing */
export function flattened(shape: Shape): Shape { return shape.x > 2 ? shape : { x: shape.area(), area: flatArea }; }
/** @placing */
export function deep(x: number, depth: number) { return { x, depth, area(): number { return this.x * this.depth; } }; }
export function square(x: number, corner: Vec): Shape { return new Square(x, corner); }
export function squareOff(shape: Shape, other: Shape, last: Shape): void {
  if (!(shape instanceof Circle)) return;
  place(shape, other);
  place(last, shape);
  place<Shape>(shape, new Circle(last.area(), last.x));
}
export function areaOf(shape: Shape): number { return shape instanceof Circle ? shape.radius : shape.area(); }
`;

export const interfaces: Theme = {
  library,
  embedded: ["shape"],
  needsTypes: true,
  types: {
    Shape: {
      hole: "A",
      slot: { maker: "circle", blank: "{}" },
      isWide: true,
      constructions: ["circle($n)", "rounded($A)", "(new Circle($n, $n) as Shape)"],
      others: [
        "square($n, $v)",
        "note(flat($n))",
        "note(flattened($A))",
        "note<Shape>(deep($n, $n))",
        "$B.shape",
        "$B.shape",
        "$B.spare",
      ],
      readings: [".x", ".area()"],
    },
    Stage: {
      hole: "B",
      slot: { maker: "Stage", blank: "{}" },
      constructions: [
        "new Stage($A, $A)",
        "$B.swapped()",
        "new Stage(flat($n), deep($n, $n))",
        "new Stage(deep($n, $n), flattened($A))",
      ],
      others: ["$B"],
      readings: [".shape.x", ".shape.area()", ".spare.area()"],
    },
  },
  others: { number: ["$A.area()", "areaOf($A)", "flattened($A).area()", "Object.keys($A).length"] },
  fields: ["$A.x"],
  conditions: [
    "($A as Shape) instanceof Circle",
    "($A as Shape) instanceof Square",
    '"depth" in ($A as Shape)',
    "$A === $A",
  ],
  effects: [
    "log($A);",
    "$B.spare = $A;",
    "squareOff($A, $A, $A);",
    "place<Shape>($A, new Square($n, $v));",
    "place<Shape>($A, new Circle($n, $n).grown($n));",
    "place<Shape>($A, flat($n));",
    "place<Shape>($A, flattened($A));",
    "place<Shape>($A, deep($n, $n));",
    "place<Shape>($A, $? ? flat($n) : new Circle($n, $n));",
    "place<Shape>($A, { x: $n, area: () => 4 });",
  ],
  patterns: [["{ shape: { x: N } }", "$B"]],
};
