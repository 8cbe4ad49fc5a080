// Keeps the docs true. `npx vitest run test/docs.test.ts -u` rewrites docs/diagnostics.md from the catalogue.
import fs from "node:fs";
import { expect, test } from "vitest";
import { catalogue, FIRST_NUMBER } from "../transformer/diagnostics.js";
import { compile, formatDiagnostic } from "./support/compile.js";
import { expectedDiagnostics, expectedOutput, readFixtures } from "./support/fixtures.js";
import { run } from "./support/run.js";

const introduction = `<!-- Generated from transformer/diagnostics.ts by \`npx vitest run test/docs.test.ts -u\`. -->

# Diagnostics

Each of these fails the build. A message starts with its code, such as \`[placing/override]\`, and \`tspc\` prints the
number before it. Words in braces stand for names from your program.
`;

test("docs/diagnostics.md is the catalogue", async () => {
  const sections = Object.entries(catalogue).map(([code, { number, message, why }]) => {
    const example = code === "internal" ? "" : ` [Example](../fixtures/diagnostics/${code}/main.ts)`;
    return `## \`placing/${code}\` (TS${FIRST_NUMBER + number})\n\n> ${message}\n\n${why}${example}\n`;
  });
  await expect([introduction, ...sections].join("\n")).toMatchFileSnapshot("../docs/diagnostics.md");
});

// fixtures.test.ts checks that each fixture reports exactly what it expects.
test("every diagnostic but `internal` has a fixture of its name that reports it", () => {
  const expected = new Map(readFixtures().map((fixture) => [fixture.name, expectedDiagnostics(fixture)]));
  const hasFixture = (code: string) =>
    expected.get(`diagnostics/${code}`)?.some((entry) => entry.endsWith(`placing/${code}`));
  expect(Object.keys(catalogue).filter((code) => !hasFixture(code))).toEqual(["internal"]);
});

test("the README's Cat example prints what it says", { timeout: 60_000 }, async () => {
  const readme = fs.readFileSync(new URL("../README.md", import.meta.url), "utf8");
  const source = /^```ts\r?\n(.*?)^```/ms.exec(readme)?.[1] ?? "";
  expect(source).toContain("class Cat");
  const output = expectedOutput({ name: "readme", files: { "readme/main.ts": source }, snapshotFolder: "" });
  expect(output).not.toEqual([]);

  const compilation = compile({ "main.ts": source });
  expect(compilation.diagnostics().map(formatDiagnostic)).toEqual([]);
  expect(await run(compilation.emit())).toEqual({ output });
});
