// A library is built with the plugin, installed as a package, and used by other projects.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { createProject } from "./support/packed.js";

/** Each library has its source, and the output of the release that brought in each format. Those are never rebuilt. */
const stored = path.join(import.meta.dirname, "stored");
const formats = [1, 2];
const published = (name: string, format: number) =>
  filesIn(path.join(stored, name, `v${format}`), "node_modules/geometry");

function filesIn(folder: string, prefix: string) {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => /\.[jt]s$/.test(name));
  return Object.fromEntries(
    names.map((name) => [`${prefix}/${name}`, fs.readFileSync(path.join(folder, name), "utf8")]),
  );
}

const manifest = {
  "node_modules/geometry/package.json": JSON.stringify({ name: "geometry", type: "module", exports: "./index.js" }),
};

let built: Promise<Record<string, string>> | undefined;
function library() {
  return (built ??= (async () => {
    const project = await createProject(filesIn(path.join(stored, "geometry/src"), "src"), {
      compilerOptions: { declaration: true, declarationMap: true },
    });
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    return filesIn(path.join(project.folder, "out"), "node_modules/geometry");
  })());
}

const program = (promise: string) => `
import { place, slot } from "placing";
import { bounds, halved, Ray, Vec2 } from "geometry";

${promise}
export function step(ray: Ray, by: number): number {
  const push = ray.direction.scale(by).unit();
  place(ray, Ray.new(ray.origin.add(halved(push, 1)), push));
  return bounds(push).high;
}

const ray = place(slot(Ray.new), Ray.new(new Vec2(1, 1), new Vec2(3, 4)));
const { origin } = ray;
console.log(step(ray, 5), origin === ray.origin, origin.x, origin.y, origin instanceof Vec2);
console.log(place(origin, origin.turn()).x, place(slot(Vec2), new Vec2(7, 8)).y, place(slot(bounds), bounds(origin)).low);
`;
const printed = "0.8 true 1.3 1.4 true\n-1.4 8 -1.4\n";

async function use(files: Record<string, string>, source: string, compilerOptions = {}) {
  const project = await createProject({ ...manifest, ...files, "src/main.ts": source }, { compilerOptions });
  expect(await project.tspc()).toEqual({ ok: true, output: "" });
  return { ...(await project.node("out/main.js")), code: project.read("out/main.js") };
}

const edited = (files: Record<string, string>, edit: (text: string) => string) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, name.endsWith(".d.ts") ? edit(text) : text]));

