// Types, each with values that differ in what placing must replace or clear.

export interface Family {
  /** The library's text. It can use `Vec`, the references `near` and `far`, and `n`, which may throw. */
  readonly library: string;
  readonly type: string;
  /** A marked function or class whose slot has the type. */
  readonly maker: string;
  /** Constructions. One that reads `$old` is never the first value of a target. */
  readonly values: readonly string[];
  /** An expression of `$old`, for what its fields don't show. */
  readonly probe?: string;
  /** Expressions of `$old`. */
  readonly parts?: readonly string[];
  /** Calls that place values in a part of `$old`. */
  readonly pokes?: readonly string[];
  readonly traits?: readonly Trait[];
}

export type Trait =
  /** It can't be copied, and is disposed before it is placed over. */
  | "owner"
  /** It is built in its target, so a throw leaves that partly written and a copy points at the original. */
  | "direct"
  /** Its values differ in class. */
  | "classes"
  /** Only its static type shows its embedded parts, its symbol keys, or that it may lose its class. */
  | "typed";

export const readsOld = (value: string): boolean => value.includes("$old");

/** The values that a new target can start with. */
export const firstValues = ({ values }: Family): string[] => values.filter((value) => !readsOld(value));

export const marked = (signature: string, value: string): string =>
  `/** @placing */ export function ${signature} { return ${value}; }`;

