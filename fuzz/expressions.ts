// Writes expressions of a given type. Each can be an operand as it stands.
import { either } from "./dialects.js";
import type { Option } from "./recipe.js";
import { type Callable, Scope, type Type } from "./scope.js";

const TYPES: readonly Type[] = [
  "Vec",
  "Vec",
  "Vec",
  "Vec",
  "number",
  "Vec | null",
  "Vec | null",
  "Seg",
  "Body",
  "Point",
  "Pair",
  "Ref",
];
const NUMBERS = ["1", "2", "0", "3", "0.1", "(-1)", "(-0)", "5", "0.5", "7", "4", "NaN"];
const SLOT_MAKERS: Partial<Record<Type, string>> = {
  Vec: "Vec",
  Seg: "Seg.new",
  Body: "Body",
  Point: "point",
  Pair: "polar",
  Ref: "hold",
};

export const anyType = (scope: Scope): Type => scope.choices.pick(TYPES);
export const objectType = (scope: Scope): Type => scope.choices.pick(TYPES.filter((type) => type in SLOT_MAKERS));

/** `$` and a letter stand for an expression of a type. `?` is a condition, and `f` is a number field. */
const HOLES: Readonly<Record<string, Type>> = {
  n: "number",
  v: "Vec",
  m: "Vec | null",
  s: "Seg",
  b: "Body",
  p: "Point",
  t: "Pair",
  r: "Ref",
};

export function fill(scope: Scope, template: string): string {
  return template.replace(/\$([a-z?])/g, (_, letter: string) => {
    if (letter === "?") return condition(scope);
    return letter === "f" ? field(scope) : expression(scope, HOLES[letter] as Type);
  });
}

/** The ways to build a new value. The first has only simpler types in it, so that an empty row ends. */
const CONSTRUCTIONS: Readonly<Record<Type, readonly string[]>> = {
  number: [],
  Vec: [
    "new Vec($n, $n)",
    "$v.add($v)",
    "$v.add($v)",
    "$v.scale($n)",
    "$v.perp()",
    "$v.mix($v)",
    "$v.mix($v, $n)",
    "$v.times($v)",
    "$v.times($n)",
    "vec($n)",
    "vec($t, $n)",
    "vec($? ? undefined : $n, ($t as number[])[2])",
    "$v.times($? ? $n : $v)",
    "$v.unit()",
    "$v.checked()",
    "$s.middle()",
    "longer($v, $v)",
    "clamp($v)",
    "shifted($v)",
    "spin($v, 2)",
    "big($v, $v)",
  ],
  "Vec | null": ["hit($v, $n)", "bigPick($v, $v)", "($? ? $v.perp() : null)"],
  Seg: ["Seg.new($v, $v)", "$s.flipped()", "bounds($v, $v)"],
  Body: ["new Body($v, $v)", "$b.moved($n)"],
  Point: ["point($n, $n)", "({ x: $n, y: $n } as Point)", "({ y: $n, x: $n } as Point)"],
  Pair: ["polar($v)", "swap($t)", "blend($t, $t)", "weigh($t)", "weigh($t, $n)", "([$n, $n] as Pair)"],
  Ref: ["hold($v, $n)", "({ n: $n, v: $v } as Ref)"],
};

const OTHERS: Readonly<Record<Type, readonly string[]>> = {
  number: [
    "$f",
    "$f",
    "$f",
    "$f",
    "($n + $n)",
    "($n - $n)",
    "($n * $n)",
    "($n / $n)",
    "(-$n)",
    "$v.dot($v)",
    "$v.size",
    "($m?.x ?? $n)",
    "($m?.dot($v) ?? $n)",
    "($m?.add($v).y ?? $n)",
    "note($n)",
    "check($n)",
    "poke()",
    "again($n)",
    "($f++)",
    "(--$f)",
    "($f += $n)",
    "($f = $n)",
    "($f ||= $n)",
    "sum($p)",
    "measure($? ? $m : $? ? $t : $r)",
    "measure($? ? $p : $r)",
    "bigDot($v, $v)",
    "bigNudge($v, $v)",
    "tally($v, $v)",
    "Math.max($n, $n)",
    "($n && $n)",
    "`${$n}${$n}`.length",
    "$t.length",
  ],
  Vec: [
    "$s.from",
    "$s.to",
    "$b.pos",
    "$b.target",
    "$r.v",
    "($m ?? $v)",
    "($m || $v)",
    "($m as Vec)",
    "$v.nudge($v)",
    "($r.v = $v)",
    "($b.target = $v)",
    "[$v, $v][1]",
    "({ a: $v, b: $n }).a",
  ],
  "Vec | null": ["($v as Vec | null)", "(null as Vec | null)", "($m && $v)", "($m ?? $m)", "($m?.scale($n) ?? null)"],
  Seg: ["$s"],
  Body: ["$b"],
  Point: ["({ ...$p, y: $n } as Point)", "({ x: $n, ...($? ? $p : $p) } as Point)"],
  Pair: ["([...$t] as Pair)"],
  Ref: ["({ ...$r } as Ref)"],
};

