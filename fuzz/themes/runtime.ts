// Pools, boxes, deferred constructions, `array`, `chain` and `zeroed`, on values that own nothing.
import type { Theme } from "../vocabulary.js";

const library = `
«@placing¦»
export class Grid {
  «@placing¦» readonly tiles: Vec[];
  constructor(v: Vec, public x = 0) { this.tiles = array(2, (i) => v.scale(i + x).checked()); }
  «@placing¦» mirrored(): Grid { return new Grid(this.tiles[1].mix(this.tiles[0]), this.tiles[1].y); }
}
export function newPool(): Pool<Vec> { return new Pool(() => «slot(Vec)¦new Vec(0, 0)»); }
export function spawn(pool: Pool<Vec>, v: Vec): Vec { return «place(pool, ¦pool.fill(() => »v.checked().perp()); }
export function oldest(pool: Pool<Vec>): Vec | null {
  let found: Vec | null = null;
  pool.forEach((v) => void (found ??= v));
  return found;
}
export function thin(pool: Pool<Vec>): void { const v = oldest(pool); if (v) pool.release(v); }
export function build<T>(init: Init<T>): T { return «place(slot(init), init)¦clone(init())»; }
export function cleared(v: Vec): Vec { return place(v, «zeroed<Vec>()¦new Vec(0, 0)»); }
/** @placing */
export function origin(y: number): Point { return { «...zeroed<Point>()¦x: 0», y }; }
`;

export const runtime: Theme = {
  library,
  embedded: ["tiles", "0", "1"],
  types: {
    "Pool<Vec>": { hole: "A", constructions: [], others: ["newPool()"], readings: [".size"] },
    "Init<Vec>": {
      hole: "B",
      constructions: [],
      others: [
        '«defer(¦deferred(»$v«.add(¦, "add")(»$v)«)¦»',
        '«defer(¦deferred(»$v«.unit(¦, "unit")(»)«)¦»',
        "«defer(longer(¦(longer.bind(null, »$v, $v))",
        "«defer(big(¦(big.bind(null, »$v, $v))",
        "«defer(new Vec(¦(vec.bind(null, »$n, $n))",
      ],
      readings: [""],
    },
    "Box<Vec>": {
      hole: "C",
      constructions: [],
      others: ["Box.new(new Vec($n, $n))", "Box.new(«¦clone»($v.unit()))", "Box.new(note($v))", "Box.new<Vec>($B)"],
      readings: [".value.x", ".value.y"],
    },
    Grid: {
      hole: "D",
      slot: { maker: "Grid", blank: "{}" },
      constructions: ["new Grid($v)", "new Grid($v, $n)", "$D.mirrored()"],
      others: ["$D"],
      readings: [".x", ".tiles[0].x", ".tiles[1].y"],
    },
  },
  others: {
    number: ["$A.size"],
    Vec: [
      "«place(¦»$A«, ¦.fill(() => »$v)",
      "spawn($A, $v)",
      "place($v, $B)",
      "build($B)",
      "$C.value",
      "$D.tiles[0]",
      "$D.tiles[1]",
      "array(2, (i) => new Vec(i, $n))[1]",
      "chain($v.perp(), (it) => (it.x += $n))",
      "«place(¦chain(place(»$v, «chain(¦»$v.add($v)«¦)», (it) => keep(it).y++)«)¦»",
      "cleared($v)",
    ],
    "Vec | null": ["oldest($A)", "«place(¦»$A«, ¦.fill(() => »$m)"],
    Point: ["origin($n)"],
  },
  fields: ["$C.value.x", "$D.tiles[1].x"],
  conditions: ["oldest($A) === $v", "$C.value === $v"],
  effects: [
    "thin($A);",
    "$A.release($v);",
    "«place(¦»$A«, ¦.fill(() => »$v);",
    "«place(¦»$A«, ¦.fill(() => »$B);",
    "place($v, $B);",
    "log($D);",
  ],
  patterns: [["{ tiles: [V, V] }", "$D"]],
};
