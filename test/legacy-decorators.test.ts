// What only `experimentalDecorators` allows, and so can't be a fixture.
import { expect, test } from "vitest";
import { compile } from "./support/compile.js";
import { modes } from "./support/modes.js";
import { run } from "./support/run.js";

test("a decorator may put an accessor behind a field that is only declared", async () => {
  const main = `function clamped(prototype: object, key: string): void {
  const values = new WeakMap<object, number>();
  Object.defineProperty(prototype, key, {
    get(this: object) {
      return values.get(this);
    },
    set(this: object, value: number) {
      values.set(this, Math.min(value, 10));
    },
  });
}

/** @placing */
class Unit {
  @clamped declare health: number;
  constructor(health: number) {
    this.health = health;
  }
}
const health = (): number => new Unit(50).health;
console.log(health());
`;
  const compiled = compile({ "main.ts": main }, { mode: modes.legacy });
  expect(compiled.diagnostics()).toEqual([]);
  expect(await run(compiled.emit(), modes.legacy)).toEqual({ output: ["10"] });
});