const FIELDS = ["$v.x", "$v.y", "$v.x", "$v.y", "$p.x", "$p.y", "$t[0]", "$t[1]", "$r.n", "$b.age", '$v["x"]'];
const CONDITIONS = [
  // Without the sign, TypeScript may take the operand for a type argument.
  "$n < +$n",
  "$n > $n",
  "$n <= $n",
  "$v === $v",
  "$m !== $v",
  "$m === null",
  "$m != null",
  "$m",
  "!$m",
  "($? && $?)",
  "($? || $?)",
  "!($?)",
  "$m instanceof Vec",
  "($? ? $s : $v) instanceof Vec",
  "Array.isArray($? ? $t : $m)",
  '("x" in ($? ? $p : $? ? $r : $v))',
  '"number" != typeof ($? ? $n : $m)',
  "$r.v === $v",
];

export const field = (scope: Scope): string => fill(scope, scope.choices.pick(FIELDS));
export const condition = (scope: Scope): string => fill(scope, scope.choices.pick(CONDITIONS));
export const construction = (scope: Scope, type: Type): string => fill(scope, scope.choices.pick(CONSTRUCTIONS[type]));

export function expression(scope: Scope, type: Type): string {
  const { choices } = scope;
  const locals = scope.locals().filter((local) => local.type === type);
  const assignable = locals.filter((local) => local.isLet);
  const callables = scope.callables().filter(({ kind, result }) => kind === "function" && result === type);
  const isObject = type in SLOT_MAKERS;
  const same = (): string => expression(scope, type);
  const options: Option<string>[] = [
    [locals.length > 0 ? 40 : 0, () => scope.mention(choices.pick(locals).name)],
    type === "number" ? [12, () => choices.pick(NUMBERS)] : [26, () => construction(scope, type)],
    [type === "number" ? 40 : 12, () => fill(scope, choices.pick(OTHERS[type]))],
    [callables.length > 0 ? 20 : 0, () => call(scope, choices.pick(callables))],
    [4, () => `(${condition(scope)} ? ${same()} : ${same()})`],
    [1, () => `(${field(scope)}++, ${same()})`],
    [assignable.length > 0 ? 4 : 0, () => `(${scope.mention(choices.pick(assignable).name)} = ${same()})`],
    [isObject ? 4 : 0, () => placing(scope, type)],
    [type === "Vec | null" ? 4 : 0, () => fill(scope, "place($v, $m)")],
    [isObject ? 3 : 0, () => `${choices.pick(["keep", "recall", "note"])}(${same()})`],
    [1, () => `invoke(${arrow(scope, [], type)})`],
    [type === "Vec" ? 1 : 0, () => `through(${same()}, ${arrow(scope, ["Vec"], "number")})`],
    [scope.fn.kind === "async" ? 6 : 0, () => `(await ${same()})`],
    [
      scope.fn.kind === "generator" && type === "number" ? 6 : 0,
      () => `((yield ${expression(scope, scope.fn.result)}) ?? 1)`,
    ],
  ];
  return choices.weighted(options);
}

export function placing(scope: Scope, type: Type): string {
  if (!scope.choices.oneIn(8)) return `place(${expression(scope, type)}, ${expression(scope, type)})`;
  // An empty slot stands for any object of the type, as nothing of the old value survives.
  const blank = {
    Seg: "Seg.new(new Vec(0, 0), new Vec(0, 0))",
    Body: "new Body(new Vec(0, 0), new Vec(0, 0))",
    Vec: "new Vec(0, 0)",
    Pair: "[]",
  }[type as string];
  return `place(${either(`slot(${SLOT_MAKERS[type]})`, blank ?? "{}")}, ${construction(scope, type)})`;
}

export function call(scope: Scope, { name, parameters, depth }: Callable): string {
  return `${name}(${[...(depth ? [depth] : []), ...parameters.map((type) => expression(scope, type))].join(", ")})`;
}

export function arrow(outer: Scope, parameters: readonly Type[], result: Type): string {
  const scope = new Scope({ kind: "function", result, rows: [] }, outer);
  return `(${parameters.map((type) => `${scope.declare(type)}: ${type}`).join(", ")}) => ${expression(scope, result)}`;
}
