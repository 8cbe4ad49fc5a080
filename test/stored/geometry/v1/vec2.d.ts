export declare class Vec2 {
    readonly x: number;
    readonly y: number;
    constructor(x: number, y: number);
    add(other: Vec2): Vec2;
    addUninit(): Vec2;
    addInit(slot: Vec2 | {
        readonly "~slot": (value: Vec2) => Vec2;
    }, other: Vec2): Vec2;
    scale(factor: number): Vec2;
    scaleUninit(): Vec2;
    scaleInit(slot: Vec2 | {
        readonly "~slot": (value: Vec2) => Vec2;
    }, factor: number): Vec2;
    turn(): Vec2;
    turnUninit(): Vec2;
    turnInit(slot: Vec2 | {
        readonly "~slot": (value: Vec2) => Vec2;
    }): Vec2;
    unit(): Vec2;
    static newUninit(): Vec2;
    static newInit(slot: Vec2 | {
        readonly "~slot": (value: Vec2) => Vec2;
    }, x: number, y: number): Vec2;
    unitUninit(): Vec2;
    unitInit(slot: Vec2 | {
        readonly "~slot": (value: Vec2) => Vec2;
    }): Vec2;
}
//# placing=1 {"digest":"13f05f2e32a2522f","language":"ts","hasNativeFields":true,"source":"import { placing } from \"placing\";\n\nconst TINY = 1e-12;\n\nfunction inverse(n: number): number {\n  return 1 / n;\n}\n\n\u0040placing\nexport class Vec2 {\n  constructor(\n    readonly x: number,\n    readonly y: number,\n  ) {}\n\n  \u0040placing add(other: Vec2): Vec2 {\n    return new Vec2(this.x + other.x, this.y + other.y);\n  }\n  addUninit(): Vec2 { throw \"placing\"; }\n  addInit(slot: Vec2 | { readonly \"~slot\": (value: Vec2) => Vec2 }, other: Vec2): Vec2 { throw \"placing\"; }\n\n  \u0040placing scale(factor: number): Vec2 {\n    return new Vec2(this.x * factor, this.y * factor);\n  }\n  scaleUninit(): Vec2 { throw \"placing\"; }\n  scaleInit(slot: Vec2 | { readonly \"~slot\": (value: Vec2) => Vec2 }, factor: number): Vec2 { throw \"placing\"; }\n\n  \u0040placing turn(): Vec2 {\n    return new Vec2(-this.y, this.x);\n  }\n  turnUninit(): Vec2 { throw \"placing\"; }\n  turnInit(slot: Vec2 | { readonly \"~slot\": (value: Vec2) => Vec2 }): Vec2 { throw \"placing\"; }\n\n  \u0040placing unit(): Vec2 {\n    const length = Math.hypot(this.x, this.y);\n    return length < TINY ? this : new Vec2(this.x / length, this.y / inverse(inverse(length)));\n  }\n  static newUninit(): Vec2 { throw \"placing\"; }\n  static newInit(slot: Vec2 | { readonly \"~slot\": (value: Vec2) => Vec2 }, x: number, y: number): Vec2 { throw \"placing\"; }\n  unitUninit(): Vec2 { throw \"placing\"; }\n  unitInit(slot: Vec2 | { readonly \"~slot\": (value: Vec2) => Vec2 }): Vec2 { throw \"placing\"; }\n}\n"}
