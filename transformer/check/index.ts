import type { ts as TS } from "ts-morph";
import { typeLongChains } from "../model/type-order.js";
import type { Project } from "../project.js";
import { checkClasses } from "./classes.js";
import { checkLimits } from "./limits.js";
import { checkLiterals } from "./literals.js";
import { checkMarks } from "./marks.js";
import { checkOwnership } from "./ownership.js";
import type { Report } from "./report.js";
import { checkUses } from "./uses.js";

export function checkFile(project: Project, file: TS.SourceFile, report: Report): void {
  typeLongChains(project, file);
  if (!checkLimits(project, file, report)) return;
  checkMarks(project, file, report);
  checkClasses(project, file, report);
  checkLiterals(project, file, report);
  checkUses(project, file, report);
  checkOwnership(project, file, report);
}
