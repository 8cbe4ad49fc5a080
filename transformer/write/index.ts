// Writes one file's new text. Edits are only registered here; each is worked out when the file is rendered.
import type { ts as TS } from "ts-morph";
import { Linker } from "../link/linker.js";
import type { Module } from "../lower/scope.js";
import { managedIn } from "../model/managed.js";
import { markedFunctionsIn } from "../model/marks.js";
import { guardedIn } from "../model/ownership.js";
import type { Project } from "../project.js";
import { type Code, pieces, textOf } from "../text/code.js";
import { Edits } from "../text/edits.js";
import { rewriteBodies } from "./bodies.js";
import { rewriteClass } from "./classes.js";
import { keepComparisons } from "./comparisons.js";
import { writeHalves } from "./halves.js";
import { keepModulesLoading, removeCompileTimeImports, withImportsAndHelpers } from "./imports.js";
import { shareHiddenClasses } from "./leading-spreads.js";
import { removeMarkers, removeStubs } from "./markers.js";
import { printExpr } from "./print-expression.js";
import { printFunction } from "./units.js";

export function createModule(project: Project, file: TS.SourceFile, report: Module["report"]): Module {
  const module: Module = {
    project,
    edits: new Edits(file),
    linker: new Linker(project, file),
    removed: new Set(),
    print: (expr) => textOf(printExpr(expr, ({ hint }) => hint)),
    printFunction: (...args) => printFunction(module, ...args),
    report,
  };
  return module;
}

/** Nothing if the file needs no change. */
export function writeFile(module: Module, stubs: readonly { start: number; end: number }[]): Code | undefined {
  const { project, edits } = module;
  removeStubs(module, stubs);
  removeMarkers(module);
  for (const marked of markedFunctionsIn(project, edits.file)) writeHalves(module, marked);
  for (const node of new Set([...managedIn(project, edits.file), ...guardedIn(project, edits.file)]))
    rewriteClass(module, node);
  rewriteBodies(module);
  shareHiddenClasses(module);
  removeCompileTimeImports(module);
  if (edits.isEmpty) return undefined;
  const addBareImports = keepModulesLoading(module);
  const code = withImportsAndHelpers(module);
  addBareImports(code);
  return keepComparisons(project.ts, edits.file, pieces(code));
}
