// Checks `@owned`, dispose hooks, `here` and `zeroed`.
import type { ts as TS } from "ts-morph";
import { resultLayout } from "../model/constructions.js";
import { buildsDirectly, fillsSlotOnce } from "../model/direct.js";
import { needsOwnCall } from "../model/halves.js";
import { usesOwnSlot } from "../model/here.js";
import { hookKindOfName } from "../model/hooks.js";
import { layoutOf } from "../model/layouts.js";
import { plansIn } from "../model/literals.js";
import { isFieldDeclaration, markedFunctionsIn, markersIn } from "../model/marks.js";
import { guardedIn, isDisposable, isOwner, ownHooks } from "../model/ownership.js";
import { symbolOf } from "../model/symbols.js";
import { faultOfField, pathWithoutZero, zeroedLayout, zeroText } from "../model/zeros.js";
import type { Project } from "../project.js";
import type { FunctionNode } from "../syntax.js";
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
  for (const [node, layout] of plansIn(project, file)) {
    for (const { name } of layout.classNode && ts.isObjectLiteralExpression(node) ? node.properties : [])
      if (name && hookKindOfName(name))
        report("bad-hook", name, { type: checker.typeToString(layout.type), hook: name.getText() });
  }
  for (const { node, name } of markedFunctionsIn(project, file)) {
    const reason = buildsDirectly(project, node) ? whyNotInPlace(project, node) : undefined;
    if (reason) report("not-in-place", nameOrSelf(project, node), { name, reason });
  }
}

function checkOwned(project: Project, node: TS.Node, report: Report): void {
  const { ts, checker } = project;
  const at = nameOrSelf(project, node);
  if (!isFieldDeclaration(ts, node)) return report("bad-owned", at);
  const property = ts.isBinaryExpression(node) ? symbolOf(project, node.left) : undefined;
  const type = property ? checker.getTypeOfSymbol(property) : checker.getTypeAtLocation(node);
  if (!isDisposable(project, type))
    report("not-disposable", at, { field: at.getText(), type: checker.typeToString(type) });
}

function whyNotInPlace(project: Project, fn: FunctionNode): string | undefined {
  if (needsOwnCall(project, fn))
    return "it uses `arguments` or a name of its own. Use a rest parameter, or the outer name";
  // A second owner can't be built over the first, which the runtime sees to.
  const isChecked = isOwner(project, resultLayout(project, fn)) && !usesOwnSlot(project, fn);
  return isChecked || fillsSlotOnce(project, fn)
    ? undefined
    : "a local that it returns may be built more than once. Return each construction directly";
}

export function checkZeroed(project: Project, call: TS.CallExpression, report: Report): void {
  const { checker } = project;
  const type = checker.getTypeAtLocation(call);
  const name = checker.typeToString(type);
  const spread = zeroedLayout(project, call);
  const whole = layoutOf(project, type);
  if (!spread && zeroText(project, type)) return;
  const paths = spread
    ? spread.fields.map((field) => faultOfField(project, field))
    : [whole ? pathWithoutZero(project, whole) : []];
  for (const path of paths)
    if (path) report("no-zero", call, { what: path.length > 0 ? `The field "${path.join(".")}" of ${name}` : name });
}
