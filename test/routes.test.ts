import { expect, test } from "vitest";
import { travel } from "../fuzz/routes/travel.js";

const trips = [
  { family: "tagged", holders: ["conditional"], form: "source" },
  { family: "tuple", holders: ["inlineBox"], form: "source" },
  { family: "subclass", holders: ["member"], form: "published" },
  { family: "abstract", holders: ["array"], form: "published" },
  { family: "ring", holders: ["literal"], form: "source" },
  { family: "ring", holders: ["nullish"], form: "declarations" },
  { family: "implemented", holders: [], form: "declarations" },
  { family: "symbols", holders: ["chain", "member"], form: "source" },
  { family: "untagged", holders: ["cast"], form: "declarations" },
  { family: "owner", holders: ["box"], form: "declarations" },
  { family: "body", holders: ["field", "given"], published: 1, form: "declarations" },
  { family: "vector", holders: ["field", "array"], published: 1, form: "declarations" },
] as const;

test.each(trips)("$family in $holders, from $form, is the same by every route", async (trip) => {
  const { runs, refused, failures } = await travel({ published: 0, mode: "standard", ...trip });
  expect(failures.map(({ route, problems }) => `${route}: ${problems[0]}`)).toEqual([]);
  expect(refused).toEqual([]);
  expect(runs).toBeGreaterThan(200);
});
