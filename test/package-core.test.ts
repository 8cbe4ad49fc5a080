import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { Project, ts } from "ts-morph";
import { expect, test } from "vitest";
import { expandProgram, expandSource } from "../hosts/core.js";
import { positionOf } from "./support/positions.js";

const vec = `/** @placing */
export function vec(x: number, y: number) {
  return { x: x * 7, y };
}
export const last = "last";
`;

test("unmarked code comes back byte for byte", () => {
  const code = "export  const a = 1 // one\r\n";
  expect(expandSource(code)).toMatchObject({ code, map: undefined, diagnostics: [] });
});

test("a string is expanded, with a map back to it", () => {
  const { code, map, diagnostics } = expandSource(vec, { fileName: "vec.ts" });
  expect(diagnostics).toEqual([]);
  expect(code).toContain("vecInit");
  expect(originalPositionFor(new TraceMap(map!), positionOf(code, '"last"'))).toMatchObject({
    source: "vec.ts",
    ...positionOf(vec, '"last"'),
  });
});

test("the argument of one of Svelte's runes stays inside it", () => {
  const derived = "$derived(vec(count * 2, 0).x)";
  const source = `import { place } from "placing";
${vec}declare const $derived: <T>(value: T) => T;
export function counter(target: { x: number; y: number }, count: number) {
  place(target, vec(count, 1));
  const twice = ${derived};
  return () => twice;
}`;
  expect(expandSource(source, { fileName: "counter.svelte.ts" }).code).toContain(derived);
  expect(expandSource(source, { fileName: "counter.ts" }).code).not.toContain(derived);
});

test("files import each other and placing, and keep the caller's names", () => {
  const { files, diagnostics } = expandSource({
    "main.ts": `import { place, slot } from "placing";
import { vec } from "./lib/vec.js";
export const v = place(slot(vec), vec(1, 2));`,
    "./lib/vec.ts": vec,
  });
  expect(diagnostics).toEqual([]);
  expect([...files.keys()].sort()).toEqual(["./lib/vec.ts", "main.ts"]);
  expect(files.get("main.ts")!.code).not.toContain("place(");
});

test("a diagnostic names the caller's file", () => {
  const { diagnostics } = expandSource("/** @placing */\nexport function one() { return 1; }", { fileName: "one.ts" });
  expect(diagnostics).toMatchObject([{ code: expect.stringMatching(/^placing\//), location: { fileName: "one.ts" } }]);
});

test("a name that is no source file's is refused", () => {
  expect(() => expandSource("a {}", { fileName: "style.css" })).toThrow('"style.css" is not the name of a');
});

test("a program is expanded without its host", () => {
  const project = new Project({ useInMemoryFileSystem: true, compilerOptions: { target: ts.ScriptTarget.ES2022 } });
  project.createSourceFile("/vec.ts", vec);
  project.createSourceFile("/plain.ts", "export {};");
  const { files, diagnostics } = expandProgram(project.getProgram().compilerObject);
  expect(diagnostics).toEqual([]);
  expect(files.get("/plain.ts")).toMatchObject({ code: "export {};", map: undefined });
  expect(files.get("/vec.ts")!.code).toContain("vecInit");
});
