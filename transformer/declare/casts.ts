// Lets a literal stand for an instance of a class, and its fields go without `!`.
// The literal's values are still checked, each against its own field.
import type { ts as TS } from "ts-morph";
import { classInfo, keyOfMember, lineage } from "../model/classes.js";
import { type Field, fieldOf, isUntyped, type Layout, layoutOf } from "../model/layouts.js";
import { keyOfElement, plansIn } from "../model/literals.js";
import { isReassigned, referencesTo, typeAt } from "../model/symbols.js";
import type { Project } from "../project.js";
import { enclosingFunction, isJavaScript, outcomes, returnedExpressions, wrapped } from "../syntax.js";
import { quoted } from "../text/code.js";
import type { Insertion } from "../text/insertions.js";
import { typeText } from "./type-text.js";

export function literalCasts(project: Project, file: TS.SourceFile): Insertion[] {
  const { ts } = project;
  const insertions: Insertion[] = [];
  const built = new Set<TS.ClassLikeDeclaration>();
  for (const [node, layout] of plansIn(project, file)) {
    if (layout.kind !== "class" || !layout.classNode || !ts.isObjectLiteralExpression(node)) continue;
    built.add(layout.classNode);
    const [before, after] = castOf(project, node, layout);
    insertions.push(
      { pos: node.getStart(), text: before },
      { pos: node.end, text: after },
      ...returnCasts(project, node, layout),
    );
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

/** A local that has a type of its own hides the literal's cast, so it needs one where it is returned. */
function returnCasts(project: Project, node: TS.ObjectLiteralExpression, layout: Layout): Insertion[] {
  const { ts } = project;
  const { parent: local } = wrapped(ts, node);
  if (!ts.isVariableDeclaration(local) || !local.type || !ts.isIdentifier(local.name)) return [];
  const fn = enclosingFunction(ts, local);
  const isPlain = layoutOf(project, typeAt(project, local.name))?.kind === "object";
  if (!fn || !isPlain || isReassigned(project, local.name)) return [];
  const returned = new Set<TS.Node>(returnedExpressions(ts, fn).flatMap((value) => outcomes(ts, value)));
  const type = typeText(project, layout.type, node, ts.TypeFormatFlags.UseFullyQualifiedType);
  return referencesTo(project, local.name)
    .filter((use) => returned.has(use))
    .flatMap((use) => [
      { pos: use.getStart(), text: "(" },
      { pos: use.end, text: ` as unknown as ${type})` },
    ]);
}

function castOf(project: Project, node: TS.ObjectLiteralExpression, layout: Layout): [before: string, after: string] {
  const { ts } = project;
  const type = typeText(project, layout.type, node, ts.TypeFormatFlags.UseFullyQualifiedType);
  if (isJavaScript(node)) return [`/** @type {${type}} */ (/** @type {unknown} */ (`, "))"];
  const given = [...new Set(node.properties.flatMap((each) => fieldOf(layout, keyOfElement(project, each)) ?? []))];
  const members = (fields: readonly Field[], otherwise = ""): string =>
    fields.map(({ key }) => `${quoted(key)}: ${type}[${quoted(key)}]${otherwise}; `).join("");
  // The user's own cast says how strictly the values are checked.
  const cast = ts.findAncestor(node.parent, (outer) => !ts.isParenthesizedExpression(outer));
  const isCast = cast !== undefined && ts.isAssertionExpression(cast) && !ts.isConstTypeReference(cast.type);
  // Unlike `unknown`, this union leaves a callback its parameters' types.
  const anything = isCast && isUntyped(project, typeAt(project, cast)) ? " | {} | null | undefined | void" : "";
  const others = `[key: string]: ${isCast ? "any" : "unknown"}`;
  const check = `${isCast ? "as" : "satisfies"} { ${members(given, anything)}${others} } & ThisType<${type}>`;
  // A local that has the literal's own type can be written to, whatever the class says.
  const isLocal = cast !== undefined && ts.isVariableDeclaration(cast) && !cast.type;
  const isLocked = ({ declaration }: Field): boolean => {
    const flags = declaration ? ts.getCombinedModifierFlags(declaration) : 0;
    return (
      (flags & (ts.ModifierFlags.Readonly | ts.ModifierFlags.NonPublicAccessibilityModifier)) ===
      ts.ModifierFlags.Readonly
    );
  };
  const unlocked = isLocal ? given.filter((field) => isLocked(field) && !field.embedded && !field.isOptional) : [];
  return ["(", ` ${check} as unknown as ${type}${unlocked.length > 0 ? ` & { ${members(unlocked)}}` : ""})`];
}
