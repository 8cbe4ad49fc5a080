// Writes the program of a recipe: some helpers, each of which may call the ones before it, and a main function.
import { either } from "./dialects.js";
import { anyType, construction, expression } from "./expressions.js";
import { Choices, type Recipe, type Row } from "./recipe.js";
import { type Callable, Scope } from "./scope.js";
import { braced, declaration, observation, statements } from "./statements.js";
import { BALLAST } from "./themes/base-library.js";
import type { Vocabulary } from "./vocabulary.js";

export const mainName = (id: number): string => `main${id}`;

/** The id keeps its names apart from those of the other programs in the file. */
export function writeProgram(vocabulary: Vocabulary, [main = [], ...helpers]: Recipe, id: number): string {
  const module = new Scope(vocabulary, { kind: "function", result: "number", rows: [] });
  const functions = helpers.map((rows, index) => writeHelper(module, `helper${id}_${index}`, rows));
  return [...functions, writeMain(module, mainName(id), main)].join("\n");
}

function writeMain(module: Scope, name: string, [first, ...rows]: readonly Row[]): string {
  const choices = new Choices(first);
  const result = anyType(Object.assign(module, { choices }));
  const scope = module.enter({ kind: "function", result, rows });
  const [p, q] = ["p", "q"].map((parameter) => scope.declare("number", false, parameter));
  const start = `let ${scope.declare("Vec", true)} = new Vec(${p}, ${q});`;
  const openings = scope.vocabulary.openings.map((type) => declaration(scope, type));
  const body = [
    start,
    ...openings,
    ...statements(scope, true),
    observation(scope),
    `return ${expression(scope, result)};`,
  ];
  return `export function ${name}(${p}: number, ${q}: number): ${result} ${braced(body)}`;
}

function writeHelper(module: Scope, name: string, [header, ...rows]: readonly Row[]): string {
  const choices = (module.choices = new Choices(header));
  const style = choices.pick([
    "marked",
    "marked",
    "marked",
    "plain",
    "plain",
    "recursive",
    "generator",
    "async",
  ] as const);
  const isBig = choices.oneIn(6);
  const result = anyType(module);
  const kind = style === "generator" || style === "async" ? style : "function";
  const scope = module.enter({ kind, result, rows });
  const [first = "Vec"] = scope.vocabulary.openings;
  const parameters = choices.oneIn(2) ? [first] : [first, anyType(scope)];
  const declared = parameters.map((type) => `${scope.declare(type, true)}: ${type}`);
  const callable: Callable = { name, kind, parameters, result };
  const isMarked = (style === "marked" || style === "recursive") && scope.words(result).constructions.length > 0;

  const body = isBig ? [BALLAST] : [];
  // A marked function needs one return that builds something.
  const built = (): string => (isMarked ? construction(scope, result) : expression(scope, result));
  if (style === "recursive") {
    declared.unshift("depth: number");
    body.push(`if (depth <= 0) return ${built()};`);
    scope.define({ ...callable, depth: "depth - 1" });
  }
  body.push(...statements(scope, true));
  if (isMarked && style !== "recursive" && choices.oneIn(2)) {
    const value = built();
    const local = scope.declare(result);
    body.push(
      `const ${local} = ${value};`,
      `if (${expression(scope, "number")} > 2) return ${expression(scope, result)};`,
      `return ${local};`,
    );
  } else body.push(`return ${style === "recursive" ? expression(scope, result) : built()};`);
  module.define(style === "recursive" ? { ...callable, depth: "2" } : callable);

  const keyword = { function: "function", generator: "function*", async: "async function" }[kind];
  const type = {
    function: result,
    generator: `Generator<${result}, ${result}, undefined>`,
    async: `Promise<${result}>`,
  }[kind];
  return `${isMarked ? either("/** @placing */\n") : ""}${keyword} ${name}(${declared.join(", ")}): ${type} ${braced(body)}`;
}
