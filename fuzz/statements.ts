// Writes statements. Each takes the next row of its function, and every loop has a bound.
import {
  anyType,
  arrow,
  call,
  condition,
  effect,
  expression,
  fill,
  objectType,
  placing,
  unsuspended,
} from "./expressions.js";
import { Choices } from "./recipe.js";
import type { Callable, Scope } from "./scope.js";
import type { Type } from "./vocabulary.js";

const MAX_LEVEL = 5;

const indent = (lines: readonly string[]): string => lines.join("\n").replace(/^/gm, "  ");
export const braced = (lines: readonly string[]): string => (lines.length > 0 ? `{\n${indent(lines)}\n}` : "{}");

/** Takes rows until one ends the block, or all of them. */
export function statements(scope: Scope, takesAll = false): string[] {
  const { choices } = scope;
  const lines: string[] = [];
  for (let row = scope.fn.rows.shift(); row; row = scope.fn.rows.shift()) {
    scope.choices = new Choices(row);
    const isLast = scope.choices.below(2) === 0;
    lines.push(statement(scope));
    if (isLast && !takesAll) break;
  }
  scope.choices = choices;
  return lines;
}

/** Logs the variables in scope, so that a wrong value in any of them shows. */
export function observation(scope: Scope): string {
  const locals = scope.locals().slice(0, 5);
  return `log(${locals.flatMap(({ name, type }) => scope.words(type).readings.map((path) => scope.mention(name) + path)).join(", ")});`;
}

const block = (scope: Scope, jumps: readonly string[] = []): string => braced(statements(scope.child(jumps)));

function statement(scope: Scope): string {
  const { choices, fn, jumps } = scope;
  const assignable = scope.locals().filter((local) => local.isLet);
  const special = scope.callables().filter(({ kind }) => kind !== "function");
  const nests = scope.level < MAX_LEVEL && fn.rows.length > 0 ? 1 : 0;
  return choices.weighted([
    [16, () => effect(scope)],
    [26, () => declaration(scope, anyType(scope))],
    [4, () => destructuring(scope)],
    // In a pattern or a `case` label, `place` with `await` or `yield` in it is a diagnostic by design.
    [1, () => `[${fill(unsuspended(scope), "$f, $f")}] = ${expression(scope, "Pair")};`],
    [1, () => `({ ${fill(unsuspended(scope), "x: $f, y: $f")} } = ${expression(scope, "Vec")});`],
    [assignable.length > 0 ? 18 : 0, () => assignment(scope)],
    [10, () => `${placing(scope, objectType(scope))};`],
    [3, () => observation(scope)],
    [2, () => `later(${arrow(scope, [], anyType(scope))});`],
    [3, () => guarded(scope, `return ${expression(scope, fn.result)};`)],
    [2, () => guarded(scope, `throw ${expression(scope, anyType(scope))};`)],
    [jumps.length > 0 ? 14 : 0, () => guarded(scope, `${choices.pick(jumps)};`)],
    [fn.kind === "generator" ? 20 : 0, () => `yield ${expression(scope, fn.result)};`],
    [special.length > 0 ? 25 : 0, () => consumer(scope, choices.pick(special))],
    [nests * 9, () => `if (${condition(scope)}) ${block(scope)}${choices.oneIn(2) ? ` else ${block(scope)}` : ""}`],
    [nests * 10, () => loop(scope)],
    [nests * 7, () => tryStatement(scope)],
    [nests * 3, () => switchStatement(scope)],
    [nests * 2, () => `block${scope.level}: ${block(scope, [`break block${scope.level}`])}`],
    [nests * 3, () => closure(scope)],
  ]);
}

function guarded(scope: Scope, exit: string): string {
  return scope.level > 2 && scope.choices.oneIn(4) ? exit : `if (${condition(scope)}) ${exit}`;
}

export function declaration(scope: Scope, type: Type): string {
  const isLet = scope.choices.oneIn(2);
  const annotation = scope.words(type).isWide || scope.choices.oneIn(3) ? `: ${type}` : "";
  const value = expression(scope, type);
  return `${isLet ? "let" : "const"} ${scope.declare(type, isLet)}${annotation} = ${value};`;
}

function destructuring(scope: Scope): string {
  const isLet = scope.choices.oneIn(3);
  const [pattern, source] = scope.choices.pick(scope.vocabulary.patterns);
  const value = fill(scope, source);
  const names = pattern.replace(/\b[NV]\b/g, (hole) => scope.declare(hole === "N" ? "number" : "Vec", isLet));
  return `${isLet ? "let" : "const"} ${names} = ${value};`;
}

