// Checks inheritance: what is marked is final, and a marked class only extends another.
import type { ts as TS } from "ts-morph";
import { ancestorsOf } from "../model/ancestors.js";
import { isReplaceable } from "../model/callees.js";
import { classInfo, isRebound, keyOfMember } from "../model/classes.js";
import { hookKindOfName } from "../model/hooks.js";
import { keyOfAccess } from "../model/keys.js";
import { isMarkedClass, markedClassesIn, markedFunction } from "../model/marks.js";
import { isStub } from "../model/names.js";
import { mayNameFinalClass, sitesIn } from "../model/sites.js";
import { symbolOf, typeAt } from "../model/symbols.js";
import type { Project } from "../project.js";
import { type Access, isFunction, isStatic } from "../syntax.js";
import { checkInheritedParts } from "./inherited-parts.js";
import type { Report } from "./report.js";

export function checkClasses(project: Project, file: TS.SourceFile, report: Report): void {
  for (const node of markedClassesIn(project, file)) {
    const { extended, base } = classInfo(project, node);
    if (extended && !(base && isMarkedClass(project, base.node)))
      report("unmarked-base", extended, { base: extended.getText() });
  }
  const { calls, subclasses, methodWrites } = sitesIn(project, file);
  for (const node of subclasses) checkOverrides(project, node, report);
  for (const call of calls.filter(project.ts.isCallExpression)) checkMixin(project, call, report);
  // With every call kept, a test may put a spy in a method's place.
  for (const access of project.options.inline ? methodWrites : []) checkReplacement(project, access, report);
}

function whyFinal(project: Project, member: TS.Node): string | undefined {
  const { ts } = project;
  if (!isFunction(ts, member) || isStub(member) || !ts.isClassLike(member.parent)) return undefined;
  const owner = member.parent.name?.text ?? "its base class";
  if (markedFunction(project, member)) return `it is marked in ${owner}`;
  return isMarkedClass(project, member.parent) && !isReplaceable(project, member)
    ? `${owner} is a marked class`
    : undefined;
}

/** The class whose instance `this` is. */
function classOfThis({ ts }: Project, node: TS.Node): TS.ClassLikeDeclaration | undefined {
  const bindsThis = (outer: TS.Node): boolean =>
    ts.isClassElement(outer) || (isFunction(ts, outer) && !ts.isArrowFunction(outer));
  const home = node.kind === ts.SyntaxKind.ThisKeyword ? ts.findAncestor(node, bindsThis) : undefined;
  if (!home || isStatic(ts, home) || ts.isClassStaticBlockDeclaration(home)) return undefined;
  return ts.isClassLike(home.parent) ? home.parent : undefined;
}

function checkReplacement(project: Project, access: Access, report: Report): void {
  const { ts } = project;
  const key = keyOfAccess(project, access);
  const own = symbolOf(project, access)?.declarations ?? [];
  // In JavaScript, the assignment declares a property of the subclass.
  const subclass = own.some(ts.isExpression) ? classOfThis(project, access.expression) : undefined;
  const inherited = subclass ? inheritedMembers(project, subclass, key) : [];
  const reason = [...own, ...inherited]
    .filter((node) => !ts.isAccessor(node))
    .map((node) => whyFinal(project, node))
    .find(Boolean);
  if (reason && !isRebound(project, access)) report("override", access, { name: key ?? "", reason });
}

function idOf(project: Project, member: TS.ClassElement): string | undefined {
  const { ts } = project;
  const { name } = member;
  if (!name || ts.isPrivateIdentifier(name) || hookKindOfName(name)) return undefined;
  return `${isStatic(ts, member) ? "static " : ""}${keyOfMember(project, member) ?? name.getText()}`;
}

const inheritedMembers = (project: Project, node: TS.ClassLikeDeclaration, id: string | undefined): TS.ClassElement[] =>
  ancestorsOf(project, node).flatMap(({ members }) => members.filter((member) => idOf(project, member) === id));

/** The members of a class that take the place of a final one of these ancestors. */
function overridesIn(
  project: Project,
  node: TS.ClassLikeDeclaration,
  ancestors: readonly TS.ClassLikeDeclaration[],
): { name: TS.Node; reason: string }[] {
  const { ts } = project;
  const info = classInfo(project, node);
  const finals = new Map<string | undefined, string>();
  for (const member of ancestors.flatMap(({ members }) => [...members])) {
    const [id, reason] = [idOf(project, member), whyFinal(project, member)];
    if (id !== undefined && reason) finals.set(id, reason);
  }
  const hasCode = (member: TS.ClassElement): boolean =>
    ts.isPropertyDeclaration(member)
      ? info.properties.includes(member) || isStatic(ts, member)
      : isFunction(ts, member);
  const members = [
    ...node.members.filter(hasCode).map((member) => ({ id: idOf(project, member), name: member.name })),
    ...info.parameterProperties.map(({ name }) => ({ id: name.text, name })),
  ];
  return members.flatMap(({ id, name }) => {
    const reason = finals.get(id);
    return reason && name ? [{ name, reason }] : [];
  });
}

function checkOverrides(project: Project, node: TS.ClassLikeDeclaration, report: Report): void {
  for (const { name, reason } of overridesIn(project, node, ancestorsOf(project, node)))
    report("override", name, { name: name.getText(), reason });
  checkHalves(project, node, report);
  checkInheritedParts(project, node, report);
}

/** A placed call would run the subclass's member in the place of its base's half. */
function checkHalves(project: Project, node: TS.ClassLikeDeclaration, report: Report): void {
  const { ts } = project;
  const isGenerated = (member: TS.ClassElement): boolean => isFunction(ts, member) && isStub(member);
  for (const member of node.members) {
    const name = member.name?.getText() ?? "";
    const original = name.replace(/(Init|Uninit)$/, "");
    if (original === name || name.startsWith("#") || !isFunction(ts, member) || isStub(member)) continue;
    if (inheritedMembers(project, node, idOf(project, member)).some(isGenerated))
      report("name-clash", member.name ?? member, { name, original });
  }
}

/** A generic mixin only learns what it extends at its call. */
function checkMixin(project: Project, call: TS.CallExpression, report: Report): void {
  const { ts } = project;
  const [argument] = call.arguments;
  if (!argument || !mayNameFinalClass(project, argument)) return;
  const base = symbolOf(project, argument)?.valueDeclaration;
  if (!base || !ts.isClassLike(base)) return;
  const ancestors = [...ancestorsOf(project, base), base];
  for (let outer: TS.Node = call, inner: TS.Node = argument; ts.isCallExpression(outer); outer = outer.parent) {
    if (outer.arguments[0] !== inner) return;
    inner = outer;
    const result = typeAt(project, outer);
    const mixin = result.isIntersection() ? result.types[0]?.getSymbol()?.valueDeclaration : undefined;
    if (!mixin || !ts.isClassLike(mixin) || ancestors.includes(mixin)) return;
    // One that is bound to the class has been reported already.
    const foreseen = ancestorsOf(project, mixin);
    const unforeseen = ancestors.filter((each) => !foreseen.includes(each));
    for (const { name, reason } of overridesIn(project, mixin, unforeseen))
      report("override", outer.expression, { name: name.getText(), reason });
  }
}
