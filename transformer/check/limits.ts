// Reports what must be rewritten but is past a limit. It runs before the other checks, which recurse.
// Code that only stands to gain is left as it was written, by `homesIn`.
import type { ts as TS } from "ts-morph";
import { resultLayout, valueLayout } from "../model/constructions.js";
import { argumentsOf } from "../model/intrinsics.js";
import { classLayout, type Layout, layoutOf } from "../model/layouts.js";
import { excessIn, excessOfLayout, unitOf } from "../model/limits.js";
import { isFieldDeclaration, markedClassesIn, markedFunctionsIn, markersIn } from "../model/marks.js";
import { sitesIn } from "../model/sites.js";
import { typeAt } from "../model/symbols.js";
import type { Project } from "../project.js";
import { isFunction } from "../syntax.js";
import { nameOrSelf } from "./marks.js";
import type { Report } from "./report.js";

/** Says whether the file is within the limits. */
export function checkLimits(project: Project, file: TS.SourceFile, report: Report): boolean {
  const faults = codeFaults(project, file);
  for (const [node, what] of faults.size > 0 ? faults : layoutFaults(project, file, faults))
    report("too-large", node, { what });
  return faults.size === 0;
}

type Faults = Map<TS.Node, string>;

function codeFaults(project: Project, file: TS.SourceFile): Faults {
  const { ts } = project;
  const { intrinsics, ownedWrites, embeddedWrites } = sitesIn(project, file);
  const units = [
    ...markersIn(project, file).flatMap(({ target }) =>
      ts.isClassLike(target)
        ? target.members.filter((member) => ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member))
        : [target],
    ),
    ...[...intrinsics, ...ownedWrites, ...embeddedWrites].map((node) => unitOf(project, node)),
  ];
  const faults: Faults = new Map();
  for (const unit of new Set(units)) {
    const excess = excessIn(project, unit);
    if (excess) faults.set(isFunction(ts, excess.node) ? nameOrSelf(project, excess.node) : excess.node, excess.what);
  }
  return faults;
}

function layoutFaults(project: Project, file: TS.SourceFile, faults: Faults): Faults {
  const { ts } = project;
  const check = (node: TS.Node, layout: Layout | undefined): void => {
    const what = excessOfLayout(project, layout);
    if (what) faults.set(node, what);
  };
  for (const node of markedClassesIn(project, file)) check(nameOrSelf(project, node), classLayout(project, node));
  for (const { node } of markedFunctionsIn(project, file))
    check(nameOrSelf(project, node), resultLayout(project, node));
  for (const call of sitesIn(project, file).intrinsics) {
    const value = argumentsOf(project, call, "place")?.[1];
    if (value) check(value, valueLayout(project, value));
  }
  // Any of those repeats a fault of the types that it embeds, so these only matter if there is no other.
  for (const { target, name } of markersIn(project, file)) {
    if (faults.size === 0 && name === "placing" && isFieldDeclaration(ts, target))
      check(nameOrSelf(project, target), layoutOf(project, typeAt(project, target)));
  }
  return faults;
}