function assignment(scope: Scope): string {
  const { choices } = scope;
  const assignable = scope.locals().filter((local) => local.isLet);
  const { name, type } = choices.pick(assignable);
  scope.mention(name);
  if (choices.oneIn(8)) {
    const other = scope.mention(choices.pick(assignable.filter((local) => local.type === type)).name);
    return `[${name}, ${other}] = [${other}, ${expression(scope, type)}];`;
  }
  const operators = type === "number" ? ["=", "+=", "*="] : type === "Vec | null" ? ["=", "=", "??=", "&&="] : ["="];
  return `${name} ${choices.pick(operators)} ${expression(scope, type)};`;
}

function loop(outer: Scope): string {
  const label = `loop${outer.level}`;
  const scope = outer.child(["break", "continue", `break ${label}`, `continue ${label}`]);
  const i = `i${outer.level}`;
  const counted = (): string => scope.declare("number", false, i);
  const more = (): string => (scope.choices.oneIn(2) ? ` && ${condition(scope)}` : "");
  return scope.choices.weighted([
    [3, () => `${label}: for (let ${counted()} = 0; ${i} < 3${more()}; ${i}++) ${block(scope)}`],
    [2, () => braced([`let ${counted()} = 0;`, `${label}: while (${i}++ < 2${more()}) ${block(scope)}`])],
    [1, () => braced([`let ${counted()} = 0;`, `${label}: do ${block(scope)} while (${i}++ < 2${more()});`])],
    [3, () => indexedLoop(scope, label, i)],
    [2, () => forOf(scope, `${label}: `, "Vec", (header) => fill(header, "[$v, $v]"))],
    [
      2,
      () => {
        const first = expression(scope, "Vec");
        const carried = scope.declare("Vec", true);
        const header = `let ${carried} = ${first}, ${counted()} = 0; ${i} < 2${more()}; ${i}++, ${carried} = ${expression(scope, "Vec")}`;
        return `${label}: for (${header}) ${block(scope)}`;
      },
    ],
  ]);
}

/** Its rounds are written out, unless the body builds something. */
function indexedLoop(scope: Scope, label: string, i: string): string {
  const value = expression(scope, "Pair");
  const pair = scope.declare("Pair");
  const header = scope.choices.pick(["I = 0; I < 2; I++", "I = 1; I >= 0; --I", "I = 0; I <= 1; I += 1"]);
  const step = scope.choices.pick(["P[I] += $n;", "P[1 - I] = P[I] * I;", "log(P[I]++, P[I * 2 - 1]);"]);
  scope.declare("number", false, i);
  const named = (text: string): string => text.replaceAll("P", pair).replaceAll("I", i);
  const body = braced([fill(scope, named(step)), block(scope)]);
  return braced([
    `const ${pair}: Pair = ${value};`,
    `${label}: for (let ${named(header)}) ${body}`,
    `log(${pair}[0], ${pair}[1]);`,
  ]);
}

function forOf(scope: Scope, label: string, type: Type, iterable: (scope: Scope) => string): string {
  const values = iterable(scope);
  const name = scope.declare(type);
  const body = scope.child();
  return `${label}for (const ${name} of ${values}) ${braced([...statements(body), observation(body)])}`;
}

function consumer(scope: Scope, callable: Callable): string {
  if (callable.kind === "async") return `${call(scope, callable)}.then(log, log);`;
  return forOf(scope.child(["break", "continue"]), "", callable.result, (header) => call(header, callable));
}

function tryStatement(scope: Scope): string {
  const form = scope.choices.pick(["catch", "finally", "both"]);
  const tried = scope.child();
  const body = braced([...statements(tried), fill(tried, "check($n);")]);
  const handler = form === "finally" ? "" : ` catch (error) ${braced(["log(error);", ...statements(scope.child())])}`;
  return `try ${body}${handler}${form === "catch" ? "" : ` finally ${block(scope)}`}`;
}

function switchStatement(scope: Scope): string {
  const labels = scope.choices.pick([
    ["case 1", "default"],
    ["case 0", "case 3", "case 1"],
    ["default", "case $n"],
  ]);
  const value = expression(scope, "number");
  const cases = labels.map(
    (label) =>
      `${fill(unsuspended(scope), label)}: ${block(scope, ["break"])}${scope.choices.oneIn(2) ? "" : " break;"}`,
  );
  return `switch (${value} as number) ${braced(cases)}`;
}

function closure(outer: Scope): string {
  const [result, type] = [anyType(outer), anyType(outer)];
  const scope = outer.enter({ kind: "function", result, rows: outer.fn.rows });
  const name = `inner${outer.fn.rows.length}`;
  const head = `(${scope.declare(type, true)}: ${type}): ${result}`;
  const body = braced([...statements(scope), `return ${expression(scope, result)};`]);
  outer.define({ name, kind: "function", parameters: [type], result });
  return outer.choices.oneIn(3) ? `function ${name}${head} ${body}` : `const ${name} = ${head} => ${body};`;
}
