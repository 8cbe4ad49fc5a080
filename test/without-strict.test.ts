// Without `strictNullChecks`, no type shows that a value may be `false`, `null` or missing.
import { expect, test } from "vitest";
import { compile, formatDiagnostic } from "./support/compile.js";
import { run } from "./support/run.js";

const main = `import { place, Pool, slot } from "placing";

/** @placing */
class Vec { constructor(public x: number) {} }

function speedOf(isFast: boolean, options?: { speed: number }) {
  const settings = { speed: 1, ...(isFast && { speed: 2 }), ...options, direction: new Vec(3) };
  return settings.speed * settings.direction.x;
}
console.log(speedOf(false), speedOf(true), speedOf(true, { speed: 5 }));

class Car {
  speed = 1;
  /** @placing */ static new(isFast: boolean): Car { return { ...(isFast && { speed: 2 }) }; }
}
console.log(Car.new(false).speed, place(Car.new(true), Car.new(false)).speed);

/** @placing */
function maybe(isOn: boolean): Vec { return isOn && new Vec(2); }
const vec = new Vec(1);
const pool = new Pool(() => slot(Vec));
const update = (isOn: boolean) => [place(vec, isOn && new Vec(2)), place(vec, maybe(isOn)), place(pool, maybe(isOn))];
console.log(update(false).join(), vec.x, pool.size);
`;

test.each([true, false])("a falsy value is passed on, and spreads as nothing, with inline: %s", async (inline) => {
  const compilation = compile({ "main.ts": main }, { compilerOptions: { strict: false }, pluginOptions: { inline } });
  expect(compilation.diagnostics().map(formatDiagnostic)).toEqual([]);
  expect(await run(compilation.emit())).toEqual({ output: ["3 6 15", "1 1", "false,false,false 1 0"] });
});

test("an embedded field can't start as null", () => {
  const text = "/** @placing */ class Unit {\n/** @placing */ goal: { x: number } | null = null; }";
  const found = compile({ "main.ts": text }, { compilerOptions: { strict: false } }).diagnostics();
  expect(found.map(({ code }) => code)).toEqual(["placing/bad-embedding"]);
});
