// Checks `@owned`, dispose hooks, `here` and `zeroed`.
import type { ts as TS } from "ts-morph";
import { hookHandOvers, ownHooks } from "../model/class-hooks.js";
import {
  isConstruction,
  isThenable,
  operandBuilt,
  resultLayout,
  stagesOf,
  valueLayout,
} from "../model/constructions.js";
import { buildsDirectly, fillsSlotOnce } from "../model/direct.js";
import { embeddedValuesIn } from "../model/embedding.js";
import { needsOwnCall } from "../model/halves.js";
import { usesOwnSlot } from "../model/here.js";
import { hookKindOfName } from "../model/hooks.js";
import { argumentsOf } from "../model/intrinsics.js";
import { type Field, isPrimitive, type Layout, layoutOf, nameOf } from "../model/layouts.js";
import { plansIn } from "../model/literals.js";
import { isFieldDeclaration, markedFunctionsIn, markersIn } from "../model/marks.js";
import { guardedIn, hooksOf, isDisposable, isOwnedField, isOwner, owns } from "../model/ownership.js";
import { sitesIn } from "../model/sites.js";
import { symbolOf, typeAt } from "../model/symbols.js";
import { faultOfField, lacksType, pathWithoutZero, zeroedLayout, zeroText } from "../model/zeros.js";
import type { Project } from "../project.js";
import { containsOwn, type FunctionNode } from "../syntax.js";
import { nameOrSelf } from "./marks.js";
import type { Report } from "./report.js";

export function checkOwnership(project: Project, file: TS.SourceFile, report: Report): void {
  const { ts, checker } = project;
  for (const { name, target } of markersIn(project, file)) if (name === "owned") checkOwned(project, target, report);
  for (const node of guardedIn(project, file)) {
    for (const hook of ownHooks(project, node).filter((member) => !ts.isMethodDeclaration(member)))
      report("bad-hook", hook.name ?? hook, {
        type: node.name?.text ?? "this class",
        hook: hook.name?.getText() ?? "",
      });
  }
  for (const call of sitesIn(project, file).intrinsics) checkChain(project, call, report);
  for (const { value } of embeddedValuesIn(project, file)) checkBuilt(project, value, report);
  for (const [node, layout] of plansIn(project, file)) {
    checkVariants(project, node, layout, report);
    for (const { key } of ts.isObjectLiteralExpression(node) ? hookHandOvers(project, node) : [])
      report("hook-calls-hook", key.parent);
    for (const { name } of layout.classNode && ts.isObjectLiteralExpression(node) ? node.properties : [])
      if (name && hookKindOfName(name))
        report("bad-hook", name, { type: checker.typeToString(layout.type), hook: name.getText() });
  }
  for (const { node, name } of markedFunctionsIn(project, file)) {
    const reason = buildsDirectly(project, node) ? whyNotInPlace(project, node) : undefined;
    if (reason) report("not-in-place", nameOrSelf(project, node), { name, reason });
  }
}

function checkChain(project: Project, call: TS.CallExpression, report: Report): void {
  const { checker } = project;
  const [value, after] = argumentsOf(project, call, "chain") ?? [];
  if (!value || !after) return;
  const given = typeAt(project, value);
  const type = checker.getAwaitedType(given) ?? given;
  if (hooksOf(project, type).length === 0 && !owns(project, layoutOf(project, type))) return;
  const signatures = typeAt(project, after).getCallSignatures();
  const isLate = signatures.some((signature) => isThenable(project, signature.getReturnType()));
  if (isLate || isThenable(project, given))
    report("async-chain", isLate ? after : value, { type: checker.typeToString(type) });
}

function checkVariants(project: Project, node: TS.Node, layout: Layout, report: Report): void {
  const fields = layout.variants?.flatMap((variant) => variant.fields) ?? [];
  const isBorrowed = (field: Field): boolean => !isOwnedField(project, field) && !isPrimitive(project, field.type);
  const mixed = fields.find(
    (field) => field.isOwned && fields.some((each) => each.key === field.key && isBorrowed(each)),
  );
  if (mixed) report("mixed-ownership", node, { field: mixed.key, type: nameOf(project, layout) });
}

/** At run time the copy would be refused too, but only once the value had been made, with nothing to dispose it. */
function checkBuilt(project: Project, value: TS.Expression, report: Report): void {
  for (const node of stagesOf(project, value)) {
    const isOpaque =
      project.ts.isCallOrNewExpression(node) && !isConstruction(project, node) && !operandBuilt(project, node);
    const layout = isOpaque ? valueLayout(project, node) : undefined;
    if (layout && isOwner(project, layout)) report("copied-owner", node, { type: nameOf(project, layout) });
  }
}

function checkOwned(project: Project, node: TS.Node, report: Report): void {
  const { ts, checker } = project;
  const at = nameOrSelf(project, node);
  if (!isFieldDeclaration(ts, node)) return report("bad-owned", at);
  const property = ts.isBinaryExpression(node) ? symbolOf(project, node.left) : undefined;
  const type = property ? checker.getTypeOfSymbol(property) : typeAt(project, node);
  if (!isDisposable(project, type))
    report("not-disposable", at, { field: at.getText(), type: checker.typeToString(type) });
}

function whyNotInPlace(project: Project, fn: FunctionNode): string | undefined {
  if (needsOwnCall(project, fn))
    return "it uses `arguments` or a name of its own. Use a rest parameter, or the outer name";
  const { ts } = project;
  const overrides = (node: TS.Node): boolean =>
    ts.isTryStatement(node) &&
    node.finallyBlock !== undefined &&
    [node.tryBlock, node.finallyBlock].every((block) => containsOwn(ts, block, ts.isReturnStatement));
  if (owns(project, resultLayout(project, fn)) && containsOwn(ts, fn, overrides))
    return "a `return` in `finally` would abandon the value that was built. Return after the `try` statement";
  // A second owner can't be built over the first, which the runtime sees to.
  const isChecked = isOwner(project, resultLayout(project, fn)) && !usesOwnSlot(project, fn);
  return isChecked || fillsSlotOnce(project, fn)
    ? undefined
    : "a local that it returns may be built more than once. Return each construction directly";
}

export function checkZeroed(project: Project, call: TS.CallExpression, report: Report): void {
  const { checker } = project;
  const type = typeAt(project, call);
  const name = checker.typeToString(type);
  const spread = zeroedLayout(project, call);
  const whole = layoutOf(project, type);
  if (lacksType(project, call)) return report("untyped-zeroed", call);
  if (!spread && zeroText(project, type)) return;
  const paths = spread
    ? spread.fields.map((field) => faultOfField(project, field))
    : [whole ? pathWithoutZero(project, whole) : []];
  for (const path of paths)
    if (path) report("no-zero", call, { what: path.length > 0 ? `The field "${path.join(".")}" of ${name}` : name });
}
