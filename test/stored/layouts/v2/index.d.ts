/** In format 1, `isPoint` is a field, and the first parameter of `placing$make`. */
export declare class Point {
    isPoint: boolean;
    x: number;
    y: number;
    constructor(x: number, y: number);
    static at(x: number, y: number): Point;
    /** In format 1, `isPoint` is a field, and the first parameter of `placing$make`. */
    static newUninit(): Point;
    /** In format 1, `isPoint` is a field, and the first parameter of `placing$make`. */
    static newInit(slot: Point | {
        readonly "~slot": (value: Point) => Point;
    }, x: number, y: number): Point;
    static atUninit(): Point;
    static atInit(slot: Point | {
        readonly "~slot": (value: Point) => Point;
    }, x: number, y: number): Point;
    atInit(x: number, y: number): Point;
}
/** In format 1, calling `fill` has it built in its target, so `orDefault` has no `$into` half. */
export declare class Matrix {
    readonly cells: [number, number];
    constructor(value: number);
    static filled(value: number): Matrix;
    static filledUninit(): Matrix;
    static filledInit(slot: Matrix | {
        readonly "~slot": (value: Matrix) => Matrix;
    }, value: number): Matrix;
    filledInit(value: number): Matrix;
    orDefault(value: number): Matrix;
    /** In format 1, calling `fill` has it built in its target, so `orDefault` has no `$into` half. */
    static newUninit(): Matrix;
    /** In format 1, calling `fill` has it built in its target, so `orDefault` has no `$into` half. */
    static newInit(slot: Matrix | {
        readonly "~slot": (value: Matrix) => Matrix;
    }, value: number): Matrix;
    orDefaultUninit(): Matrix;
    orDefaultInit(slot: Matrix | {
        readonly "~slot": (value: Matrix) => Matrix;
    }, value: number): Matrix;
}
//# placing=2 {"digest":"21c45b66e0f9fe42","language":"ts","hasNativeFields":true,"source":"import { placing } from \"placing\";\n\n/** In format 1, `isPoint` is a field, and the first parameter of `placing$make`. */\n\u0040placing\nexport class Point {\n  declare isPoint: boolean;\n  x = 0;\n  y = 0;\n\n  constructor(x: number, y: number) {\n    this.x = x;\n    this.y = y;\n  }\n\n  \u0040placing static at(x: number, y: number): Point {\n    return new Point(x, y);\n  }\n  /** In format 1, `isPoint` is a field, and the first parameter of `placing$make`. */\n  static newUninit(): Point { throw \"placing\"; }\n  /** In format 1, `isPoint` is a field, and the first parameter of `placing$make`. */\n  static newInit(slot: Point | { readonly \"~slot\": (value: Point) => Point }, x: number, y: number): Point { throw \"placing\"; }\n  static atUninit(): Point { throw \"placing\"; }\n  static atInit(slot: Point | { readonly \"~slot\": (value: Point) => Point }, x: number, y: number): Point { throw \"placing\"; }\n  atInit(x: number, y: number): Point { throw \"placing\"; }\n}\nPoint.prototype.isPoint = true;\n\n/** In format 1, calling `fill` has it built in its target, so `orDefault` has no `$into` half. */\n\u0040placing\nexport class Matrix {\n  \u0040placing readonly cells: [number, number] = [0, 0];\n\n  constructor(value: number) {\n    this.cells.fill(value);\n  }\n\n  \u0040placing static filled(value: number): Matrix {\n    return new Matrix(value);\n  }\n  static filledUninit(): Matrix { throw \"placing\"; }\n  static filledInit(slot: Matrix | { readonly \"~slot\": (value: Matrix) => Matrix }, value: number): Matrix { throw \"placing\"; }\n  filledInit(value: number): Matrix { throw \"placing\"; }\n\n  \u0040placing orDefault(value: number): Matrix {\n    return this.cells.some((cell) => cell !== 0) ? this : new Matrix(value);\n  }\n  /** In format 1, calling `fill` has it built in its target, so `orDefault` has no `$into` half. */\n  static newUninit(): Matrix { throw \"placing\"; }\n  /** In format 1, calling `fill` has it built in its target, so `orDefault` has no `$into` half. */\n  static newInit(slot: Matrix | { readonly \"~slot\": (value: Matrix) => Matrix }, value: number): Matrix { throw \"placing\"; }\n  orDefaultUninit(): Matrix { throw \"placing\"; }\n  orDefaultInit(slot: Matrix | { readonly \"~slot\": (value: Matrix) => Matrix }, value: number): Matrix { throw \"placing\"; }\n}\n"}
