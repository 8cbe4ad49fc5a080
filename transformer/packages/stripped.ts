// A module with no marker is only known to a library's users by its declarations. `stripInternal` may take a field out
// of those, and code that fills the type would then miss it if it were inlined.
import type { ts as TS } from "ts-morph";
import { resultLayout } from "../model/constructions.js";
import { argumentsOf } from "../model/intrinsics.js";
import { classLayout, type Field, type Layout } from "../model/layouts.js";
import { markedClassesIn, markedFunctionsIn, markersIn } from "../model/marks.js";
import { sitesIn } from "../model/sites.js";
import { targetLayout } from "../model/targets.js";
import type { Project } from "../project.js";
import { isInternal } from "../syntax.js";

export function fillsStrippedField(project: Project, file: TS.SourceFile): boolean {
  if (!project.program.getCompilerOptions().stripInternal) return false;
  const isStripped = ({ declaration }: Field): boolean => {
    if (!declaration || !isInternal(declaration)) return false;
    const home = declaration.getSourceFile();
    return !home.isDeclarationFile && markersIn(project, home).length === 0;
  };
  const losesField = (layout: Layout | undefined): boolean =>
    layout?.fields.some((field) => isStripped(field) || losesField(field.embedded)) ?? false;
  const targets = sitesIn(project, file).intrinsics.flatMap((call) => argumentsOf(project, call, "place")?.[0] ?? []);
  return [
    ...markedFunctionsIn(project, file).map(({ node }) => resultLayout(project, node)),
    ...markedClassesIn(project, file).map((node) => classLayout(project, node)),
    ...targets.map((target) => targetLayout(project, target)),
  ].some(losesField);
}
