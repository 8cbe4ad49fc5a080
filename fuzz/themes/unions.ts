// Unions of shapes, with a tag and without.
import type { Theme } from "../vocabulary.js";

const library = `
export type State = { kind: "idle"; x: number } | { kind: "run"; x: number; speed: number } | { kind: "aim"; x: number; at: Vec };
export type Loose = { left: number } | { right: Vec; count: number };
export interface Actor { /** @placing */ readonly state: State; x: number }

/** @placing */
export function idle(x: number): State { return { kind: "idle", x }; }
/** @placing */
export function stateOf(v: Vec): State {
  if (v.x > 2) return { kind: "aim", x: v.y, at: v };
  return v.y > 1 ? { kind: "run", x: v.x, speed: v.y } : idle(v.x);
}
/** @placing */
export function stepped(state: State): State {
  switch (state.kind) {
    case "idle": return { kind: "run", x: state.x, speed: 1 };
    case "run": return state.speed > 2 ? state : { kind: "aim", x: state.speed, at: new Vec(state.x, state.speed) };
    default: return { kind: "idle", x: check(state.at.x) };
  }
}
/** @placing */
export function hastened(state: State): State { return state.kind === "run" ? { ...state, speed: state.speed + 1 } : { ...state }; }
/** @placing */
export function loose(n: number): Loose { return n > 1 ? { right: new Vec(n, 1), count: 2 } : { left: n }; }
/** @placing */
export function turned(value: Loose): Loose {
  if ("left" in value) return { count: value.left, right: new Vec(1, value.left) };
  const result = { left: value.right.x };
  result.left += value.count;
  return result;
}
/** @placing */
export function actor(state: State, x: number): Actor { return { state: «state¦clone(state)», x }; }
/** @placing */
export function acted(old: Actor): Actor { return { x: old.state.x, state: «stepped(old.state)¦clone(stepped(old.state))» }; }
export function speedOf(state: State): number { return state.kind === "run" ? state.speed : state.kind === "aim" ? state.at.y : 0; }
export function aimOf(state: State): Vec | null { return "at" in state ? state.at : null; }
export function push(state: State, n: number): void { if (state.kind === "run") state.speed += n; }
/** @placing */
export function leftOf(left: number) { return { left }; }
export function switchSides(value: Loose, last: Loose, v: Vec): void {
  if ("left" in value) place<Loose>(value, { right: v, count: value.left });
  else place<Loose>(value, leftOf(value.count));
  if (!("left" in last)) place(last, value);
}
export function sideOf(value: Loose): number { return "left" in value ? value.left : value.right.x + value.count; }
`;

export const unions: Theme = {
  library,
  embedded: ["state"],
  types: {
    State: {
      hole: "A",
      slot: { maker: "idle", blank: "{}" },
      isWide: true,
      constructions: [
        "idle($n)",
        "stateOf($v)",
        "stepped($A)",
        "hastened($A)",
        '({ kind: "run", x: $n, speed: $n } as State)',
        '({ at: $v, kind: "aim", x: $n } as State)',
      ],
      others: ["$C.state", "$C.state", "({ ...$A } as State)", "({ ...$A, x: $n } as State)"],
      readings: [".x", ".kind"],
    },
    Loose: {
      hole: "B",
      slot: { maker: "loose", blank: "{}" },
      isWide: true,
      constructions: ["loose($n)", "turned($B)", "({ left: $n } as Loose)", "({ right: $v, count: $n } as Loose)"],
      others: ["({ ...$B } as Loose)"],
      readings: [""],
    },
    Actor: {
      hole: "C",
      slot: { maker: "actor", blank: "{}" },
      constructions: ["actor($A, $n)", "acted($C)"],
      others: ["$C"],
      readings: [".x", ".state.x", ".state.kind"],
    },
  },
  others: {
    number: ["speedOf($A)", "sideOf($B)", "Object.keys($B).length"],
    "Vec | null": ["aimOf($A)"],
  },
  fields: ["$A.x", "$C.x"],
  // Without the cast, TypeScript would keep a variable narrowed after another member is placed in it.
  conditions: ['($A as State).kind === "run"', '"speed" in ($A as State)', '"left" in ($B as Loose)', "$A === $A"],
  effects: [
    "push($A, $n);",
    "switchSides($B, $B, $v);",
    "log($A);",
    "log($B);",
    "log($C);",
    'place<State>($A, { kind: "idle", x: $n });',
    "place<Loose>($B, { left: $n });",
  ],
  patterns: [
    ["{ x: N }", "$A"],
    ["{ state: { x: N } }", "$C"],
  ],
};
