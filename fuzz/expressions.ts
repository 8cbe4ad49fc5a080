// Writes expressions of a given type. Each can be an operand as it stands.
import { either } from "./dialects.js";
import type { Option } from "./recipe.js";
import type { Callable, Scope } from "./scope.js";
import type { Type } from "./vocabulary.js";

const NUMBERS = ["1", "2", "0", "3", "0.1", "(-1)", "(-0)", "5", "0.5", "7", "4", "NaN"];

export const anyType = (scope: Scope): Type => scope.choices.pick(scope.vocabulary.draws);
export const objectType = (scope: Scope): Type =>
  scope.choices.pick(scope.vocabulary.draws.filter((type) => scope.words(type).slot));

export const unsuspended = (scope: Scope): Scope => scope.enter({ ...scope.fn, kind: "function" });

/** `$` and a letter stand for an expression of a type. `?` is a condition, and `f` is a number field. */
export function fill(outer: Scope, template: string): string {
  // A hole may be inside the arrow, where it can't await or yield.
  const scope = template.includes("=>") ? unsuspended(outer) : outer;
  return template.replace(/\$([a-zA-Z?])/g, (_, letter: string) => {
    if (letter === "?") return condition(scope);
    if (letter === "f") return field(scope);
    return expression(
      scope,
      Object.keys(scope.vocabulary.types).find((type) => scope.words(type).hole === letter) as Type,
    );
  });
}

const oneOf = (scope: Scope, templates: readonly string[]): string => fill(scope, scope.choices.pick(templates));

export const field = (scope: Scope): string => oneOf(scope, scope.vocabulary.fields);
export const condition = (scope: Scope): string => oneOf(scope, scope.vocabulary.conditions);
export const effect = (scope: Scope): string => oneOf(scope, scope.vocabulary.effects);
export const construction = (scope: Scope, type: Type): string => oneOf(scope, scope.words(type).constructions);

export function expression(scope: Scope, type: Type): string {
  const { choices } = scope;
  const locals = scope.locals().filter((local) => local.type === type);
  const assignable = locals.filter((local) => local.isLet);
  const callables = scope.callables().filter(({ kind, result }) => kind === "function" && result === type);
  const isObject = scope.words(type).slot !== undefined;
  const canBeBuilt = scope.words(type).constructions.length > 0;
  const same = (): string => expression(scope, type);
  const options: Option<string>[] = [
    [locals.length > 0 ? 40 : 0, () => scope.mention(choices.pick(locals).name)],
    type === "number" ? [12, () => choices.pick(NUMBERS)] : [canBeBuilt ? 26 : 0, () => construction(scope, type)],
    [type === "number" ? 40 : 12, () => oneOf(scope, scope.words(type).others)],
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
  const { slot, isWide } = scope.words(type);
  const place = isWide ? `place<${type}>` : "place";
  if (!slot || !scope.choices.oneIn(8)) return `${place}(${expression(scope, type)}, ${expression(scope, type)})`;
  // An empty slot stands for any object of the type, as nothing of the old value survives.
  return `${place}(${either(`slot(${slot.maker})`, slot.blank)}, ${construction(scope, type)})`;
}

export function call(scope: Scope, { name, parameters, depth }: Callable): string {
  return `${name}(${[...(depth ? [depth] : []), ...parameters.map((type) => expression(scope, type))].join(", ")})`;
}

export function arrow(outer: Scope, parameters: readonly Type[], result: Type): string {
  const scope = outer.enter({ kind: "function", result, rows: [] });
  return `(${parameters.map((type) => `${scope.declare(type)}: ${type}`).join(", ")}) => ${expression(scope, result)}`;
}
