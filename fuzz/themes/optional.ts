// Fields that may be missing or null, and ones that are no number.
import type { Theme } from "../vocabulary.js";

const library = `
export interface Mark { x: number; maybeN?: number; maybeV?: Vec; isOn: boolean; name: string | null }

«@placing¦»
export class Tag {
  x: number;
  maybeN?: number;
  maybeV?: Vec;
  near: Vec | null = null;
  label = "a";
  constructor(x: number, n?: number, public maybeLast?: Tag) {
    this.x = x;
    if (n !== undefined) this.maybeN = n;
    if (x > 2) this.maybeV = new Vec(x, check(x));
  }
  «@placing¦» next(v?: Vec): Tag {
    const tag = new Tag(this.maybeN ?? 0, this.maybeV?.x);
    if (v) tag.near = v;
    tag.label = this.label + tag.label.length;
    return tag;
  }
  «@placing¦» static at(v: Vec): Tag {
    if (v.x > v.y) return «{ x: v.x, maybeV: v } as Tag¦Object.assign(new Tag(0), { x: v.x, maybeV: v })»;
    return «{ x: v.y, maybeN: v.x, label: "b" } as Tag¦Object.assign(new Tag(0), { x: v.y, maybeN: v.x, label: "b" })»;
  }
}

/** @placing */
export function mark(x: number): Mark { return { x, isOn: false, name: null }; }
/** @placing */
export function markAt(v: Vec, n?: number): Mark {
  if (v.x > 2) return { x: v.x, maybeV: v, isOn: true, name: "far" };
  return { name: null, isOn: v.y > 0, maybeN: n, x: v.y };
}
/** @placing */
export function grown(old: Mark): Mark {
  const next: Mark = { x: old.maybeN ?? 1, isOn: !old.isOn, name: old.name };
  if (old.isOn) next.maybeN = old.x;
  if (old.maybeV) next.maybeV = old.maybeV.perp();
  return next;
}
/** @placing */
export function emptied(old: Mark): Mark {
  const next = { ...old, x: old.x + 1 };
  if (old.x > 1) delete next.maybeN;
  else next.maybeV = undefined;
  return next;
}
/** @placing */
export function found(old: Mark): Vec | undefined { return old.isOn ? old.maybeV : new Vec(old.x, old.maybeN ?? 0); }
export function worth({ maybeN = 9, maybeV: { x } = new Vec(4, 4) }: Mark | Tag): number { return maybeN + x; }
`;

export const optional: Theme = {
  library,
  embedded: [],
  types: {
    Mark: {
      hole: "A",
      slot: { maker: "mark", blank: "{}" },
      constructions: [
        "mark($n)",
        "markAt($v)",
        "markAt($v, $n)",
        "grown($A)",
        "emptied($A)",
        '({ x: $n, maybeN: $n, isOn: $n > 1, name: "n" } as Mark)',
        "({ maybeV: $v, x: $n, isOn: true, name: null } as Mark)",
      ],
      others: [
        "({ ...$A } as Mark)",
        "({ ...$A, maybeN: $n } as Mark)",
        "({ ...mark($n), ...($? ? { maybeV: $v } : {}) } as Mark)",
      ],
      readings: [".x", ".maybeN", ".maybeV?.y", ".isOn", ".name"],
    },
    Tag: {
      hole: "B",
      slot: { maker: "Tag", blank: "new Tag(0)" },
      constructions: [
        "new Tag($n)",
        "new Tag($n, $n)",
        "new Tag($n, $A.maybeN, $B)",
        "$B.next()",
        "$B.next($v)",
        "Tag.at($v)",
      ],
      others: ["($B.maybeLast ?? $B)", "($B.maybeLast ??= $B)"],
      readings: [".x", ".maybeN", ".maybeV?.x", ".near?.x", ".label"],
    },
  },
  others: {
    number: [
      "($A.maybeN ?? $n)",
      "($B.maybeN ??= $n)",
      "($A.maybeV?.x ?? $n)",
      "worth($A)",
      "worth($B)",
      "$B.label.length",
    ],
    Vec: ["($A.maybeV ?? $v)", "($B.maybeV ??= $v)", "(found($A) ?? $v)", "($B.near || $v)"],
    "Vec | null": ["$B.near", "($A.maybeV ?? null)"],
  },
  fields: ["$A.x", "$B.x"],
  conditions: [
    "$A.isOn",
    "$A.maybeN === undefined",
    "$B.maybeV",
    "$A.name",
    "$A === $A",
    'typeof $B.maybeN == "number"',
  ],
  effects: [
    "$A.maybeN = $n;",
    "$A.maybeV = $v;",
    "delete $A.maybeN;",
    "delete $B.maybeV;",
    "$B.maybeN = undefined;",
    "$B.near = $m;",
    "$A.isOn &&= $n > 1;",
    "log($A);",
    "place($v, found($A));",
  ],
  patterns: [
    ["{ maybeN: N = 3, x: N }", "$A"],
    ["{ maybeV: V = new Vec(1, 1) }", "$B"],
  ],
};
