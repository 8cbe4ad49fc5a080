// Lets a literal stand for an instance of a class, and its fields go without `!`.
// The literal's values are still checked, each against its own field.
import type { ts as TS } from "ts-morph";
import { classInfo, keyOfMember, lineage } from "../model/classes.js";
import { fieldOf } from "../model/layouts.js";
import { keyOfElement, plansIn } from "../model/literals.js";
import type { Project } from "../project.js";
import { isJavaScript } from "../syntax.js";
import { quoted } from "../text/code.js";
import type { Insertion } from "../text/insertions.js";

export function literalCasts(project: Project, file: TS.SourceFile): Insertion[] {
  const { ts, checker } = project;
  const insertions: Insertion[] = [];
  const built = new Set<TS.ClassLikeDeclaration>();
  for (const [node, layout] of plansIn(project, file)) {
    if (layout.kind !== "class" || !layout.classNode || !ts.isObjectLiteralExpression(node)) continue;
    built.add(layout.classNode);
    const type = checker.typeToString(
      layout.type,
      node,
      ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseFullyQualifiedType,
    );
    const keys = new Set(
      node.properties.flatMap((property) => fieldOf(layout, keyOfElement(project, property))?.key ?? []),
    );
    const fields = [...keys].map((key) => `${quoted(key)}: ${type}[${quoted(key)}]; `).join("");
    const [before, after] = isJavaScript(file)
      ? [`/** @type {${type}} */ (/** @type {unknown} */ (`, "))"]
      : ["(", ` satisfies { ${fields}[key: string]: unknown } & ThisType<${type}> as unknown as ${type})`];
    insertions.push({ pos: node.getStart(), text: before }, { pos: node.end, text: after });
  }
  for (const node of isJavaScript(file) ? [] : built) {
    for (const { properties, assignedKeys } of lineage(classInfo(project, node))) {
      const isBare = (property: TS.PropertyDeclaration): boolean =>
        property.getSourceFile() === file &&
        property.type !== undefined &&
        !property.initializer &&
        !property.questionToken &&
        !property.exclamationToken;
      const unassigned = properties.filter(
        (property) => isBare(property) && !assignedKeys.includes(keyOfMember(project, property) ?? ""),
      );
      for (const { name } of unassigned)
        if (!insertions.some(({ pos }) => pos === name.end)) insertions.push({ pos: name.end, text: "!" });
    }
  }
  return insertions;
}
