export type Open = (name: string) => Disposable;
export declare class Port {
    #private;
    [Symbol.dispose](): void;
    readonly self: Port;
    constructor(open: Open, name: string);
    get isOpen(): boolean;
    static newUninit(): Port;
    static newInit(slot: Port | {
        readonly "~slot": (value: Port) => Port;
    }, open: Open, name: string): Port;
}
export declare class Hub {
    [Symbol.dispose](): void;
    [Symbol.asyncDispose](): Promise<void>;
    readonly power: Disposable;
    readonly ports: Port[];
    static start(open: Open, names: string[]): Promise<Hub>;
    static startUninit(): Awaited<Promise<Hub>>;
    static startInit(slot: Awaited<Promise<Hub>> | {
        readonly "~slot": (value: Awaited<Promise<Hub>>) => Awaited<Promise<Hub>>;
    }, open: Open, names: string[]): Promise<Hub>;
    startInit(open: Open, names: string[]): Promise<Hub>;
}
//# placing=2 {"digest":"b96f5da3d7235e1b","language":"ts","hasNativeFields":true,"source":"import { array, here, owned, placing } from \"placing\";\n\nexport type Open = (name: string) => Disposable;\n\n\u0040placing\nexport class Port {\n  [Symbol.dispose](): void { throw \"placing\"; }\n  /** \u0040owned */ readonly \u0023handle: Disposable;\n  readonly self: Port = here();\n\n  constructor(open: Open, name: string) {\n    this.\u0023handle = open(name);\n  }\n\n  get isOpen(): boolean {\n    return this.\u0023handle !== undefined;\n  }\n  static newUninit(): Port { throw \"placing\"; }\n  static newInit(slot: Port | { readonly \"~slot\": (value: Port) => Port }, open: Open, name: string): Port { throw \"placing\"; }\n}\n\nexport class Hub {\n  [Symbol.dispose](): void { throw \"placing\"; }\n  [Symbol.asyncDispose](): Promise<void> { throw \"placing\"; }\n  \u0040owned readonly power!: Disposable;\n  \u0040placing readonly ports!: Port[];\n\n  \u0040placing static async start(open: Open, names: string[]): Promise<Hub> {\n    await Promise.resolve();\n    return ({ power: open(\"power\"), ports: array(names.length, (i) => new Port(open, names[i]!)) } satisfies { \"power\": Hub[\"power\"]; \"ports\": Hub[\"ports\"]; [key: string]: unknown } & ThisType<Hub> as unknown as Hub);\n  }\n  static startUninit(): Awaited<Promise<Hub>> { throw \"placing\"; }\n  static startInit(slot: Awaited<Promise<Hub>> | { readonly \"~slot\": (value: Awaited<Promise<Hub>>) => Awaited<Promise<Hub>> }, open: Open, names: string[]): Promise<Hub> { throw \"placing\"; }\n  startInit(open: Open, names: string[]): Promise<Hub> { throw \"placing\"; }\n}\n"}
