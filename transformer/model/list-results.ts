// Tells from a function's returns, where its type doesn't, that it makes arrays.
import type { ts as TS } from "ts-morph";
import { gathered, type Project } from "../project.js";
import type { FunctionNode } from "../syntax.js";
import { markedCalled } from "./callees.js";
import { isConstruction, returnedBy } from "./constructions.js";
import { intrinsicCalled } from "./intrinsics.js";

/** For each construction that a function may return, through marked calls too, whether it makes an array. */
const listness = gathered<FunctionNode, boolean>((project, fn) => {
  const built = returnedBy(project, fn).values.filter((value) => isConstruction(project, value));
  const isList = (value: TS.Expression): boolean =>
    project.ts.isArrayLiteralExpression(value) || intrinsicCalled(project, value) === "array";
  return {
    items: built.filter((value) => !markedCalled(project, value)).map(isList),
    edges: built.flatMap((value) => markedCalled(project, value)?.node ?? []),
  };
});

export const buildsOnlyLists = (project: Project, fn: FunctionNode): boolean =>
  listness(project, fn).has(true) && !listness(project, fn).has(false);