describe.concurrent("a library", { timeout: 120_000 }, () => {
  test("is inlined in its users' code, which can promise not to allocate", async () => {
    const { output, code } = await use(await library(), program("/** @noalloc */"), { sourceMap: true });
    expect(output).toBe(printed);
    expect(code).not.toMatch(/\.(scale|unit|add)(Init)?\(/);
  });

  test.each(formats)("that was published with format %i still is", async (format) => {
    const { output, code } = await use(published("geometry", format), program("/** @noalloc */"));
    expect(output).toBe(printed);
    expect(code).not.toMatch(/\.(scale|unit|add)(Init)?\(/);
  });

  test.each(formats)("with owners that was published with format %i works with today's runtime", async (format) => {
    const source = `
      import { place, Pool, slot } from "placing";
      import { Hub, Port } from "geometry";
      const events: string[] = [];
      function open(name: string): Disposable {
        if (name === "bad") throw new Error(name);
        events.push("+" + name);
        return { [Symbol.dispose]: () => void events.push("-" + name) };
      }
      const empty = slot(Hub.start);
      await place(empty, Hub.start(open, ["a", "bad"])).catch(() => events.push("threw"));
      const hub = await place(empty, Hub.start(open, ["b"]));
      await hub[Symbol.asyncDispose]();
      const pool = new Pool(() => slot(Port));
      const port = place(pool, new Port(open, "c"));
      events.push(String(port.self === port));
      pool.release(port);
      console.log(events.join(" "), port.isOpen);`;
    const files = published("owners", format);
    expect((await use(files, source)).output).toBe("+power +a -a -power threw +power +b -b -power +c true -c false\n");
  });

  test.each(formats)("that was published with format %i is used with its own layouts and halves", async (format) => {
    const source = `
      import { place } from "placing";
      import { Matrix, Point } from "geometry";
      function use(): Point {
        const point = Point.at(3, 4);
        const matrix = Matrix.filled(2).orDefault(3);
        console.log(point.x, point.y, matrix.cells.join(), place(Matrix.filled(1), matrix).cells.join());
        return point;
      }
      console.log(use().y);`;
    const files = published("layouts", format);
    expect((await use(files, source)).output).toBe("3 4 2,2 2,2\n4\n");
  });

  test.each([
    ["of an unknown version", (text: string) => text.replace(/\/\/# placing=\d+ /, "//# placing=999 ")],
    ["that is cut short", (text: string) => text.replace(/(\/\/# placing=.{60}).*/, "$1")],
    [
      "whose declarations were edited",
      (text: string) => `export declare const added: 1;\n${text}`.replace(/^.*\n(?=[^]*export \* )/, ""),
    ],
  ])("with a payload %s gets plain calls", async (_, edit) => {
    const { output, code } = await use(edited(await library(), edit), program(""));
    expect(output).toBe(printed);
    expect(code).toMatch(/\.scale\(by\)\.unit\(\)/);
    expect(code).toMatch(/Ray\.newInit\(/);
  });

  test("and its pairs are ordinary code to a user without the plugin", async () => {
    const source = `
      import { boundsInit, boundsUninit, Vec2 } from "geometry";
      const v = Vec2.newInit(Vec2.newUninit(), 3, 4);
      console.log(v.unitInit(v).x, v.add(v).y, boundsInit(boundsUninit(), v).high);`;
    const files = await library();
    expect(Object.values(edited(files, (text) => text.replace(/\/\/# placing=.*/, ""))).join()).not.toContain(
      '"placing"',
    );
    expect((await use(files, source, { plugins: [], skipLibCheck: false })).output).toBe("0.6 1.6 0.8\n");
  });

  test("keeps the source map's line last in its declarations", async () => {
    const lines = (await library())["node_modules/geometry/vec2.d.ts"]!.trimEnd().split("\n");
    expect(lines.slice(-2).map((line) => line.split("=")[0])).toEqual(["//# placing", "//# sourceMappingURL"]);
  });
});

describe.concurrent("other kinds of library", { timeout: 120_000 }, () => {
  test("one with no payload is placed and boxed as one with a payload is", async () => {
    const source = `
      export interface Shape { area(): number }
      /** @placing */
      export class Circle {
        constructor(public r: number) { if (r < 0) throw new RangeError("negative"); }
        area() { return 3 * this.r; }
      }
      /** @placing */
      export class Square {
        constructor(public side: number) {}
        area() { return this.side ** 2; }
        /** @placing */
        rounded(): Circle { return new Circle(this.side); }
      }
      /** @placing */
      export function around(shape: Shape): Circle { return new Circle(shape.area()); }
      /** @placing */
      export function line(length: number) { return { length, area: Math.random }; }
      /** @placing */
      export function ok(code: number) { return { code }; }
      /** @placing */
      export function atLeast(circle: Circle, r: number): Circle { return circle.r < r ? new Circle(r) : circle; }
      export interface Ray { /** @placing */ readonly origin: { x: number } }
      /** @placing */
      export function ray(x: number): Ray { return { origin: { x } }; }`;
    const project = await createProject({ "src/index.ts": source }, { compilerOptions: { declaration: true } });
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    const files = filesIn(path.join(project.folder, "out"), "node_modules/geometry");
    const main = `
      import { Box, place } from "placing";
      import { around, atLeast, Circle, line, ok, ray, type Shape, Square } from "geometry";
      function show(change: (shape: Shape, square: Square) => void) {
        const square = new Square(2);
        try { change(square, square); } catch { console.log("threw"); }
        console.log(square.constructor.name, JSON.stringify(square));
      }
      show((shape) => place<Shape>(shape, around(shape)));
      show((shape, square) => place<Shape>(shape, square.rounded()));
      show((shape) => place<Shape>(shape, line(5)));
      show((shape) => place<Shape>(shape, new Circle(-1)));
      const reply: { code: number; error?: string } = { code: 500, error: "old" };
      const [a, b] = [ray(1), ray(2)];
      console.log(place<typeof reply>(reply, ok(200)).error, place(a, b).origin.x, a.origin === b.origin);
      const circle = new Circle(2);
      console.log(Box.new(atLeast(circle, 1)).value.r++, circle.r, Box.new(new Square(3).rounded()).value.area());`;
    const { output } = await use(
      edited(files, (text) => text.replace(/\/\/# placing=.*/, "")),
      main,
    );
    expect(output.trimEnd().split("\n")).toEqual([
      'Circle {"r":4}',
      'Circle {"r":2}',
      'Object {"length":5}',
      "threw",
      'Square {"side":2}',
      "undefined 2 false",
      "2 2 9",
    ]);
  });

  test("one in JavaScript, with a recursive function that may return an old object", async () => {
    const source = `
      const ORIGIN = { x: 0 };
      /** @typedef {{ x: number }} Point */
      /** @placing @param {number} n @returns {Point} */
      export function steps(n) { return n === 0 ? ORIGIN : { x: steps(n - 1).x + 0.5 }; }
      /** @placing @param {number} x @returns {Point} */
      export const at = (x) => ({ x });`;
    const project = await createProject(
      { "src/points.js": source, "src/index.js": 'export * from "./points.js";' },
      { compilerOptions: { allowJs: true, declaration: true } },
    );
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    const main = `
      import { at, steps } from "geometry";
      /** @noalloc */
      function total(n: number): number { return steps(n).x + at(n).x; }
      console.log(total(4), total(0), steps(0) === steps(0));`;
    expect((await use(filesIn(path.join(project.folder, "out"), "node_modules/geometry"), main)).output).toBe(
      "6 0 true\n",
    );
  });

  test.for([
    {
      name: "one that is stricter than its user leaves a field undefined",
      sources: {
        "src/index.ts": `
          /** @placing */
          export class Hit { distance: number | undefined; constructor(d: number) { if (d > 0) this.distance = d; } }`,
      },
      main: 'import { Hit } from "geometry"; (() => console.log(new Hit(0).distance ?? "miss"))();',
      ofUser: { strict: false },
      output: "miss\n",
    },
    {
      name: "one whose declarations lose a field to stripInternal has it placed",
      sources: {
        "src/types.ts": "export interface Point { x: number;\n/** @internal */\nweight: number }",
        "src/index.ts": `
          import type { Point } from "./types.js";
          /** @placing */
          export function point(x: number): Point { return { x, weight: x * 2 }; }
          export const weigh = (p: Point) => p.weight;`,
      },
      main: `
        import { place } from "placing";
        import { point, weigh } from "geometry";
        (() => console.log(weigh(place(point(1), point(2))), weigh(point(3))))();`,
      ofLibrary: { stripInternal: true },
      output: "4 6\n",
    },
    {
      name: "one that uses a const enum which it doesn't publish is called",
      sources: {
        "src/units.d.ts": "declare const enum Unit { Pixel = 4 }",
        "src/index.ts": "/** @placing */\nexport function pixels(n: number) { return { size: n * Unit.Pixel }; }",
      },
      main: 'import { pixels } from "geometry"; (() => console.log(pixels(2).size))();',
      output: "8\n",
    },
  ])("$name", async ({ sources, main, ofLibrary, ofUser, output }) => {
    const project = await createProject(sources, { compilerOptions: { declaration: true, ...ofLibrary } });
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    const files = filesIn(path.join(project.folder, "out"), "node_modules/geometry");
    expect((await use(files, main, ofUser)).output).toBe(output);
  });

  test("one whose methods infer their results has declarations that a strict compiler accepts", async () => {
    const source = `
      /** @placing */
      export class Cell {
        constructor(readonly size: number) {}
        /** @placing */ grown(by: number) { return new Cell(this.size + by); }
        /** @placing */ tagged<Tag>(tag: Tag) { return { tag, size: this.size }; }
      }`;
    const project = await createProject({ "src/index.ts": source }, { compilerOptions: { declaration: true } });
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    const main = `
      import { slot } from "placing";
      import { Cell } from "geometry";
      const cell = new Cell(1);
      const tag: string = cell.taggedInit(cell.taggedUninit<string>(), "a").tag;
      console.log(cell.grownInit(slot(Cell), 2).size, tag);`;
    const files = filesIn(path.join(project.folder, "out"), "node_modules/geometry");
    expect((await use(files, main, { skipLibCheck: false })).output).toBe("3 a\n");
  });

  test("one with unusual signatures has declarations that hold no path, and that a strict compiler accepts", async () => {
    const maker = (key: string) =>
      `/** @placing */ export default function create(${key}: number) { return { ${key} }; }`;
    const sources = {
      "src/options.ts": "export interface Options { k: number }\nexport const DEFAULTS: Options = { k: 2 };",
      "src/a.ts": maker("a"),
      "src/b.ts": maker("b"),
      "src/index.ts": `
        import { DEFAULTS } from "./options.js";
        export * from "./a.js";
        export * from "./b.js";
        /** @placing */ export function scaled(x: number, options = DEFAULTS) { return { x: x * options.k }; }
        /** @placing */ export function same(v: { x: number }): typeof v { return { x: v.x }; }
        /** @placing */ export abstract class Shape { protected constructor(public x: number) {} }
        /** @placing */ export abstract class Round extends Shape { r = 1; }
        export class Holder { /** @owned */ held: Disposable | null = null; }
        export class Noisy extends Holder { [Symbol.dispose](): void {} }
        // @internal
        /** @placing */
        export function hidden(x: number) { return { x }; }`,
    };
    const lib = ["esnext"];
    const compilerOptions = { declaration: true, stripInternal: true, noImplicitOverride: true, lib };
    const project = await createProject(sources, { compilerOptions });
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    const declarations = project.read("out/index.d.ts");
    expect(declarations).not.toContain(path.basename(project.folder));
    expect(declarations).not.toContain("declare function hiddenInit");
    const main = `
      import { same, sameUninit, scaledInit } from "geometry";
      console.log(same(scaledInit(sameUninit(), 2, { k: 3 })).x);`;
    const files = filesIn(path.join(project.folder, "out"), "node_modules/geometry");
    expect((await use(files, main, { skipLibCheck: false, lib })).output).toBe("6\n");
  });

  async function builtFrom(files: Record<string, string>, type: "module" | "commonjs" = "module") {
    const project = await createProject(files, { type, compilerOptions: { declaration: true } });
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    return {
      ...filesIn(path.join(project.folder, "out"), "node_modules/geometry"),
      "node_modules/geometry/package.json": JSON.stringify({ name: "geometry", type, exports: "./index.js" }),
    };
  }

  test("one in CommonJS, whose class is its default export, is inlined in an ES module", async () => {
    const index = `/** @placing */ export default class Vec { constructor(public x: number) {}
      /** @placing */ add(o: Vec) { return new Vec(this.x + o.x); } }
      /** @placing */ export function vec(x: number) { return new Vec(x); }`;
    const main = `import { vec } from "geometry"; const sum = () => vec(1).add(vec(2)); console.log(sum());`;
    expect((await use(await builtFrom({ "src/index.ts": index }, "commonjs"), main)).output).toBe("Vec { x: 3 }\n");
  });

  test("one whose type a user adds a field to has that field cleared", async () => {
    const index = `export interface Meta { id: number }
      /** @placing */ export function meta(id: number): Meta { return { id: [id].map((each) => each + 1)[0]! }; }`;
    const main = `import { place } from "placing"; import { meta } from "geometry";
      declare module "geometry" { interface Meta { note?: string } }
      const target = meta(1); target.note = "old"; place(target, meta(2)); console.log(target.id, target.note);`;
    expect((await use(await builtFrom({ "src/index.ts": index }), main)).output).toBe("3 undefined\n");
  });

  test("one whose types reach a user's declarations is named there by its package", async () => {
    const files = await builtFrom({
      "src/types.ts": "export interface Options { gain: number }",
      "src/index.ts": `import type { Options } from "./types.js"; export type { Options };
        export const DEFAULTS: Options = { gain: 1 };`,
    });
    const main = `import { DEFAULTS } from "geometry";
      /** @placing */ export function level(x: number, options = DEFAULTS) { return { x: x * options.gain }; }`;
    const project = await createProject({ ...files, "src/main.ts": main }, { compilerOptions: { declaration: true } });
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    expect(project.read("out/main.d.ts")).not.toContain("node_modules");
  });

  test("one that keeps an embedded class to itself is named where a subclass needs it", async () => {
    const project = await createProject(
      {
        "src/body.ts": `/** @placing */ export class Part { x = 0; }
          /** @placing */ export class Body { /** @placing */ readonly part = new Part(); }`,
        "src/index.ts": 'export { Body } from "./body.js";',
      },
      { compilerOptions: { declaration: true } },
    );
    expect(await project.tspc()).toEqual({ ok: true, output: "" });
    const user = await createProject({
      ...manifest,
      ...filesIn(path.join(project.folder, "out"), "node_modules/geometry"),
      "src/main.ts": 'import { Body } from "geometry";\n/** @placing */\nexport class Player extends Body {}\n',
    });
    expect((await user.tspc()).output).toMatch(/main\.ts\(3,14\).*\[placing\/unmarked-class\] Part can't be built/);
  });

  test("a referenced project, whose edited body reaches its dependant", async () => {
    const plugins = [{ transform: "placing/transformer", transformProgram: true }];
    const config = (references: object[]) =>
      JSON.stringify({
        compilerOptions: {
          composite: true,
          strict: true,
          module: "nodenext",
          lib: ["es2022"],
          types: [],
          outDir: "out",
          declarationMap: true,
          plugins,
        },
        references,
      });
    const point = (factor: number) =>
      `/** @placing */\nexport function point(x: number) {\n  return { x: x * ${factor} };\n}\n`;
    const project = await createProject({
      "lib/tsconfig.json": config([]),
      "lib/point.ts": point(2),
      "app/tsconfig.json": config([{ path: "../lib" }]),
      "app/main.ts": `import { point } from "../lib/point.js";\n/** @noalloc */\nexport const x = (n: number) => point(n).x;\n`,
    });
    for (const factor of [2, 3]) {
      project.write({ "lib/point.ts": point(factor) });
      expect(await project.tspc("-b", "app")).toEqual({ ok: true, output: "" });
      expect(project.read("app/out/main.js")).toContain(`n * ${factor}`);
    }
  });
});
