import { Vec2 } from "./vec2.js";
export declare class Ray {
    readonly origin: Vec2;
    readonly direction: Vec2;
    bounces: number;
    static new(origin: Vec2, direction: Vec2): Ray;
    static newUninit(): Ray;
    static newInit(slot: Ray | {
        readonly "~slot": (value: Ray) => Ray;
    }, origin: Vec2, direction: Vec2): Ray;
    newInit(origin: Vec2, direction: Vec2): Ray;
}
/** @placing */
export declare function bounds({ x, y }: Vec2): {
    low: number;
    high: number;
};
export declare function boundsUninit(): {
    low: number;
    high: number;
};
export declare function boundsInit(slot: {
    low: number;
    high: number;
} | {
    readonly "~slot": (value: {
        low: number;
        high: number;
    }) => {
        low: number;
        high: number;
    };
}, argument1: Vec2): {
    low: number;
    high: number;
};
/** @placing */
export declare function halved(v: Vec2, times: number): Vec2;
export declare function halvedUninit(): Vec2;
export declare function halvedInit(slot: Vec2 | {
    readonly "~slot": (value: Vec2) => Vec2;
}, v: Vec2, times: number): Vec2;
//# placing=1 {"digest":"af9c3294c64718d9","language":"ts","hasNativeFields":true,"source":"import { placing } from \"placing\";\nimport { Vec2 } from \"./vec2.js\";\n\nexport class Ray {\n  \u0040placing readonly origin!: Vec2;\n  \u0040placing readonly direction!: Vec2;\n  bounces = 0;\n\n  \u0040placing static new(origin: Vec2, direction: Vec2): Ray {\n    return ({ origin, direction } satisfies { \"origin\": Ray[\"origin\"]; \"direction\": Ray[\"direction\"]; [key: string]: unknown } & ThisType<Ray> as unknown as Ray);\n  }\n  static newUninit(): Ray { throw \"placing\"; }\n  static newInit(slot: Ray | { readonly \"~slot\": (value: Ray) => Ray }, origin: Vec2, direction: Vec2): Ray { throw \"placing\"; }\n  newInit(origin: Vec2, direction: Vec2): Ray { throw \"placing\"; }\n}\n\n/** \u0040placing */\nexport function bounds({ x, y }: Vec2): { low: number; high: number } {\n  return { low: Math.min(x, y), high: Math.max(x, y) };\n}\nexport function boundsUninit(): { low: number; high: number } { throw \"placing\"; }\nexport function boundsInit(slot: { low: number; high: number } | { readonly \"~slot\": (value: { low: number; high: number }) => { low: number; high: number } }, argument1: Vec2): { low: number; high: number } { throw \"placing\"; }\n\n/** \u0040placing */\nexport function halved(v: Vec2, times: number): Vec2 {\n  return times === 0 ? new Vec2(v.x, v.y) : halved(v.scale(0.5), times - 1);\n}\nexport function halvedUninit(): Vec2 { throw \"placing\"; }\nexport function halvedInit(slot: Vec2 | { readonly \"~slot\": (value: Vec2) => Vec2 }, v: Vec2, times: number): Vec2 { throw \"placing\"; }\n"}
