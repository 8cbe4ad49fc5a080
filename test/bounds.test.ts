// Programs that would swamp an inliner without a budget. Each must run right, and its output must grow linearly.
import { describe, expect, test } from "vitest";
import { LIMITS } from "../transformer/model/limits.js";
import { compile, formatDiagnostic } from "./support/compile.js";
import { library } from "./support/fixtures.js";
import { createProject } from "./support/packed.js";
import { run } from "./support/run.js";

interface Family {
  /** The size of the largest program. */
  readonly size: number;
  /** The functions of a program of size `n`. The first to be called is `start`. */
  code(n: number): string;
  /** The `x` that `start` makes of a vector whose `x` is 1. */
  result(n: number): number;
}

const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

const marked = (name: string, body: string): string =>
  `/** @placing */\nfunction ${name}(v: Vec3, depth: number): Vec3 { ${body} }`;

const growing = (statements: string): string =>
  `/** @placing */\nfunction ramp(depth: number): number[] { const list: number[] = []; ${statements} return list; }
  ${marked("start", "return v.scale(ramp(depth).length);")}`;

const families: Record<string, Family> = {
  "a chain of method calls": {
    size: 1000,
    // TypeScript's own binder overflows the stack before a single expression has a thousand.
    code: (n) =>
      marked("start", `const half = v${".add(one)".repeat(n / 2)}; return half${".add(one)".repeat(n / 2)};`),
    result: (n) => n + 1,
  },
  "a run of locals": {
    size: 1000,
    code: (n) =>
      marked("start", `const v0 = v;\n${lines(n, (i) => `const v${i + 1} = v${i}.add(one);`)}\nreturn v${n};`),
    result: (n) => n + 1,
  },
  "a chain of functions": {
    size: 1000,
    code: (n) =>
      [
        marked("start", "return f0(v, depth);"),
        lines(n, (i) => marked(`f${i}`, `return f${i + 1}(v.add(one), depth);`)),
        marked(`f${n}`, "return v.scale(1);"),
      ].join("\n"),
    result: (n) => n + 1,
  },
  "levels that each call the one below twice": {
    size: 30,
    // Only the top ten levels make both calls, or the program would make a billion.
    code: (n) =>
      [
        marked("start", "return f0(v, 10);"),
        lines(n, (i) =>
          marked(`f${i}`, `const a = f${i + 1}(v, depth - 1); return depth > 0 ? a.add(f${i + 1}(v, depth - 1)) : a;`),
        ),
        marked(`f${n}`, "return v.scale(1);"),
      ].join("\n"),
    result: () => 2 ** 10,
  },
  "a ring of mutually recursive functions": {
    size: 60,
    code: (n) =>
      [
        marked("start", "return f0(v, 500);"),
        lines(n, (i) => marked(`f${i}`, `return depth === 0 ? v : f${(i + 1) % n}(v.add(one), depth - 1);`)),
      ].join("\n"),
    result: () => 501,
  },
  "a loop that grows a list and may stop": {
    size: 256,
    code: (n) => growing(`for (let i = 0; i < ${n}; i++) { if (i > depth + 2) break; list[i] = i; }`),
    result: () => 3,
  },
  "a loop that grows a list and may throw it": {
    size: 256,
    code: (n) => growing(`for (let i = 0; i < ${n}; i++) { if (depth > 0) throw list; list[i] = i; }`),
    result: (n) => n,
  },
  "loops that each call the one below": {
    size: 10,
    code: (n) =>
      [
        "/** @placing */ function ones(): [number, number, number, number] { return [1, 1, 1, 1]; }",
        `function f0(list: number[]): number { return list[0]${" * 1".repeat(60)}; }`,
        lines(
          n,
          (i) => `function f${i + 1}(list: number[]): number {
          let sum = 0;
          for (let i = 0; i < 4; i++) { if (i * list[i] > 1) continue; sum += f${i}(list); }
          return sum;
        }`,
        ),
        marked("start", `return v.scale(f${n}(ones()));`),
      ].join("\n"),
    result: (n) => 2 ** n,
  },
  "statements that grow a list and may stop": {
    size: 200,
    code: (n) => growing(`fill: { ${lines(n, (i) => `if (${i} > depth + 2) break fill; list[${i}] = ${i};`)} }`),
    result: () => 3,
  },
};

/** Checks what a program prints, and gives the length of its output. */
async function outputSize({ code, result }: Family, n: number): Promise<number> {
  const main = `import { place, slot } from "placing";
import { Vec3 } from "./lib/vec3.js";
const one = new Vec3(1, 1, 1);
${code(n)}
console.log(start(one, 0).x, place(slot(Vec3), start(one, 0)).x, one.x);`;
  const compilation = compile({ ...library, "main.ts": main });
  expect(compilation.diagnostics().map(formatDiagnostic)).toEqual([]);
  const emitted = compilation.emit();
  expect(await run(emitted)).toEqual({ output: [`${result(n)} ${result(n)} 1`] });
  return emitted["main.js"]!.length;
}

test("a union of many shapes doesn't stop another value from gaining a key in the frame", async () => {
  const compilation = compile({
    "main.ts": `/** @placing */
      function decode(kind: number) { ${lines(18, (i) => `if (kind === ${i}) return { kind, field${i}: 1 };`)} return { kind }; }
      /** @placing */
      function blank(): { size: number; extra?: number } { return { size: 1 }; }
      /** @noalloc */
      function both(kind: number) {
        const event = decode(kind);
        const value = blank();
        value.extra = 2;
        return event.kind + value.extra;
      }
      console.log(both(3));`,
  });
  expect(compilation.diagnostics().map(formatDiagnostic)).toEqual([]);
  expect(await run(compilation.emit())).toEqual({ output: ["5"] });
});

