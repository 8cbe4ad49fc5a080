// Checks that a literal gives every field of its layout, and no other.
import type { ts as TS } from "ts-morph";
import { initializerOf } from "../model/classes.js";
import { keyLabel } from "../model/keys.js";
import { type Field, fieldOf, type Layout, nameOf } from "../model/layouts.js";
import { keyOfElement, keysGiven, plansIn } from "../model/literals.js";
import { canMake } from "../model/managed.js";
import type { Project } from "../project.js";
import type { Report } from "./report.js";

export function checkLiterals(project: Project, file: TS.SourceFile, report: Report): void {
  for (const [node, layout] of plansIn(project, file)) {
    if (!project.ts.isObjectLiteralExpression(node)) continue;
    const type = nameOf(project, layout);
    if (!canMake(project, layout) || (layout.kind === "open" && layout.classNode)) {
      report("unmarked-class", node, { type });
      continue;
    }
    const faults = (layout.variants ?? [layout]).map((variant) => faultsOf(project, node, variant));
    const count = ({ missing, unknown }: Faults): number => missing.length + unknown.length;
    const [closest] = faults.toSorted((a, b) => count(a) - count(b));
    if (closest?.missing.length)
      report("missing-field", node, { type, fields: closest.missing.map((key) => `"${keyLabel(key)}"`).join(", ") });
    // A key that another member of a union has is no mistake, and TypeScript allows it too.
    for (const name of closest?.unknown ?? []) {
      if (faults.every(({ unknown }) => unknown.includes(name)))
        report("unknown-field", name, { type, field: name.getText() });
    }
  }
}

interface Faults {
  readonly missing: readonly string[];
  readonly unknown: readonly TS.Node[];
}

function faultsOf(project: Project, node: TS.ObjectLiteralExpression, layout: Layout): Faults {
  if (layout.kind !== "object" && layout.kind !== "class") return { missing: [], unknown: [] };
  const { keys, isOpen } = keysGiven(project, node);
  // In JavaScript, a later `result.x = …` adds to the literal's type.
  const isAddedLater = ({ declaration }: Field): boolean =>
    !layout.classNode && declaration !== undefined && project.ts.isExpression(declaration);
  const required = isOpen
    ? []
    : layout.fields.filter((field) => !field.isOptional && !initializerOf(project, field) && !isAddedLater(field));
  const isUnknown = (property: TS.ObjectLiteralElementLike): boolean => {
    const key = keyOfElement(project, property);
    return key !== undefined && !fieldOf(layout, key);
  };
  return {
    missing: required.map(({ key }) => key).filter((key) => !keys.has(key)),
    unknown: node.properties.filter(isUnknown).flatMap(({ name }) => name ?? []),
  };
}
