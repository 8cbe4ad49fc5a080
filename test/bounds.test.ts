// Programs that would swamp an inliner without a budget. Each must run right, and its output must grow linearly.
import { describe, expect, test } from "vitest";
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
