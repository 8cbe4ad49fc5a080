// Recognises the runtime's names by their declarations, so an alias works and a namesake is left alone.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { unwrap } from "../syntax.js";
import { resolveAlias, symbolOf } from "./symbols.js";

export const MARKERS = ["placing", "noalloc", "owned"] as const;
/** The functions that leave no call behind, with the number of arguments that each takes. */
export const ARITY = { slot: 1, place: 2, assumeInit: 1, here: 0, zeroed: 0, array: 2, chain: 2, defer: 1 } as const;
const COMPILED_AWAY = Object.keys(ARITY) as (keyof typeof ARITY)[];
const OTHERS = ["Slot", "Init", "Box", "Rc", "Pool"] as const;

export type MarkerName = (typeof MARKERS)[number];
export type Intrinsic = MarkerName | (typeof COMPILED_AWAY)[number] | (typeof OTHERS)[number];

const NAMES = new Map<string, Intrinsic>([...MARKERS, ...COMPILED_AWAY, ...OTHERS].map((name) => [name, name]));

export const intrinsicNamed = fact((project, alias: TS.Symbol | undefined): Intrinsic | undefined => {
  const symbol = alias && resolveAlias(project, alias);
  const name = symbol && NAMES.get(symbol.name);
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

export function isCompiledAway(name: Intrinsic | undefined): name is keyof typeof ARITY {
  return name !== undefined && name in ARITY;
}

export function isMarker(name: Intrinsic | undefined): name is MarkerName {
  return MARKERS.some((known) => known === name);
}

/** Which holder a call of `Box.new` or `Rc.new` makes. */
export function holderMade(project: Project, node: TS.Node): "Box" | "Rc" | undefined {
  const { ts } = project;
  const callee = ts.isCallExpression(node) ? unwrap(ts, node.expression) : undefined;
  if (!callee || !ts.isPropertyAccessExpression(callee) || callee.name.text !== "new") return undefined;
  const name = intrinsicOf(project, callee.expression);
  return name === "Box" || name === "Rc" ? name : undefined;
}

export const isBoxNew = (project: Project, node: TS.Node): boolean => holderMade(project, node) === "Box";

/** The arguments, if the node is a call of this intrinsic. */
export function argumentsOf(project: Project, node: TS.Node, name: Intrinsic): readonly TS.Expression[] | undefined {
  return intrinsicCalled(project, node) === name ? (node as TS.CallExpression).arguments : undefined;
}

/** The `T` of a `Slot<T>`, a `Box<T>` and so on. */
export function typeInside(project: Project, type: TS.Type, wrapper: Intrinsic): TS.Type | undefined {
  if (intrinsicNamed(project, type.getSymbol()) !== wrapper) return undefined;
  return project.checker.getTypeArguments(type as TS.TypeReference)[0];
}

/** The `T` of a `Pool<T>`, of a subclass of one, or of a type parameter that stands for one. */
export function typePooled(project: Project, type: TS.Type): TS.Type | undefined {
  const { ts, checker } = project;
  const release = checker.getApparentType(type).getProperty("release");
  const owner = release?.valueDeclaration?.parent;
  if (!release || !owner || !ts.isClassDeclaration(owner) || !owner.name) return undefined;
  if (intrinsicNamed(project, checker.getSymbolAtLocation(owner.name)) !== "Pool") return undefined;
  const parameter = checker.getTypeOfSymbol(release).getCallSignatures()[0]?.parameters[0];
  return parameter && checker.getTypeOfSymbol(parameter);
}

/** The `T` of an `Init<T>`, or of a type parameter that stands for one. */
export function typeDeferred(project: Project, type: TS.Type): TS.Type | undefined {
  return typeInside(project, project.checker.getApparentType(type), "Init");
}