describe("output grows linearly", { timeout: 300_000 }, () => {
  for (const [name, family] of Object.entries(families)) {
    test(name, async () => {
      const half = await outputSize(family, family.size / 2);
      const whole = await outputSize(family, family.size);
      // Twice the source gives twice the output, and a little more for longer names. Quadratic growth would give four.
      expect(whole / half).toBeLessThan(2.5);
    });
  }
});

test("a stack trace through inlined code names the callee's file and line", { timeout: 300_000 }, async () => {
  const callee = `/** @placing */
export function root(x: number) {
  if (x < 0) throw new Error("negative");
  return { x: Math.sqrt(x) };
}`;
  const main = `import { root } from "./root.js";
const measure = (x: number) => root(x).x;
measure(-1);`;
  const files = { "src/root.ts": callee, "src/main.ts": main };
  const project = await createProject(files, { compilerOptions: { sourceMap: true } });
  expect(await project.tspc()).toEqual({ ok: true, output: "" });
  expect(project.read("out/main.js")).toContain("negative");
  const { output } = await project.node("--enable-source-maps", "out/main.js");
  expect(output).toMatch(/Error: negative\s+at .*root\.ts:3:\d+\)?\s+at .*main\.ts:3:/);
});

describe("limits", { timeout: 300_000 }, () => {
  const preamble = 'import { place, slot } from "placing";\nimport { Vec3 } from "./lib/vec3.js";\n';
  const compiled = (code: string) => compile({ ...library, "main.ts": preamble + code });
  const step = "v.add(v)";

  /** Function bodies that give a vector whose `x` is twice that of `v`. */
  const bodies: Record<string, (n: number) => string> = {
    parentheses: (n) => `return ${"(".repeat(n)}${step}${")".repeat(n)};`,
    sums: (n) => `return v.scale(${step}.x${" + 0".repeat(n)});`,
    conditionals: (n) => `return ${"Math.random() > 1 ? v : ".repeat(n)}${step};`,
    blocks: (n) => `${"{".repeat(n)} return ${step}; ${"}".repeat(n)}`,
    "else if": (n) => `${"if (Math.random() > 1) return v; else ".repeat(n)} return ${step};`,
    literals: (n) => `const all: unknown = ${"[".repeat(n)}1${"]".repeat(n)}; return all ? ${step} : v;`,
    statements: (n) => `${"depth += Math.abs(v.x + v.y + v.z);\n".repeat(n * 5)} return ${step};`,
  };
  const calling = "\nconst one = new Vec3(1, 1, 1);\nconsole.log(start(one, 0).x);";

  async function expectToRun(code: string): Promise<void> {
    const compilation = compiled(code + calling);
    expect(compilation.diagnostics().map(formatDiagnostic)).toEqual([]);
    expect(await run(compilation.emit())).toEqual({ output: ["2"] });
  }

  function expectTooLarge(code: string): void {
    const reported = compiled(code).diagnostics();
    expect(reported.map((each) => each.code)).toEqual(["placing/too-large"]);
    expect(reported[0]?.at?.line).toBeGreaterThan(2);
  }

  test("an Object.assign to an embedded field doesn't put unmarked code under them", () =>
    expectToRun(`class Body { /** @placing */ readonly pos = new Vec3(0, 0, 0); }
      function start(v: Vec3, depth: number): Vec3 {
        v = Object.assign(new Body(), { pos: v }).pos;
        ${bodies["else if"]?.(LIMITS.depth * 2)}
      }`));

  describe.each(Object.entries(bodies))("%s", (_, body) => {
    const unmarked = (n: number): string => `function start(v: Vec3, depth: number): Vec3 { ${body(n)} }`;
    test("within them are compiled", () => expectToRun(marked("start", body(LIMITS.depth - 15))));
    test("past them are reported in marked code", () => expectTooLarge(marked("start", body(LIMITS.depth * 2))));
    test("past them are left alone in unmarked code", () => expectToRun(unmarked(LIMITS.depth * 2)));
  });

  test("a sum of thousands of terms is left alone, or reported beside a place", async () => {
    const sum = `depth${" + 1".repeat(5000)}`;
    await expectToRun(`const big = (depth: number) => ${sum};\n${marked("start", `big(depth); return ${step};`)}`);
    expectTooLarge(`export const fill = (v: Vec3, depth: number) => place(v, v.scale(${sum}));`);
  });

  const embedding = (levels: number, keys: string[]): string =>
    [
      "interface T0 { x: number }",
      lines(levels, (i) => `interface T${i + 1} {${keys.map((key) => `\n/** @placing */ ${key}: T${i};`).join("")} }`),
      `/** @placing */\nfunction make(a: T${levels - 1}): T${levels} { return { ${keys.map((key) => `${key}: a`)} }; }`,
      "slot(make);",
    ].join("\n");

  test("a deeply embedded type is reported", () => expectTooLarge(embedding(100, ["a"])));
  test("a type that doubles at each level is reported", () => expectTooLarge(embedding(30, ["a", "b"])));
  test("a class with thousands of fields is reported", () =>
    expectTooLarge(`/** @placing */\nexport class Wide {\n${lines(3000, (i) => `f${i} = ${i};`)}\n}`));

  test("what overflows TypeScript itself gives one line with its place", () => {
    const code = marked("start", `return v${".add(v)".repeat(20_000)};`);
    expect(() => compiled(code)).toThrow(/^\S*main\.ts:4: \[placing\/too-large\] .*$/);
  });
});
