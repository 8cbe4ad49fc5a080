// Compiles a body just as the output has it, to see what is left in it.
import type { ts as TS } from "ts-morph";
import { createScope, type Module, Unit } from "../lower/scope.js";
import { classInfo, effectiveConstructor } from "../model/classes.js";
import { resultLayout } from "../model/constructions.js";
import { needsOwnCall } from "../model/halves.js";
import { classLayout } from "../model/layouts.js";
import { markedFunction } from "../model/marks.js";
import { fact, type Project } from "../project.js";
import { compileClassInit } from "../write/class-members.js";
import { compileInit, compilePassing, forwarded } from "../write/halves.js";
import { compileHome, homesIn } from "../write/homes.js";
import { createModule } from "../write/index.js";
import { LocalNames } from "../write/local-names.js";
import type { Compiled } from "../write/units.js";

/** Which of a function's bodies runs. For a class it is the init half of its constructor. */
export interface Body {
  readonly node: TS.Node;
  readonly half: "ordinary" | "init" | "into";
}

const bodiesByHalf = fact<TS.Node, Record<Body["half"], Body>>((_project, node) => ({
  ordinary: { node, half: "ordinary" },
  init: { node, half: "init" },
  into: { node, half: "into" },
}));

export const bodyFor = (project: Project, node: TS.Node, half: Body["half"]): Body => bodiesByHalf(project, node)[half];

/** One that is never printed, so that looking changes nothing. */
export const scratchModule = fact((project, file: TS.SourceFile): Module =>
  createModule(project, file, () => undefined),
);

export const compiledBody = fact((project, { node, half }: Body): Compiled => {
  const { ts } = project;
  const file = node.getSourceFile();
  const module = scratchModule(project, file);
  const marked = half === "ordinary" ? undefined : markedFunction(project, node);
  const layout = ts.isClassLike(node) ? classLayout(project, node) : marked && resultLayout(project, marked.node);
  if (ts.isClassLike(node) && layout) {
    const info = classInfo(project, node);
    return compileClassInit(
      module,
      { info, layout },
      "slot",
      forwarded(module, new LocalNames(module, node), effectiveConstructor(info)),
    );
  }
  if (marked && layout && !needsOwnCall(project, marked.node))
    return (half === "init" ? compileInit : compilePassing)(module, marked, layout, "slot");
  const compiled = homesIn(project, file).has(node) ? compileHome(module, node) : undefined;
  return compiled?.scope.unit.isChanged
    ? compiled
    : { body: [], escapes: [], listCases: 0, scope: createScope(new Unit(module, node, new Set(), 0), node) };
});
