// Checks the calls of the runtime's names, and the uses of embedded fields.
import type { ts as TS } from "ts-morph";
import { importsOf } from "../link/modules.js";
import { functionNamed, hasPublishedPair, markedClassNamed } from "../model/callees.js";
import { classInfo, lineage } from "../model/classes.js";
import { isConstruction, isLiteral, valueLayout, valueType } from "../model/constructions.js";
import { embeddedValuesIn } from "../model/embedding.js";
import { hereTarget } from "../model/here.js";
import {
  ARITY,
  holderMade,
  intrinsicCalled,
  intrinsicOf,
  isCompiledAway,
  isMarker,
  typeInside,
} from "../model/intrinsics.js";
import { type Field, fieldOf, isPrimitive, isSealed, type Layout, membersOf, nameOf } from "../model/layouts.js";
import { markedFunction } from "../model/marks.js";
import { isBuiltIn } from "../model/constants.js";
import { owns } from "../model/ownership.js";
import { classUnionLayout, isPolymorphic } from "../model/polymorphism.js";
import { sitesIn } from "../model/sites.js";
import { referencesTo, symbolOf, typeAt } from "../model/symbols.js";
import { isInit, targetLayout } from "../model/targets.js";
import type { Project } from "../project.js";
import { enclosingFunction, isBinary, outcomes, unwrap, wrapped, writerOf } from "../syntax.js";
import { checkZeroed } from "./ownership.js";
import type { Report } from "./report.js";

export function checkUses(project: Project, file: TS.SourceFile, report: Report): void {
  const { ts } = project;
  const { intrinsics, embeddedWrites } = sitesIn(project, file);
  for (const call of intrinsics) {
    const name = intrinsicCalled(project, call);
    if (!isCompiledAway(name)) checkBox(project, call, report);
    else if (call.arguments.some(ts.isSpreadElement) || call.arguments.length < ARITY[name])
      report("indirect-use", call.expression, { name });
    else if (name === "slot") checkSlot(project, call, report);
    else if (name === "place") checkPlace(project, call, report);
    else if (name === "zeroed") checkZeroed(project, call, report);
    else if (name === "defer") checkValue(project, call.arguments[0] as TS.Expression, undefined, report);
    else if (name === "here" && !hereTarget(project, call)) report("here-outside", call);
  }
  for (const access of embeddedWrites) {
    const fn = enclosingFunction(ts, access);
    const writer = writerOf(ts, access);
    const owner = ts.findAncestor(symbolOf(project, access)?.valueDeclaration, ts.isClassLike);
    const isPlain = writer && isBinary(ts, writer, ts.SyntaxKind.EqualsToken) && unwrap(ts, writer.left) === access;
    const isInit =
      isPlain &&
      fn &&
      ts.isConstructorDeclaration(fn) &&
      fn.parent === owner &&
      access.expression.kind === ts.SyntaxKind.ThisKeyword;
    if (!isInit)
      report("embedded-assignment", access, { field: symbolOf(project, access)?.name ?? "", target: access.getText() });
  }
  for (const { value, layout } of embeddedValuesIn(project, file))
    if (layout) checkPart(project, value, layout, report);
  for (const { names } of importsOf(project, file)) for (const name of names) checkMentions(project, name, report);
}

/** A parent's slot comes with parts of its fields' own types, which can't take on another class's fields or methods. */
function checkPart(project: Project, valueNode: TS.Expression, part: Layout, report: Report): void {
  const { ts, checker } = project;
  for (const node of outcomes(ts, valueNode).filter(
    (each) => isConstruction(project, each) && !isLiteral(project, each),
  )) {
    const given = valueLayout(project, node);
    const value = given?.usual ?? given;
    if (!value?.classNode || value.classNode === part.classNode) continue;
    if (isPolymorphic(project, part) && !owns(project, value)) continue;
    const isOnPrototype = ({ key }: Field): boolean =>
      ((checker.getPropertyOfType(value.type, key)?.flags ?? 0) & ts.SymbolFlags.Method) !== 0;
    if (part.classNode || (part.fields.some(isOnPrototype) && value.fields.some(({ key }) => !fieldOf(part, key))))
      report("mismatched-target", node, { value: nameOf(project, value), target: nameOf(project, part) });
  }
}

