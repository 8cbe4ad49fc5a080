import { expect, test } from "vitest";
import { expandSource } from "../hosts/core.js";
import { library } from "./support/fixtures.js";

const source = `
import { place } from "placing";
import { Vec3 } from "./lib/vec3.js";
export let last: Vec3;
/** @placing */
function halved(v: Vec3, times: number): Vec3 {
  return times === 0 ? v : halved(v, times - 1);
}
export function step(v: Vec3, list: Vec3[]) {
  place(v, v.add(v.scale(2)));
  const turned = v.rotate();
  if (turned.x > 0) list.push(turned);
  last = v.scale(2).cross(v);
  const held = v.scale(3);
  return () => held.x + halved(v, 2).y;
}
export const origin = new Vec3(0, 0, 0);
`;

function explained(options = {}) {
  const { files, diagnostics } = expandSource({ ...library, "main.ts": source }, options);
  expect(diagnostics).toEqual([]);
  return files
    .get("main.ts")!
    .explain()
    .map(({ location, outcome, reason }) => [
      source.slice(location.start, location.start + location.length),
      outcome,
      reason,
    ]);
}

test("each marked call has an outcome and a reason", () => {
  expect(explained()).toEqual([
    ["halved(v, times - 1)", "allocated", "returned"],
    ["v.add(v.scale(2))", "placed", "inlined, and stored in its target"],
    ["v.scale(2)", "frame", "never escapes, so its fields are local variables"],
    ["v.rotate()", "allocated", 'passed to "list.push"'],
    ["v.scale(2)", "frame", "never escapes, so its fields are local variables"],
    ["v.scale(2).cross(v)", "allocated", 'stored in "last"'],
    ["v.scale(3)", "allocated", 'captured by a closure, as "held"'],
    ["halved(v, 2)", "frame", "never escapes, so its fields are local variables"],
    ["new Vec3(0, 0, 0)", "allocated", 'stored in "origin"'],
  ]);
});

test("a call that can't be inlined where it stands isn't said to run only once", () => {
  const main = `import { Vec3 } from "./lib/vec3.js";
    export function rest(v: Vec3) { const { x, ...others } = v.scale(2); return x + others.y; }
    new Vec3(0, 0, 0);`;
  const calls = expandSource({ ...library, "main.ts": main })
    .files.get("main.ts")!
    .explain();
  expect(calls.map(({ reason }) => reason)).toEqual([
    "made by a call that can't be inlined here, or is past the budget",
    "made by code that only runs once",
  ]);
});

test("without inlining, a placed call goes to its init half and the rest allocate", () => {
  expect(
    explained({ inline: false })
      .slice(1, 3)
      .map(([, outcome]) => outcome),
  ).toEqual(["placed", "allocated"]);
});

test("@noalloc holds under inline: false as it does without", () => {
  const promised = source.replace("export function step", "/** @noalloc */ export function step");
  const [on, off] = [true, false].map(
    (inline) => expandSource({ ...library, "main.ts": promised }, { inline }).diagnostics,
  );
  expect(on).not.toEqual([]);
  expect(off).toEqual(on);
});
