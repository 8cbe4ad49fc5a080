import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual, inspect } from "node:util";
import { Project, SyntaxKind } from "ts-morph";
import { beforeAll, describe, expect, test } from "vitest";
import { published, seededColours, type Colour } from "./culori/colours.js";
import { conversions, markedSources } from "./culori/sources.js";
import { createProject } from "./support/packed.js";

const COLOURS_PER_SPACE = 3000;

const spaces = [...new Set(conversions.map(({ from }) => from))];
const colours = Object.fromEntries(spaces.map((space) => [space, seededColours(space, COLOURS_PER_SPACE)]));

let outDir: string;
let calls: Record<string, (...args: Colour[]) => Colour>;
let marked: typeof published;

beforeAll(async () => {
  const project = await createProject(markedSources(), { compilerOptions: { allowJs: true } });
  expect(await project.tspc()).toEqual({ ok: true, output: "" });
  outDir = join(project.folder, "out");
  calls = await import(pathToFileURL(join(outDir, "calls.js")).href);
  marked = await import(pathToFileURL(join(outDir, "culori/index.js")).href);
});

/** Bit for bit. Plain `expect` would take most of the run's time, so it only words a failure. */
function expectSame(actual: unknown, expected: unknown, input: Colour) {
  if (!isDeepStrictEqual(actual, expected)) expect(actual, `converting ${inspect(input)}`).toStrictEqual(expected);
}

/** A target may keep the key of a field that its new value lacks. */
function definedFields(colour: Colour) {
  return Object.fromEntries(Object.entries(colour).filter(([, value]) => value !== undefined));
}

test("every conversion that culori publishes is marked", () => {
  const names = Object.keys(published).filter((name) => /^convert\w+To/.test(name));
  expect(names.length).toBeGreaterThan(50);
  expect(conversions.map(({ name }) => name).toSorted()).toEqual(names.toSorted());
});

describe.each(conversions)("$name", ({ name, from }) => {
  const inputs = colours[from]!;
  const call = (way: string, ...args: Colour[]) => calls[`${name}_${way}`]!(...args);

  function expectPlaced(target: Colour, result: Colour, input: Colour) {
    expectSame(result === target, true, input);
    expectSame(definedFields(target), definedFields(published[name](input)), input);
  }

  test("an ordinary call gives the published result, with its keys in order", () => {
    for (const input of inputs) {
      expectSame(Object.entries(call("ordinary", Object.freeze(input))), Object.entries(published[name](input)), input);
    }
  });

  test("placing fills a new slot", () => {
    for (const input of inputs) {
      const target = call("slot");
      expectPlaced(target, call("placed", target, Object.freeze(input)), input);
    }
  });

  test("placing again leaves nothing of the last colour", () => {
    const target = call("slot");
    for (const input of inputs) expectPlaced(target, call("placed", target, Object.freeze(input)), input);
  });

  test("placing a colour over itself reads it first, and leaves none of its old channels", () => {
    for (const input of inputs) {
      const target = { ...input };
      expectPlaced(target, call("aliased", target), input);
    }
  });
});

test.each(spaces)("culori's own converter takes %s to every other space", (from) => {
  for (const to of spaces) {
    for (const input of colours[from]!.slice(0, 100)) {
      expectSame(marked.converter(to)(input), published.converter(to)(input), input);
    }
  }
});

describe.each(["convertRgbToYiq", "convertYiqToRgb", "convertLrgbToOklab"])("the tuned path of %s", (name) => {
  /** Whatever in an emitted function would build a colour for its fields to be copied from. */
  function constructions(path: string, functionName: string) {
    const file = new Project().addSourceFileAtPath(join(outDir, path));
    const declaration = file.getFunction(functionName) ?? file.getVariableDeclarationOrThrow(functionName);
    return [
      ...declaration.getDescendantsOfKind(SyntaxKind.ObjectLiteralExpression),
      ...declaration.getDescendantsOfKind(SyntaxKind.ArrayLiteralExpression),
      ...declaration.getDescendantsOfKind(SyntaxKind.NewExpression),
      ...declaration
        .getDescendantsOfKind(SyntaxKind.CallExpression)
        .filter((call) => /convert\w+(?<!Init)$|^Object\.(keys|entries|assign)$/.test(call.getExpression().getText())),
    ].map((node) => node.getText());
  }
  const path = join("culori", conversions.find((conversion) => conversion.name === name)!.path);

  test("the ordinary function builds a colour, and its init half does not", () => {
    expect(constructions(path, name)).not.toEqual([]);
    expect(constructions(path, `${name}Init`)).toEqual([]);
  });

  test("a placed call builds none", () => {
    expect(constructions("calls.js", `${name}_placed`)).toEqual([]);
    expect(constructions("calls.js", `${name}_aliased`)).toEqual([]);
  });
});