export const FAMILIES: Readonly<Record<string, Family>> = {
  vector: {
    library: "",
    type: "Vec",
    maker: "Vec",
    values: ["new Vec(n(1), n(2))", "new Vec(3, 4).turned()", "$old.turned()", "new Vec($old.y, n($old.x))"],
  },
  optional: {
    library: `export interface Hit { t: number; aim?: Vec; note?: string }
      ${marked("bare(t: number): Hit", "{ t: n(t) }")}
      ${marked("full(t: number): Hit", `{ t, aim: near, note: "n" + n(t) }`)}
      ${marked("narrow(t: number): { t: number }", "{ t: n(t) }")}
      ${marked("later(hit: Hit): Hit", "{ ...hit, t: hit.t + n(1) }")}`,
    type: "Hit",
    maker: "bare",
    values: ["bare(1)", "full(2)", "({ t: n(3), aim: far })", "narrow(4)", "later($old)"],
  },
  tagged: {
    library: `export type State = { kind: "idle" } | { kind: "run"; speed: number } | { kind: "aim"; at: Vec; speed?: number };
      ${marked("idle(): State", `{ kind: "idle" }`)}
      ${marked(`running(speed: number): { kind: "run"; speed: number }`, `{ kind: "run", speed: n(speed) }`)}
      ${marked("next(s: State): State", `s.kind === "run" ? { kind: "aim", at: near, speed: n(s.speed) } : { kind: "run", speed: n(7) }`)}`,
    type: "State",
    maker: "idle",
    values: ["idle()", "running(2)", `({ kind: "aim" as const, at: far })`, "next($old)"],
  },
  untagged: {
    library: `export interface Ok { value: number } export interface Bad { error: string; at: Vec }
      ${marked("ok(value: number): Ok", "{ value: n(value) }")}
      ${marked("bad(): Bad", `{ error: "e" + n(1), at: near }`)}
      ${marked("flip(r: Ok | Bad): Ok | Bad", `"value" in r ? bad() : ok(r.at.x)`)}`,
    type: "Ok | Bad",
    maker: "flip",
    values: ["ok(1)", "bad()", "flip($old)"],
    probe: `["value" in $old, "error" in $old]`,
  },
  record: {
    library: `${marked("one(key: string): Record<string, number>", "{ [key]: n(1) }")}
      ${marked("more(r: Record<string, number>): Record<string, number>", "{ ...r, z: n(Object.keys(r).length) }")}`,
    type: "Record<string, number>",
    maker: "one",
    values: [`one("a")`, `one("b")`, "({ c: n(3), d: 4 })", "more($old)"],
    probe: "Object.keys($old).length",
  },
  list: {
    library: `${marked("pair(a: Vec): [Vec, Vec]", "[a, far]")}
      ${marked("none(): Vec[]", "[]")}
      ${marked("grown(list: Vec[]): Vec[]", "[new Vec(n(1), 2), ...list]")}`,
    type: "Vec[]",
    maker: "none",
    values: ["pair(near)", "none()", "[far, near, new Vec(n(5), 6)]", "grown($old)"],
  },
  tuple: {
    library: `export type Span = [number, number?, ...string[]];
      ${marked("point(a: number): Span", "[n(a)]")}
      ${marked("range(a: number, b: number): [number, number]", "[n(b), n(a)]")}
      ${marked("named(a: number): Span", `[a, n(a), "p", "q"]`)}`,
    type: "Span",
    maker: "point",
    values: ["point(1)", "range(2, 3)", "named(4)", "range($old[0], $old.length)"],
  },
  symbols: {
    library: `export const tag: unique symbol = Symbol("tag");
      export interface Tagged { id: number; [tag]?: Vec }
      ${marked("plain(id: number): Tagged", "{ id: n(id) }")}
      ${marked("narrow(id: number): { id: number }", "{ id: n(id) }")}
      ${marked("tagged(id: number): Tagged", "{ id: n(id), [tag]: near }")}`,
    type: "Tagged",
    maker: "plain",
    values: ["plain(1)", "tagged(2)", "narrow(3)", "tagged($old.id + 1)"],
    traits: ["typed"],
  },
  implemented: {
    library: `export interface Reply { code: number; error?: string; at?: Vec }
      @placing export class Done { static isData = true; constructor(public code: number) { n(0); } }
      @placing export class Failed { static isData = true; error = "e"; constructor(public code: number) { n(0); } }
      /** @placing */ export function noted(code: number): Reply { const reply: Reply = new Done(code); reply.error = "n" + n(1); return reply; }
      ${marked("done(code: number): Reply", "new Done(code)")}
      ${marked("moved(code: number): Reply", "{ code: n(code), at: near }")}`,
    type: "Reply",
    maker: "moved",
    values: ["moved(1)", "new Done(2)", "new Failed(3)", "done(4)", "noted(5)", "new Done($old.code + 1)"],
  },
  chained: {
    library: `export interface Job { id: number; error?: string; at?: Vec }
      @placing export class Task { static isData = true; constructor(public id: number) {} }
      ${marked("aimed(id: number): Job", "{ id: n(id), at: near }")}
      ${marked("failed(id: number): Job", `chain<Job>(new Task(n(id)), (job) => { job.error = "e"; })`)}`,
    type: "Job",
    maker: "aimed",
    values: ["aimed(1)", "failed(2)", "failed($old.id + 1)"],
    traits: ["direct"],
  },
  partial: {
    library: `export type Weights = Partial<Record<"a" | "b" | "c", number>> & { id: number };
      ${marked("light(a: number): Weights", "{ id: 1, a: n(a) }")}
      ${marked("heavy(b: number): { id: number; b: number; c: number }", "{ id: 2, b, c: n(b) }")}`,
    type: "Weights",
    maker: "light",
    values: ["light(1)", "heavy(2)", "({ id: 3 })", "heavy($old.a ?? 9)"],
  },
  indexed: {
    library: `export interface Stats { total: number; [name: string]: number }
      ${marked("empty(): Stats", "{ total: n(0) }")}
      ${marked("hits(hit: number): { total: number; hit: number }", "{ total: hit, hit: n(hit) }")}`,
    type: "Stats",
    maker: "empty",
    values: ["empty()", "hits(2)", "({ total: 3, miss: n(3) })", "hits($old.total + 1)"],
    probe: "Object.keys($old).length",
  },
  taggedParts: {
    library: `export interface Dot { kind: "dot"; /** @placing */ readonly at: Vec }
      export interface Ball { kind: "ball"; /** @placing */ readonly at: Vec; r: number }
      ${marked("dot(at: Vec): Dot", `{ kind: "dot", at }`)}
      ${marked("ball(r: number): Ball", `{ kind: "ball", at: new Vec(r, n(r)), r }`)}
      ${marked("either(r: number): Dot | Ball", "r > 4 ? ball(r) : dot(far)")}`,
    type: "Dot | Ball",
    maker: "either",
    values: ["dot(near)", "ball(2)", "either(5)", "dot($old.at.turned())"],
    parts: ["$old.at"],
    traits: ["typed"],
  },
  tuples: {
    library: `export type Call = ["stop"] | ["move", number, number];
      ${marked(`stop(): ["stop"]`, `["stop"]`)}
      ${marked("move(x: number): Call", `["move", x, n(x)]`)}`,
    type: "Call",
    maker: "move",
    values: ["move(1)", "stop()", "move($old.length)"],
  },
  accessors: {
    library: `export const mark: unique symbol = Symbol("mark");
      @placing export class Gauge {
        #level = 0; [mark]?: string; @placing readonly marks: number[];
        constructor(level: number, ...marks: number[]) { this.#level = n(level); this.marks = marks; if (level > 1) this[mark] = "high"; }
        get level(): number { return this.#level; }
        set level(level: number) { this.#level = level; }
        @placing raised(): Gauge { if (this.#level > 3) return new Gauge(0); const next = new Gauge(1, ...this.marks); next.level = this.#level + n(1); return next; }
      }`,
    type: "Gauge",
    maker: "Gauge",
    values: ["new Gauge(1)", "new Gauge(2, 5, 6)", "$old.raised()"],
    probe: "$old.level",
    parts: ["$old.marks"],
  },
  genericClass: {
    library: `@placing export class Pair<A, B> {
        note?: string;
        constructor(public first: A, public second: B) { if (n(0) || first === near) this.note = "near"; }
        @placing swapped(): Pair<B, A> { return new Pair(this.second, this.first); }
      }`,
    type: "Pair<Vec, Vec>",
    maker: "Pair<Vec, Vec>",
    values: ["new Pair(near, far)", "new Pair(far, near)", "$old.swapped()"],
  },
  segment: {
    library: `export interface Segment { /** @placing */ readonly from: Vec; /** @placing */ readonly to: Vec; aim?: Vec }
      ${marked("segment(from: Vec, to: Vec): Segment", "{ from, to }")}
      ${marked("aimed(x: number): Segment", "{ from: new Vec(n(x), 0), to: new Vec(0, n(x)), aim: near }")}`,
    type: "Segment",
    maker: "segment",
    values: ["segment(near, far)", "aimed(3)", "segment($old.to, $old.from)"],
    parts: ["$old.from", "$old.to"],
    traits: ["typed"],
  },
  body: {
    library: `@placing export class Body {
        @placing readonly pos: Vec; aim?: Vec; #secret: number; age = n(0);
        constructor(pos: Vec, secret: number, aim?: Vec) { this.pos = pos; this.#secret = n(secret); if (aim) this.aim = aim; }
        get secret(): number { return this.#secret; }
        @placing moved(): Body { return new Body(this.pos.turned(), this.#secret + this.pos.x); }
      }`,
    type: "Body",
    maker: "Body",
    values: ["new Body(near, 1)", "new Body(new Vec(n(1), 2), 3, far)", "$old.moved()"],
    probe: "$old.secret",
    parts: ["$old.pos"],
  },
  subclass: {
    library: `@placing export class Thing { label?: string; constructor(public id: number) { if (n(id) > 1) this.label = "big"; } }
      @placing export class Ship extends Thing {
        @placing readonly pos: Vec; crew?: number;
        constructor(id: number, pos: Vec) { super(id); this.pos = pos; if (n(id) === 1) this.crew = 5; }
      }`,
    type: "Ship",
    maker: "Ship",
    values: ["new Ship(1, near)", "new Ship(2, far)", "new Ship($old.pos.x, $old.pos.turned())"],
    parts: ["$old.pos"],
  },
  literalClass: {
    library: `export class Lamp {
        watts!: number; on = false; aim?: Vec;
        @placing static new(watts: number): Lamp { return { watts: n(watts) }; }
        @placing static lit(watts: number): Lamp { return { watts, on: n(1) > 0, aim: near }; }
        @placing static dark(): Lamp { return { ...zeroed<Lamp>() }; }
      }`,
    type: "Lamp",
    maker: "Lamp.new",
    values: ["Lamp.new(1)", "Lamp.lit(2)", "Lamp.dark()", "Lamp.new($old.watts + 1)"],
  },
  generic: {
    library: `export interface Cell<T> { value: T; last?: T }
      ${marked("cell<T>(value: T): Cell<T>", "{ value }")}
      ${marked("set<T>(old: Cell<T>, value: T): Cell<T>", "{ value, last: old.value }")}`,
    type: "Cell<Vec>",
    maker: "cell<Vec>",
    values: ["cell(near)", "set(cell(far), new Vec(n(1), 2))", "set($old, far)"],
  },
  opaque: {
    library: `export interface Sum { total: number; most?: number }
      ${marked("sum(...all: number[]): Sum", "all.length ? { total: all.reduce((a, b) => a + n(b), 0), most: n(Math.max(...all)) } : { total: 0 }")}`,
    type: "Sum",
    maker: "sum",
    values: ["sum()", "sum(1, 2)", "sum($old.total, 5)"],
  },
  classes: {
    library: `@placing export class Coin { constructor(public worth: number) {} }
      @placing export class Gem { cut?: string; constructor(public carats: number, public at: Vec) { if (n(carats) > 2) this.cut = "oval"; } }
      ${marked("coin(): Coin | Gem", "new Coin(n(9))")}`,
    type: "Coin | Gem",
    maker: "coin",
    values: [
      "new Coin(n(1))",
      "new Gem(2, near)",
      "new Gem(3, far)",
      "coin()",
      "new Gem(Object.keys($old).includes('worth') ? 5 : 1, far)",
    ],
    traits: ["classes"],
  },
  abstract: {
    library: `@placing export abstract class Shape { constructor(public name: string) {} abstract area(): number; }
      @placing export class Disc extends Shape { constructor(public r: number) { super("disc"); } area(): number { return this.r * 3; } }
      @placing export class Rect extends Shape { constructor(public w: number, public h: number) { super("r" + n(w)); } area(): number { return this.w * this.h; } }
      ${marked("unit(): Shape", "new Disc(n(1))")}`,
    type: "Shape",
    maker: "unit",
    values: ["new Disc(n(2))", "new Rect(2, 3)", "unit()", "new Rect($old.area(), 2)"],
    probe: "$old.area()",
    traits: ["classes"],
  },
  methods: {
    library: `export interface Curve { scale: number; at(t: number): number }
      @placing export class Line implements Curve { constructor(public scale: number, public base: number) {} at(t: number): number { return this.base + t * this.scale; } }
      @placing export class Step implements Curve { scale = n(1); constructor(public edge: number) {} at(t: number): number { return t > this.edge ? 1 : 0; } }
      export function half(t: number): number { return t / 2; }
      ${marked("plain(scale: number): Curve", "{ scale: n(scale), at: half }")}`,
    type: "Curve",
    maker: "plain",
    values: ["new Line(2, n(3))", "new Step(4)", "plain(5)", "new Line($old.at(8), $old.scale)"],
    probe: "$old.at(6)",
    traits: ["classes", "typed"],
  },
  ring: {
    library: `export interface Ring { id: number; next: Ring | null; aim?: Vec }
      ${marked("alone(id: number): Ring", "{ id: n(id), next: here() }")}
      ${marked("open(id: number): Ring", "{ id, next: null, aim: near }")}`,
    type: "Ring",
    maker: "alone",
    values: ["alone(1)", "open(2)", "alone($old.id + 1)"],
    traits: ["direct"],
  },
  escaping: {
    library: `@placing export class Timer {
        readonly read: () => number; left?: number;
        constructor(public ticks: number) { this.read = () => this.ticks; if (n(ticks) > 1) this.left = 3; }
      }`,
    type: "Timer",
    maker: "Timer",
    values: ["new Timer(1)", "new Timer(2)", "new Timer($old.ticks + 1)"],
    probe: "$old.read()",
    traits: ["direct"],
  },
  owner: {
    library: `export class Handle { constructor(public id: number) {} [Symbol.dispose](): void {} }
      export class Conn {
        @owned readonly socket!: Handle; @owned readonly log?: Handle; @placing readonly pos!: Vec; aim?: Vec;
        @placing static new(id: number): Conn { return { socket: new Handle(n(id)), pos: near }; }
        @placing static logged(id: number): Conn { return { socket: new Handle(id), log: new Handle(n(0)), pos: far.turned(), aim: near }; }
      }`,
    type: "Conn",
    maker: "Conn.new",
    values: ["Conn.new(1)", "Conn.logged(2)"],
    parts: ["$old.pos"],
    traits: ["owner", "direct"],
  },
};
