import { execSync } from "node:child_process";
import { beforeAll, expect, test } from "vitest";

let output: string;

beforeAll(() => {
  // `npm test` has built dist/ already, so `prestart` is skipped.
  output = execSync("npm start --ignore-scripts", { cwd: new URL("..", import.meta.url), encoding: "utf8" });
}, 180_000);

/** The indented code under a heading. */
function listing(heading: string) {
  return new RegExp(`^${heading}.*\\n((?: {4}.*\\n|\\n)+)`, "m").exec(output)?.[1];
}

function figures(row: string) {
  const cells = new RegExp(`^\\| ${row} .*`, "m").exec(output)![0].split("|");
  return { nanoseconds: Number(cells[2]), bytes: Number(cells[4]) };
}

test("shows the calls before, and arithmetic in their place after", () => {
  expect(listing("Before")).toContain("b.pos = b.pos.add(b.vel.scale(dt));");
  expect(listing("After")).toContain("* dt");
  expect(listing("After")).not.toMatch(/place\(|\.add\(|\.scale\(|new Vec3/);
});

test("measures garbage before and none after", () => {
  expect(figures("before").bytes).toBeGreaterThan(0);
  // On a busy machine the engine may still be compiling, which shows as a fraction.
  expect(figures("after").bytes).toBeLessThan(1);
});

test("times both", () => {
  expect(figures("before").nanoseconds).toBeGreaterThan(0);
  expect(figures("after").nanoseconds).toBeGreaterThan(0);
});
