import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { compile, formatDiagnostic } from "./support/compile.js";
import {
  checkout,
  createProject,
  defaultCompilerOptions,
  installed,
  plugin,
  type Toolchain,
  toolchains,
  writeFiles,
} from "./support/packed.js";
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

  test("renames a field from the end of its name or from a half's result, and in a local's literal", async () => {
    const { at } = edit(
      "cat.ts",
      cat.replace(
        "purr(): void {}",
        "@placing static old(): Cat { const next = { age: 1 }; next.age++; return next; }",
      ),
    );
    const main = usingCat("console.log(Cat.newUninit().age);");
    for (const start of [at("age: number;", 3), main.at("age", 1)]) {
      const { locs } = await server.request<{ locs: { file: string; locs: unknown[] }[] }>("rename", start);
      const counts = Object.fromEntries(locs.map((each) => [path.basename(each.file), each.locs.length]));
      expect(counts).toEqual({ "cat.ts": 4, "main.ts": 1 });
    }
    expect((await server.request<{ refs: unknown[] }>("references", main.at("age"))).refs.length).toBeGreaterThan(2);
    expect(await server.request("rename", main.at("newUninit"))).toMatchObject({ info: { canRename: false } });
  });

  test("neither deletes a function that is used by its halves, nor adds a half as a missing member", async () => {
    edit("cat.ts", cat);
    const { file } = usingCat(`/** @placing */
function point(x: number) { return { x }; }
function idle() {}
pointInit(pointUninit(), 1);
Cat.newUninit().sleep();`).at("point");
    const fixed = async (fixId: string) => {
      const scope = { type: "file", args: { file } };
      type Fix = { changes: { textChanges: { start: { line: number }; newText: string }[] }[] };
      return (await server.request<Fix>("getCombinedCodeFix", { scope, fixId })).changes.flatMap(
        (each) => each.textChanges,
      );
    };
    expect(await server.request("suggestionDiagnosticsSync", { file })).toMatchObject([{ start: { line: 4 } }]);
    expect(await fixed("unusedIdentifier_delete")).toMatchObject([{ start: { line: 4 } }]);
    expect(await fixed("fixMissingMember")).toMatchObject([
      { newText: expect.stringMatching(/^\s*sleep\(\)[^(]*\([^(]*$/) },
    ]);
  });

  test("works in a project that refers to another", async () => {
    const config = (more: object) =>
      JSON.stringify({
        compilerOptions: { ...defaultCompilerOptions, composite: true, plugins: [{ name: "placing/editor" }] },
        ...more,
      });
    const main = `import { Cat } from "../../lib/src/cat.js";
/** @placing */ function point(x: number) { return { x }; }
export const name: string = Cat.newUninit().age + pointUninit().x;`;
    writeFiles(folder, {
      "lib/tsconfig.json": config({}),
      "lib/src/cat.ts": cat,
      "app/tsconfig.json": config({ references: [{ path: "../lib" }] }),
      "app/src/main.ts": main,
    });
    const errors = await edit("../app/src/main.ts", main).errors();
    expect(errors).toEqual(["3:14 Type 'number' is not assignable to type 'string'."]);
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
