// Finds the code that a call which stays a call may run.
import type { ts as TS } from "ts-morph";
import { ancestorsOf } from "../model/ancestors.js";
import { functionOfSymbol } from "../model/callees.js";
import { keyOfMember } from "../model/classes.js";
import { generatedNamesIn } from "../model/generated.js";
import { membersOf } from "../model/layouts.js";
import type { MarkedFunction } from "../model/marks.js";
import { sitesIn } from "../model/sites.js";
import { destructuredBy } from "../model/patterns.js";
import { symbolOf, typeAt } from "../model/symbols.js";
import { addTo, fact, type Project } from "../project.js";
import { type FunctionNode, isAccess, isAmbient, isFunction, isStatic } from "../syntax.js";
import { isFrugalBuiltIn } from "./built-ins.js";

const subclassesOf = fact<undefined, Map<TS.Node, TS.ClassLikeDeclaration[]>>((project) => {
  const byAncestor = new Map<TS.Node, TS.ClassLikeDeclaration[]>();
  for (const file of project.program.getSourceFiles()) {
    for (const node of sitesIn(project, file).subclasses) {
      for (const ancestor of ancestorsOf(project, node)) addTo(byAncestor, ancestor, node);
    }
  }
  return byAncestor;
});

/** A method comes with every override that the program has, unless it is called on `super`. Nothing if any of them has no code to look at. */
export function implementationsOf(
  project: Project,
  symbol: TS.Symbol | undefined,
  isWrite: boolean,
  isOnSuper: boolean,
): FunctionNode[] | undefined {
  const { ts } = project;
  const isWanted = (node: TS.Node): boolean => !ts.isAccessor(node) || ts.isSetAccessor(node) === isWrite;
  const wanted = symbol?.declarations?.filter(isWanted) ?? [];
  // A member of a union has a declaration from each of its types, so a built-in may come with a user's method.
  const isFrugal = isFrugalBuiltIn(project, symbol);
  const members = isFrugal ? wanted.filter((node) => isFunction(ts, node)) : wanted;
  if (isFrugal && members.length === 0) return [];
  if (members.length === 0 || !members.every(ts.isClassElement)) {
    const fn = functionOfSymbol(project, symbol);
    return fn && [fn];
  }
  const overrides = (isOnSuper ? [] : members).flatMap((member) =>
    (subclassesOf(project, undefined).get(member.parent) ?? []).flatMap((subclass) =>
      subclass.members.filter(
        (other) =>
          keyOfMember(project, other) === keyOfMember(project, member) &&
          isStatic(ts, other) === isStatic(ts, member) &&
          isWanted(other),
      ),
    ),
  );
  const all = [...members, ...overrides];
  if (all.some((node) => !ts.isFunctionLike(node) || isAmbient(ts, node))) return undefined;
  const found = all.filter((node): node is FunctionNode & TS.ClassElement => isFunction(ts, node));
  return found.length > 0 ? found : undefined;
}

/** The marked function whose init half a call such as `a.addInit(…)` names. */
export function originalOfInit(project: Project, stub: FunctionNode): MarkedFunction | TS.ClassDeclaration | undefined {
  const name = stub.name?.getText();
  const generated = generatedNamesIn(project, stub.getSourceFile()).find((each) => {
    const holder = each.place.kind === "scope" ? each.place.node.parent : each.place.node;
    return each.name === name && each.half !== "uninit" && holder === stub.parent;
  });
  return generated?.original;
}

/** The properties that an access, or a part of a pattern, may read or write. */
export function propertiesUsed(project: Project, node: TS.Node): TS.Symbol[] {
  const { ts } = project;
  const named = isAccess(ts, node) ? symbolOf(project, node) : destructuredProperty(project, node);
  if (named || !ts.isElementAccessExpression(node)) return named ? [named] : [];
  const holder = typeAt(project, node.expression).getNonNullableType();
  const isOfClass = ({ valueDeclaration: declaration }: TS.Symbol): boolean =>
    !!declaration && ts.isClassLike(declaration.parent);
  const keyed = membersOf(typeAt(project, node.argumentExpression)).flatMap(
    (key) => (key.isStringLiteral() && holder.getProperty(key.value)) || [],
  );
  return keyed.filter(isOfClass);
}

function destructuredProperty(project: Project, node: TS.Node): TS.Symbol | undefined {
  const part = destructuredBy(project, node);
  return part && "text" in part.name ? part.whole.getProperty(part.name.text) : undefined;
}
