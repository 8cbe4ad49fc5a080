// A callee that isn't inlined may be lent a spare object. Whatever type it knows that by, nothing may show.
import ts from "typescript";
import { expect, test } from "vitest";
import { compile, formatDiagnostic } from "./support/compile.js";
import { type Mode, modes } from "./support/modes.js";
import { run } from "./support/run.js";

const marked = (members: string, heritage = "") => `/** @placing */ class Subject ${heritage} { ${members} }
  /** @placing */ function make(x: number): Subject { return new Subject(x); }`;
const literal = (member: string) => `type Subject = { ${member} };
  /** @placing */ function make(x: number): Subject { return { pos: new Vec(x) }; }`;
const hidden = "own: Vec; constructor(x: number) { this.own = new Vec(x); }";

/** Each has a `pos`. */
const subjects = {
  "a part": marked("\n/** @placing */ readonly pos: Vec; constructor(x: number) { this.pos = new Vec(x); }"),
  "a reference": marked("pos: Vec; constructor(x: number) { this.pos = new Vec(x); }"),
  "a literal's part": literal("\n/** @placing */ readonly pos: Vec"),
  "a literal's reference": literal("pos: Vec"),
  "a getter of a part": marked(`\n/** @placing */ ${hidden} get pos() { return this.own; }`),
  "a getter of a reference": marked(`${hidden} get pos() { return this.own; }`),
  "a getter that writes": marked(`${hidden} reads = 0; get pos() { return new Vec(this.own.x + this.reads++); }`),
  "a getter that writes deep": marked(`${hidden} get pos() { return new Vec(this.own.x++); }`),
  "a getter that keeps": marked(`\n/** @placing */ ${hidden} get pos() { kept.push(this.own); return new Vec(0); }`),
  "an inherited getter": `/** @placing */ class Base {\n/** @placing */ ${hidden} get pos() { return this.own; } }
    ${marked("", "extends Base")}`,
  "a part's getter": `/** @placing */ class Inner {\n/** @placing */ ${hidden} get pos() { return this.own; } }
    function posOf(inner: HasPos) { return inner.pos; }
    ${marked(`\n/** @placing */ inner: Inner; constructor(x: number) { this.inner = new Inner(x); }
      get pos() { return posOf(this.inner); }`)}`,
};

const views = ["Subject", "Readonly<Subject>", "HasPos", "any", "Subject | LookAlike", "Record<string, Vec>"];

const uses = {
  reads: "return v.pos.x;",
  keeps: "kept.push(v.pos);",
  writes: "v.pos.x += 10;",
  returns: "return v.pos;",
  places: "place(v.pos, new Vec(20));",
  destructures: "const { pos } = v; kept.push(pos);",
  indexes: "v[key].x += 10;",
  "goes through a flag": "let best = false; best = v.pos; kept.push(best);",
  "goes through a default": "keepOr(v.pos);",
  copies: "const to: HasPos = { pos: new Vec(0) }; const seen: HasPos = v; place(to, seen); kept.push(to.pos);",
  "copies as a result": "const to: HasPos = { pos: new Vec(0) }; place(to, pass(v)); kept.push(to.pos);",
  "embeds by assignment": "kept.push(new Assigned(v).held.pos);",
  "embeds by a parameter": "kept.push(new Declared(v).held.pos);",
  "embeds by a literal": "kept.push(holding(v).held.pos);",
};

/** Each gives a `Subject` to `use`, in a function that is rewritten. */
const drivers = {
  "a temporary": "const v = make(x); const got = use(v); v.pos.x += 100; return [got, v.pos.x];",
  "a result": "const v = spawn(x); v.pos.x += 100; return [v.pos.x];",
};

// A `var` keeps a function from being inlined.
const common = `// @ts-nocheck
  import { place } from "placing";
  /** @placing */ class Vec { x: number; constructor(x: number) { this.x = x; } }
  interface HasPos { readonly pos: Vec }
  class LookAlike { pos = new Vec(0); }
  /** @placing */ class Assigned {\n/** @placing */ held: HasPos; constructor(v: HasPos) { this.held = v; } }
  /** @placing */ class Declared { constructor(/** @placing */ readonly held: HasPos) {} }
  interface Holding {\n/** @placing */ held: HasPos }
  /** @placing */ function holding(v: HasPos): Holding { return { held: v }; }
  /** @placing */ function pass(v: HasPos): HasPos { var stays; return key ? v : { pos: new Vec(0) }; }
  function keepOr(given = 0) { var stays; kept.push(given); }
  let kept = [];
  let key = "pos";`;

function programOf(subject: string, types: readonly string[]): string {
  const cases = types.flatMap((view) =>
    Object.entries(uses).flatMap(([use, code]) =>
      Object.entries(drivers).map(
        ([driver, body]) => `(() => {
          function use(v: ${view}) { var stays; ${code} }
          /** @placing */ function spawn(x: number): Subject { var stays; const v = make(x); use(v); return v; }
          function drive(x: number) { ${body} }
          kept = [];
          console.log(${JSON.stringify(`${view} ${use} ${driver}`)}, JSON.stringify([drive(1), drive(2), kept]));
        })();`,
      ),
    ),
  );
  const returned = `function fill(x: number) { return place({ pos: new Vec(0) } as HasPos, pass(make(x))); }
    console.log("a returned argument", JSON.stringify([fill(1), fill(2)]));`;
  return [common, subject, ...cases, returned].join("\n");
}

async function outputOf(files: Record<string, string>, mode: Mode) {
  const compilation = compile(files, { mode, compilerOptions: { declaration: false } });
  expect(compilation.diagnostics().map(formatDiagnostic)).toEqual([]);
  const { output, error } = await run(compilation.emit());
  expect(error).toBeUndefined();
  return output;
}

async function expectNoLoanToShow(files: Record<string, string>) {
  const allocated = await outputOf(files, modes["no-inline"]);
  const lent = await outputOf(files, modes.standard);
  expect(allocated.length).toBeGreaterThan(0);
  expect(lent.filter((line, index) => line !== allocated[index])).toEqual([]);
  expect(lent).toHaveLength(allocated.length);
}

test.each(Object.entries(subjects))("%s is the same by every type", (_, subject) =>
  expectNoLoanToShow({ "main.ts": programOf(subject, views) }),
);

test.each(Object.entries(subjects))("%s is the same in JavaScript", (_, subject) => {
  const options = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext };
  // JavaScript has no parameter properties.
  const typed = programOf(subject, ["any"]).replace("(/** @placing */ readonly held", "(readonly held");
  return expectNoLoanToShow({ "main.js": ts.transpile(typed, options) });
});
