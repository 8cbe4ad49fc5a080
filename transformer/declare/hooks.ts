// Gives the types of classes that own resources the dispose methods that they get.
import type { ts as TS } from "ts-morph";
import { ownHooks } from "../model/class-hooks.js";
import { classInfo, lineage } from "../model/classes.js";
import { type HookKind, hookKindOfName } from "../model/hooks.js";
import { classLayout, elementType, isList, type Layout, layoutOf } from "../model/layouts.js";
import { markedFunction } from "../model/marks.js";
import { STUB_BODY } from "../model/names.js";
import { guardedIn, hooksOf, isGuarded, isOwnedField } from "../model/ownership.js";
import type { Project } from "../project.js";
import { hasModifier, isAsync, isJavaScript, memberIndent } from "../syntax.js";
import type { Insertion } from "../text/insertions.js";

export function hookStubs(project: Project, file: TS.SourceFile): Insertion[] {
  return guardedIn(project, file).flatMap((node): Insertion[] => {
    const indent = memberIndent(node);
    const lines = missingHooks(project, node).map((kind) => {
      const result = kind === "dispose" ? "void" : "Promise<void>";
      const head = isJavaScript(file)
        ? `/** @returns {${result}} */ [Symbol.${kind}]()`
        : `[Symbol.${kind}](): ${result}`;
      return `\n${indent}${head} ${STUB_BODY}`;
    });
    return lines.length > 0 ? [{ pos: node.members.pos, text: lines.join(""), isStub: true }] : [];
  });
}

/** `noImplicitOverride` would ask for a modifier that a stock compiler, which sees no stub in the base, refuses. */
export function hookOverrides(project: Project, file: TS.SourceFile): Insertion[] {
  const { ts, program } = project;
  if (!program.getCompilerOptions().noImplicitOverride || isJavaScript(file) || !file.text.includes("ispose]"))
    return [];
  return guardedIn(project, file).flatMap((node) => {
    const ancestors = lineage(classInfo(project, node))
      .slice(0, -1)
      .filter((each) => isGuarded(project, each.node));
    const stubbed = ancestors.flatMap((each) => missingHooks(project, each.node));
    return ownHooks(project, node).flatMap((hook): Insertion[] => {
      const isBare = !hasModifier(ts, hook, ts.SyntaxKind.OverrideKeyword);
      const later = ts.canHaveModifiers(hook)
        ? hook.modifiers?.find((each) => /^(async|readonly)$/.test(each.getText()))
        : undefined;
      const pos = (later ?? hook.name ?? hook).getStart();
      return isBare && stubbed.some((kind) => kind === hookKindOfName(hook.name)) ? [{ pos, text: "override " }] : [];
    });
  });
}

/** Both exist at run time. The type only shows the one that can finish the job, so that `using` is not used on the other. */
function missingHooks(project: Project, node: TS.ClassLikeDeclaration): HookKind[] {
  const layout = classLayout(project, node);
  const { base } = classInfo(project, node);
  if (!layout) return [];
  const inherited = base && isGuarded(project, base.node) ? wantedHooks(project, classLayout(project, base.node)) : [];
  const known = [...hooksOf(project, layout.type), ...inherited];
  return wantedHooks(project, layout).filter((kind) => !known.includes(kind));
}

function wantedHooks(project: Project, layout: Layout | undefined): HookKind[] {
  const { ts } = project;
  if (!layout) return [];
  if (needsWaiting(project, layout.type)) return ["asyncDispose"];
  const opensAsync = layout.classNode?.members.some((member) => markedFunction(project, member) && isAsync(ts, member));
  return opensAsync ? ["dispose", "asyncDispose"] : ["dispose"];
}

function needsWaiting(project: Project, type: TS.Type, seen = new Set<TS.Type>()): boolean {
  if (seen.has(type)) return false;
  seen.add(type);
  const hooks = hooksOf(project, type);
  const layout = layoutOf(project, type);
  if (hooks.length > 0 && !hooks.includes("dispose")) return true;
  if (layout && isList(layout)) return needsWaiting(project, elementType(project, layout.type), seen);
  return (
    layout?.fields.some((field) => isOwnedField(project, field) && needsWaiting(project, field.type, seen)) ?? false
  );
}
