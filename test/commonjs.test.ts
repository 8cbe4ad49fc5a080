// Marked code in CommonJS modules, whose exports and module variables don't behave as an ES module's do.
import { describe, expect, test } from "vitest";
import { createProject } from "./support/packed.js";

async function printed(files: Record<string, string>, main: string) {
  const project = await createProject(files, { compilerOptions: { allowJs: true } });
  expect(await project.tspc()).toEqual({ ok: true, output: "" });
  return (await project.node(`out/${main}`)).output;
}

describe.concurrent("CommonJS", { timeout: 120_000 }, () => {
  test("a callee keeps its own __dirname, require and exports", async () => {
    const files = {
      "src/globals.d.ts": "declare var __dirname: string; declare var require: (id: string) => any;",
      "src/five.cjs": "exports.five = 5;",
      "src/lib.cjs": `
        exports.count = 0;
        /** @placing */ function folder() { return { name: __dirname }; }
        /** @placing */ function loaded() { return { value: require("./five.cjs").five }; }
        /** @placing */ function counted() { return { value: exports.count }; }
        exports.bump = () => exports.count++;
        exports.folder = folder; exports.loaded = loaded; exports.counted = counted;`,
      "src/sub/main.mjs": `
        import { bump, counted, folder, loaded } from "../lib.cjs";
        function show() { bump(); console.log(folder().name.endsWith("out"), loaded().value, counted().value); }
        show();`,
    };
    expect(await printed(files, "sub/main.mjs")).toBe("true 5 1\n");
  });

  test("an export, or a required variable, is read before a later operand changes it", async () => {
    const files = {
      "src/lib.cjs": `exports.count = 0; exports.bump = () => ++exports.count;`,
      "src/limits.cjs": "const limit = 1; module.exports = { limit };",
      "src/grow.cjs": `
        let { limit } = require("./limits.cjs");
        /** @placing */ function vec(x) { return { x }; }
        exports.grow = () => [limit, vec(++limit).x];`,
      "src/main.cts": `
        import { grow } from "./grow.cjs";
        import { bump, count } from "./lib.cjs";
        /** @placing */ function vec(x: number) { return { x }; }
        const counts = () => [count, vec(bump()).x];
        console.log(...counts(), ...grow());`,
    };
    expect(await printed(files, "main.cjs")).toBe("0 1 1 2\n");
  });

  test("state that changes is not read through a snapshot", async () => {
    const files = {
      "src/script.cjs": `
        let scale = 1;
        /** @placing */ function unit() { return { x: scale }; }
        function setScale(to) { scale = to; }
        module.exports = { scale, unit, setScale };`,
      "src/typed.cts": `
        export let step = 1;
        /** @placing */ export function stride() { return { x: step }; }
        export function setStep(to: number) { step = to; }`,
      "src/main.mts": `
        import { setScale, unit } from "./script.cjs";
        import { setStep, stride } from "./typed.cjs";
        const show = () => console.log(unit().x, stride().x);
        setScale(5); setStep(6); show();`,
    };
    expect(await printed(files, "main.mjs")).toBe("5 6\n");
  });

  test("an export or a required name that is assigned twice is looked up", async () => {
    const makers = `
      /** @placing */ function one() { return { n: 1 }; }
      /** @placing */ function two() { return { n: 2 }; }`;
    const files = {
      "src/named.cjs": `${makers} exports.one = one; exports.make = one; if (globalThis.debug) exports.make = two;`,
      "src/settings.cjs": "const LIMIT = 0; module.exports = { LIMIT };",
      "src/whole.cjs": `${makers} if (!globalThis.debug) module.exports = one; else module.exports = two;`,
      "src/main.cjs": `
        const { make } = require("./named.cjs");
        const whole = require("./whole.cjs");
        let { one } = require("./named.cjs");
        const settings = require("./settings.cjs");
        /** @placing */ function limited() { return { n: settings.LIMIT }; }
        const show = () => console.log(make().n, whole().n, one().n, limited().n);
        settings.LIMIT = 4;
        one = () => ({ n: 3 });
        show();`,
    };
    expect(await printed(files, "main.cjs")).toBe("1 1 3 4\n");
  });

  test("a constant that is assigned to before it is destructured has its new value", async () => {
    const files = {
      "src/settings.cjs": "const LIMIT = 0; module.exports = { LIMIT };",
      "src/lib.cjs": `
        const settings = require("./settings.cjs");
        settings.LIMIT = 4;
        const { LIMIT: limit } = require("./settings.cjs");
        settings.LIMIT = 5;
        /** @placing */ function limited() { return { n: limit }; }
        exports.limited = limited;
        exports.read = () => limited().n + limit;`,
      "src/main.cjs": `
        const { limited, read } = require("./lib.cjs");
        (() => console.log(limited().n, read()))();`,
    };
    expect(await printed(files, "main.cjs")).toBe("4 8\n");
  });

  test("what an object literal exports can be placed, extended and exported again", async () => {
    const files = {
      "src/lib.cjs": `
        /** @placing */ function pair(a) { return { a }; }
        /** @placing */ class Vec { constructor(x) { this.x = x; } }
        module.exports = { pair, Vec, VERSION: "1" };`,
      "src/user.cjs": `
        const { place, slot } = require("placing");
        const { pair, Vec } = require("./lib.cjs");
        /** @placing */ class Wide extends Vec { constructor() { super(3); this.y = 4; } }
        console.log(place(slot(pair), pair(1)).a, place(slot(Vec), new Vec(2)).x, place(slot(Wide), new Wide()).x);`,
      "src/index.mjs": 'export { pair } from "./lib.cjs";',
      "src/main.mjs": `
        import { place, slot } from "placing";
        import "./user.cjs";
        import { pair } from "./index.mjs";
        console.log(place(slot(pair), pair(5)).a);`,
    };
    expect(await printed(files, "main.mjs")).toBe("1 2 3\n5\n");
  });
});