function checkMentions(project: Project, imported: TS.Identifier, report: Report): void {
  const { ts } = project;
  const isNamespace = ts.isNamespaceImport(imported.parent);
  if (!isNamespace && !intrinsicOf(project, imported)) return;
  for (const reference of referencesTo(project, imported)) {
    const mention = isNamespace && ts.isPropertyAccessExpression(reference.parent) ? reference.parent : reference;
    const name = intrinsicOf(project, mention);
    const use = wrapped(ts, mention);
    const isDirect = isMarker(name)
      ? ts.isDecorator(use.parent)
      : ts.isCallExpression(use.parent) && use.parent.expression === use;
    if (name && (isCompiledAway(name) || isMarker(name)) && !isDirect && !ts.isExportSpecifier(use.parent))
      report("indirect-use", mention, { name });
  }
}

function checkBox(project: Project, call: TS.CallExpression, report: Report): void {
  const [value, other] = call.arguments;
  const isSlot = value && membersOf(typeAt(project, value)).some((type) => typeInside(project, type, "Slot"));
  if (!value || other || project.ts.isSpreadElement(value) || isSlot)
    report("bad-box", call, { owner: holderMade(project, call) ?? "Box" });
}

function checkSlot(project: Project, call: TS.CallExpression, report: Report): void {
  const { ts } = project;
  const argument = unwrap(ts, call.arguments[0] as TS.Expression);
  const maker = ts.isExpressionWithTypeArguments(argument) ? argument.expression : argument;
  if (isInit(project, maker) === true) return;
  const fn = functionNamed(project, maker);
  if (!markedClassNamed(project, maker) && !(fn && markedFunction(project, fn)) && !hasPublishedPair(project, maker))
    report("bad-slot", argument);
}

function checkPlace(project: Project, call: TS.CallExpression, report: Report): void {
  checkValue(project, call.arguments[1] as TS.Expression, targetLayout(project, call), report);
}

/** A subclass of a built-in collection holds more than its fields. */
function hasHiddenContents(project: Project, { classNode }: Layout): boolean {
  const [root] = classNode ? lineage(classInfo(project, classNode)) : [];
  const base = root?.extended && symbolOf(project, root.extended);
  return !!base && /(Array|Map|Set|Date)$/.test(base.name) && isBuiltIn(project, base);
}

const canTakeClass = (project: Project, target: Layout, value: Layout): boolean =>
  isPolymorphic(project, target) &&
  project.checker.isTypeAssignableTo(value.type, target.type) &&
  !isSealed(value) &&
  !owns(project, value);

function checkValue(project: Project, valueNode: TS.Expression, target: Layout | undefined, report: Report): void {
  const { ts, checker } = project;
  for (const node of outcomes(ts, valueNode)) {
    const given = valueLayout(project, node);
    const value = given?.usual ?? given;
    const type = typeAt(project, node);
    // The left side of `a && b` is only ever passed on.
    const isNothing = (checker.getNonNullableType(type).flags & ts.TypeFlags.Never) !== 0;
    if (isNothing || (isPrimitive(project, type) && node !== unwrap(ts, valueNode))) continue;
    const fitsTarget = (): boolean =>
      isLiteral(project, node) ||
      (isPolymorphic(project, target) && classUnionLayout(project, valueType(project, node)) !== undefined);
    if (value ? hasHiddenContents(project, value) : !(target && fitsTarget()))
      report("no-layout", node, { type: checker.typeToString(type) });
    if (!target?.classNode || !value?.classNode || target.classNode === value.classNode) continue;
    if (canTakeClass(project, target, value)) continue;
    const isSubclass = lineage(classInfo(project, target.classNode)).some(
      (ancestor) => ancestor.node === value.classNode,
    );
    if (isConstruction(project, node) || isSubclass)
      report("mismatched-target", node, { value: nameOf(project, value), target: nameOf(project, target) });
  }
}
