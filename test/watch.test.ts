// A watcher keeps what an edit can't reach. Each case has an edit that reaches a file by some other way than its imports.
import fs from "node:fs";
import type ts from "typescript";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { Workspaces } from "../hosts/project/workspaces.js";
import type * as expanding from "../transformer/expand-file.js";
import { compile } from "./support/compile.js";
import type { Files } from "./support/memory-host.js";
import { temporaryFolder, writeFiles } from "./support/packed.js";

const expanded = vi.hoisted((): string[] => []);
vi.mock("../transformer/expand-file.js", async (importOriginal) => {
  const original = await importOriginal<typeof expanding>();
  const expandFile: typeof original.expandFile = (context, file, checked) => {
    expanded.push(file.fileName.replace(/^.*\//, ""));
    return original.expandFile(context, file, checked);
  };
  return { ...original, expandFile };
});
beforeEach(() => void (expanded.length = 0));

const vec = (factor: number) => `/** @placing */
export class Vec {
  constructor(readonly x: number) {}
  /** @placing */
  grown(): Vec { return new Vec(this.x * ${factor}); }
}
`;

const maker = (type: string, value: string) =>
  `/** @placing */\nexport function make(): ${type} { return ${value}; }\n`;

interface Case {
  readonly files: Files;
  readonly edit: Files;
  /** What the rebuild must then say, in its output or its diagnostics. */
  readonly shows: string;
}

const reachingFar: Record<string, Case> = {
  "a callee behind a global variable": {
    files: {
      "vec.ts": vec(7),
      "globals.ts": `import type { Vec } from "./vec.js";\ndeclare global { var spot: Vec }\n`,
      "middle.ts": "export const current = () => spot;\n",
      "user.ts": `import { current } from "./middle.js";\nexport const size = () => current().grown().x;\n`,
    },
    edit: { "vec.ts": vec(8191) },
    shows: "8191",
  },
  "a callee that a global interface inherits": {
    files: {
      "vec.ts": `${vec(7)}export interface Placed { spot: Vec }\n`,
      "globals.ts": `import type { Placed } from "./vec.js";\ndeclare global { interface Error extends Placed {} }\n`,
      "user.ts": "export const size = (fault: Fault) => fault.spot.grown().x;\n",
      "fault.d.ts": "type Fault = TypeError;\n",
    },
    edit: { "vec.ts": `${vec(8191)}export interface Placed { spot: Vec }\n` },
    shows: "8191",
  },
  "an override that a @noalloc function may run": {
    files: {
      "base.ts": "export class Base { step(): unknown { return 1; } }\n",
      "other.ts": "export {};\n",
      "user.ts": `import type { Base } from "./base.js";\n/** @noalloc */\nexport function run(b: Base) { b.step(); }\n`,
    },
    edit: {
      "other.ts": `import { Base } from "./base.js";\nexport class Sub extends Base { step() { return []; } }\n`,
    },
    shows: "placing/allocation",
  },
};

/** `first.ts` is expanded before `user.ts`, and a rebuild that skips it or `shapes.ts` meets the types in another order. */
const changingOrder: Record<string, Case> = {
  "a union's members": {
    files: {
      "first.ts": "export {};\n",
      "shapes.ts": `interface Part { x: number }
export interface A { kind: "a"; /** @placing */ part: Part; a: number }
export interface B { kind: "b"; /** @placing */ part: Part; b: number }\n`,
      "user.ts": "export {};\n",
    },
    edit: {
      "first.ts": `import type { B } from "./shapes.js";\n${maker("B", '{ kind: "b", part: { x: 1 }, b: 1 }')}`,
      "user.ts": `import { place } from "placing";
import type { A, B } from "./shapes.js";
export const copy = (to: A | B, from: A | B): unknown => place(to, from);\n`,
    },
    shows: "from.kind",
  },
  "a record's keys": {
    files: {
      "first.ts": maker("{ key: 'upper' }", "{ key: 'upper' }"),
      "user.ts": "export {};\n",
    },
    edit: {
      "user.ts": `import { place } from "placing";
type Sides = Record<"lower" | "upper", number>;
export const copy = (to: Sides, from: Sides) => place(to, from);\n`,
    },
    shows: "from.lower",
  },
};

function build(files: Files, compilerOptions: ts.CompilerOptions = {}) {
  const compilation = compile(files, { compilerOptions: { sourceMap: true, ...compilerOptions } });
  return { diagnostics: compilation.diagnostics(), output: compilation.emit() };
}

describe("tsc --watch", { timeout: 60_000 }, () => {
  test.each(Object.entries({ ...reachingFar, ...changingOrder }))("equals a clean build: %s", (name, given) => {
    const { files, edit, shows } = given;
    const watching = { watch: true, configFilePath: `/project/${name}.json` };
    expect(build(files, watching).diagnostics).toEqual([]);
    const rebuilt = build({ ...files, ...edit }, watching);
    expect(rebuilt).toEqual(build({ ...files, ...edit }));
    expect(JSON.stringify([rebuilt.diagnostics, rebuilt.output["user.js"]])).toContain(shows);
    expect(build(files, watching)).toEqual(build(files));
  });

  test("expands only the files that an edit reaches", () => {
    const user = `import { Vec } from "./vec.js";\nexport const size = (n: number) => new Vec(n).grown().x;\n`;
    const files = { "vec.ts": vec(7), "one.ts": user, "two.ts": user, "plain.ts": "export const plain = 1;\n" };
    const expandedFor = (edit: Files, more: ts.CompilerOptions = {}) => {
      expanded.length = 0;
      build(Object.assign(files, edit), { watch: true, configFilePath: "/project/reach.json", ...more });
      return expanded.toSorted();
    };
    expect(expandedFor({})).toEqual(["one.ts", "two.ts", "vec.ts"]);
    expect(expandedFor({ "plain.ts": "export const plain = 2;\n" })).toEqual([]);
    expect(expandedFor({ "one.ts": `\n${user}` })).toEqual(["one.ts"]);
    expect(expandedFor({ "vec.ts": vec(8) })).toEqual(["one.ts", "two.ts", "vec.ts"]);
    expect(expandedFor({}, { useDefineForClassFields: false })).toEqual(["one.ts", "two.ts", "vec.ts"]);
  });
});

describe("a bundler's workspace", { timeout: 60_000 }, () => {
  test.each(Object.entries(reachingFar))("follows %s", (_, { files, edit, shows }) => {
    const folder = temporaryFolder();
    writeFiles(folder, { ...files, "tsconfig.json": '{ "compilerOptions": { "strict": true } }' });
    const user = `${folder}/user.ts`;
    const workspaces = new Workspaces();
    const output = () => JSON.stringify(workspaces.of(user).output(user));
    expect(output()).not.toContain(shows);
    writeFiles(folder, edit);
    expect(Object.keys(edit).flatMap((name) => workspaces.update(`${folder}/${name}`))).toContain(user);
    expect(output()).toContain(shows);
  });

  test("inlines a constructor as its own tsconfig compiles it", () => {
    const folder = temporaryFolder();
    writeFiles(folder, {
      "tsconfig.json": '{ "compilerOptions": { "target": "es2022" } }',
      "user.ts": 'import { Disc } from "./old/disc";\nexport const width = () => new Disc(21).width;',
      "old/tsconfig.json": '{ "compilerOptions": { "target": "es2020" } }',
      "old/disc.ts": "/** @placing */ export class Disc { width = this.r * 2; constructor(public r: number) {} }",
    });
    const user = `${folder}/user.ts`;
    expect(new Workspaces().of(user).output(user).expanded?.code).toContain("21 * 2");
  });

  function served(files: Files, user = "user.ts") {
    const folder = temporaryFolder();
    writeFiles(folder, { "tsconfig.json": '{ "compilerOptions": { "resolveJsonModule": true } }', ...files });
    const workspaces = new Workspaces();
    const code = () => workspaces.of(`${folder}/${user}`).output(`${folder}/${user}`).expanded?.code ?? "";
    code();
    const changesUser = (name: string, text?: string) => {
      if (text === undefined) fs.rmSync(`${folder}/${name}`);
      else writeFiles(folder, { [name]: text });
      return workspaces.update(`${folder}/${name}`).includes(`${folder}/${user}`);
    };
    return { code, changesUser };
  }
  const growing = 'import { Vec } from "../vec";\nexport const size = (n: number) => new Vec(n).grown().x;';

  test("follows a file outside the tsconfig, after its import has gone and come back", () => {
    const main = 'import "./shared/user";';
    const files = { "tsconfig.json": '{ "files": ["main.ts"] }', "main.ts": main, "vec.ts": vec(2) };
    const { code, changesUser } = served({ ...files, "shared/user.ts": growing }, "shared/user.ts");
    for (const text of ["export {};", main]) changesUser("main.ts", text);
    expect(changesUser("vec.ts", vec(3))).toBe(true);
    changesUser("main.ts", "export {};");
    changesUser("vec.ts", vec(4));
    expect(changesUser("main.ts", main)).toBe(true);
    expect(code()).toContain("* 4");
  });

  test("follows a barrel that comes to lead to marked code", () => {
    const { code, changesUser } = served({
      "plain.ts": "export function make() { return { x: 1 }; }",
      "marked.ts": maker("{ x: number }", "{ x: 2 }"),
      "inner.ts": 'export { make } from "./plain";',
      "user.ts": 'export { make } from "./inner";',
    });
    expect(changesUser("inner.ts", 'export { make } from "./marked";')).toBe(true);
    expect(code()).toContain("makeInit");
  });

  test("follows a JSON file that is made again", () => {
    const { code, changesUser } = served({
      "data.json": '{ "first": 1 }',
      "user.ts": 'import { place } from "placing"; import data from "./data.json"; place({ ...data }, data);',
      "node_modules/placing/index.d.ts":
        "/** @intrinsic placing */ export declare const place: <T>(to: T, from: T) => T;",
    });
    changesUser("data.json");
    expect(changesUser("data.json", '{ "second": 1 }')).toBe(true);
    expect(code()).toContain("data.second");
  });

  test("follows a new tsconfig that is nearer to a file", () => {
    const { code, changesUser } = served({ "vec.ts": vec(2), "src/user.ts": growing }, "src/user.ts");
    expect(code()).toContain("* 2");
    const plugins = [{ transform: "placing/transformer", inline: false }];
    expect(changesUser("src/tsconfig.json", JSON.stringify({ compilerOptions: { plugins } }))).toBe(true);
    expect(code()).not.toContain("* 2");
  });

  test("loads a file again once its broken tsconfig is mended", () => {
    const folder = temporaryFolder();
    writeFiles(folder, { "user.ts": "export {};", "tsconfig.json": "{{" });
    const workspaces = new Workspaces();
    expect(() => workspaces.of(`${folder}/user.ts`)).toThrow("tsconfig.json:1");
    writeFiles(folder, { "tsconfig.json": "{}" });
    expect(workspaces.update(`${folder}/tsconfig.json`)).toEqual([`${folder}/user.ts`]);
  });
});
