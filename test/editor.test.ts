import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { compile, formatDiagnostic } from "./support/compile.js";
import { checkout, createProject, installed, plugin, type Toolchain, toolchains } from "./support/packed.js";
import { positionOf } from "./support/positions.js";
import { startServer } from "./support/tsserver.js";

const cat = `import { placing } from "placing";
export class Cat {
  age: number;
  /** Makes a cat. */
  @placing static new(age: number): Cat {
    return { age };
  }
  purr(): void {}
}
`;

describe.each(Object.keys(toolchains) as Toolchain[])("tsserver %s", (toolchain) => {
  let server: ReturnType<typeof startServer>;
  let folder: string;

  beforeAll(async () => {
    const compilerOptions = { plugins: [plugin, { name: "placing/editor" }] };
    ({ folder } = await createProject({ "src/cat.ts": cat, "src/main.ts": "" }, { toolchain, compilerOptions }));
    server = startServer(await installed(toolchain));
  });
  afterAll(() => server.stop());

  /** Gives a file unsaved text. */
  function edit(name: string, text: string) {
    const file = path.join(folder, "src", name);
    server.send("open", { file, fileContent: text });
    const at = (word: string, shift = 0) => {
      const { line, column } = positionOf(text, word);
      return { file, line, offset: column + 1 + shift };
    };
    const errors = async () => {
      const found = await server.request<{ start: { line: number; offset: number }; text: string }[]>(
        "semanticDiagnosticsSync",
        { file },
      );
      return found.map(({ start, text: message }) => `${start.line}:${start.offset} ${message}`);
    };
    return { at, errors };
  }
  const usingCat = (text: string) => edit("main.ts", `import { Cat } from "./cat.js";\n${text}`);

  test("accepts what only the plugin allows", async () => {
    expect(await edit("cat.ts", cat).errors()).toEqual([]);
    expect(await usingCat("Cat.newUninit().newInit(3).purr();").errors()).toEqual([]);
  });

  test("shows both kinds of error at the user's lines, and follows edits to another file", async () => {
    const broken = edit("cat.ts", `${cat.replace("{ age }", "{}")}export const n: number = Cat.newUninit();`);
    expect(await broken.errors()).toEqual([
      "10:14 Type 'Cat' is not assignable to type 'number'.",
      expect.stringMatching(/^6:12 \[placing\/missing-field\]/),
    ]);
    edit("cat.ts", cat.replace("@placing ", ""));
    const main = usingCat("Cat.newUninit();");
    expect(await main.errors()).toEqual([expect.stringContaining("'newUninit' does not exist")]);
    edit("cat.ts", cat);
    expect(await main.errors()).toEqual([]);
  });

  test("completes the generated names, also in a file that doesn't parse yet", async () => {
    const names = async (where: object) =>
      (await server.request<{ entries: { name: string }[] }>("completionInfo", where)).entries.map(({ name }) => name);
    expect(await names(edit("cat.ts", `${cat}Cat.;`).at("Cat.;", 4))).toEqual(
      expect.arrayContaining(["new", "newUninit", "newInit"]),
    );
    edit("cat.ts", cat);
    expect(await names(usingCat("Cat.newUninit().;").at(".;", 1))).toEqual(
      expect.arrayContaining(["age", "newInit", "purr"]),
    );
  });

  test("renames and finds a field that is reached through a half", async () => {
    const { at } = edit("cat.ts", cat);
    const main = usingCat("const tom = Cat.newUninit();\nconsole.log(tom.age);");
    const { locs } = await server.request<{ locs: { file: string; locs: { start: { line: number } }[] }[] }>(
      "rename",
      at("age: number;"),
    );
    const lines = locs.flatMap((each) => each.locs.map(({ start }) => `${path.basename(each.file)}:${start.line}`));
    expect(lines.sort()).toEqual(["cat.ts:3", "cat.ts:6", "main.ts:3"]);
    expect(await server.request("references", at("age: number;"))).toMatchObject({
      refs: expect.arrayContaining([expect.objectContaining({ lineText: "console.log(tom.age);" })]),
    });
    expect(await server.request("typeDefinition", main.at("tom"))).toMatchObject([{ start: { line: 2, offset: 14 } }]);
  });

  test("gives them types, docs, signatures and a definition", async () => {
    const { at } = edit("cat.ts", `${cat}const tom = Cat.newUninit();\ntom.newInit(1);`);
    expect(await server.request("quickinfo", at("tom"))).toMatchObject({
      displayString: "const tom: Cat",
      start: { line: 10, offset: 7 },
    });
    expect(await server.request("quickinfo", at("newInit"))).toMatchObject({ documentation: "Makes a cat." });
    expect(await server.request("signatureHelp", at("1);"))).toMatchObject({
      items: [{ parameters: [{ name: "age" }] }],
    });
    expect(await server.request("definitionAndBoundSpan", at("newUninit"))).toMatchObject({
      definitions: [{ start: { line: 5, offset: 19 }, end: { line: 5, offset: 22 } }],
    });
  });

  test("leads from a key of a class's literal to its field", async () => {
    const { at } = edit(
      "cat.ts",
      `${cat}export class Dog {
  legs!: number;
  @placing static new(): Dog { return { legs: 4 }; }
}`,
    );
    const { line, offset } = at("legs!");
    expect(await server.request("definition", at("legs: 4"))).toMatchObject([{ start: { line, offset } }]);
  });

  test("leads from a half in another file to the name of its original", async () => {
    const { at } = edit(
      "cat.ts",
      `${cat}@placing export class Vec {
  constructor(readonly x: number) {}
  @placing add(other: Vec): Vec { return new Vec(this.x + other.x); }
}
@placing export class Wide extends Vec {}
/** @placing */
export function point(x: number) { return { x }; }
/** @placing */
export const pair = (x: number) => ({ x })
export { point as dot };`,
    );
    const main = edit(
      "main.ts",
      `import { Cat, dotInit, pairUninit, pointUninit, Vec, Wide } from "./cat.js";
Cat.newUninit().newInit(1).purr();
const v = Vec.newUninit();
v.addInit(v, Wide.newInit(Wide.newUninit(), 1));
dotInit(pointUninit(), pairUninit().x);`,
    );
    const uses = [
      ["newUninit().new", "new", "new(age"],
      ["newInit(1)", "new", "new(age"],
      ["purr", "purr", "purr"],
      ["newUninit();", "Vec", "Vec {"],
      ["addInit", "add", "add("],
      ["newInit(Wide", "Wide", "Wide"],
      ["dotInit(", "point", "point("],
      ["pointUninit,", "point", "point("],
      ["pointUninit(", "point", "point("],
      ["pairUninit(", "pair", "pair ="],
    ] as const;
    for (const [use, name, declaration] of uses) {
      const { file, line, offset } = at(declaration);
      const definitions = [{ file, start: { line, offset }, end: { line, offset: offset + name.length } }];
      expect(await server.request("definition", main.at(use)), use).toMatchObject(definitions);
      expect(await server.request("definitionAndBoundSpan", main.at(use)), use).toMatchObject({ definitions });
    }
  });
});

test("the documented `declare` lines type-check without the plugin, and build with it", { timeout: 60_000 }, () => {
  const page = fs.readFileSync(path.join(checkout, "docs/editor.md"), "utf8");
  const files = { "main.ts": /^```ts\r?\n(.*?)^```/ms.exec(page)![1]! };
  expect(files["main.ts"]).toContain("declare static newUninit");
  for (const isOn of [false, true])
    expect(compile(files, { plugin: isOn }).diagnostics().map(formatDiagnostic)).toEqual([]);
});
