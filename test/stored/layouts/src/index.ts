import { placing } from "placing";

/** In format 1, `isPoint` is a field, and the first parameter of `placing$make`. */
@placing
export class Point {
  declare isPoint: boolean;
  x = 0;
  y = 0;

  constructor(x: number, y: number) {
    this.x = x;
    this.y = y;
  }

  @placing static at(x: number, y: number): Point {
    return new Point(x, y);
  }
}
Point.prototype.isPoint = true;

/** In format 1, calling `fill` has it built in its target, so `orDefault` has no `$into` half. */
@placing
export class Matrix {
  @placing readonly cells: [number, number] = [0, 0];

  constructor(value: number) {
    this.cells.fill(value);
  }

  @placing static filled(value: number): Matrix {
    return new Matrix(value);
  }

  @placing orDefault(value: number): Matrix {
    return this.cells.some((cell) => cell !== 0) ? this : new Matrix(value);
  }
}
