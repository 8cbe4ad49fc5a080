// Recognises the runtime's names by their declarations, so an alias works and a namesake is left alone.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { unwrap } from "../syntax.js";
import { resolveAlias, symbolOf } from "./symbols.js";

export const MARKERS = ["placing", "noalloc"] as const;
/** The functions that leave no call behind. */
export const COMPILED_AWAY = ["slot", "place"] as const;
const OTHERS = ["Slot", "Box"] as const;

export type MarkerName = (typeof MARKERS)[number];
export type Intrinsic = MarkerName | (typeof COMPILED_AWAY)[number] | (typeof OTHERS)[number];

const NAMES: readonly Intrinsic[] = [...MARKERS, ...COMPILED_AWAY, ...OTHERS];

export const intrinsicNamed = fact((project, alias: TS.Symbol | undefined): Intrinsic | undefined => {
  const symbol = alias && resolveAlias(project, alias);
  const name = NAMES.find((known) => known === symbol?.name);
  const isTagged = (declaration: TS.Node): boolean => {
    const holder = project.ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
    return holder.getSourceFile().text.slice(holder.pos, holder.getStart()).includes("@intrinsic placing");
  };
  return name && symbol?.declarations?.some(isTagged) ? name : undefined;
});

export function intrinsicOf(project: Project, node: TS.Expression): Intrinsic | undefined {
  const { ts } = project;
  const inner = unwrap(ts, node);
  // Resolving a property checks its object's type, which is too slow to do for every call.
  if (ts.isPropertyAccessExpression(inner)) {
    const object = ts.isIdentifier(inner.expression) ? symbolOf(project, inner.expression) : undefined;
    if (!object || !(object.flags & ts.SymbolFlags.ValueModule)) return undefined;
  } else if (!ts.isIdentifier(inner)) return undefined;
  return intrinsicNamed(project, symbolOf(project, inner));
}

export function intrinsicCalled(project: Project, node: TS.Node): Intrinsic | undefined {
  return project.ts.isCallExpression(node) ? intrinsicOf(project, node.expression) : undefined;
}

export function isCompiledAway(name: Intrinsic | undefined): boolean {
  return COMPILED_AWAY.some((known) => known === name);
}

export function isMarker(name: Intrinsic | undefined): name is MarkerName {
  return MARKERS.some((known) => known === name);
}

export function isBoxNew(project: Project, node: TS.Node): boolean {
  const { ts } = project;
  if (!ts.isCallExpression(node)) return false;
  const callee = unwrap(ts, node.expression);
  return (
    ts.isPropertyAccessExpression(callee) &&
    callee.name.text === "new" &&
    intrinsicOf(project, callee.expression) === "Box"
  );
}

/** The `T` of a `Slot<T>`, a `Box<T>` and so on. */
export function typeInside(project: Project, type: TS.Type, wrapper: Intrinsic): TS.Type | undefined {
  if (intrinsicNamed(project, type.getSymbol()) !== wrapper) return undefined;
  return project.checker.getTypeArguments(type as TS.TypeReference)[0];
}
