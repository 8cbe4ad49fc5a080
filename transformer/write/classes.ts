import type { ts as TS } from "ts-morph";
import type { Module } from "../lower/scope.js";
import { classInfo, plainParameterKeys } from "../model/classes.js";
import { classLayout } from "../model/layouts.js";
import { canMake, isManaged, runsCode } from "../model/managed.js";
import { indentOf, indentUnit } from "../syntax.js";
import { at } from "../text/code.js";
import { type ManagedClass, rewriteConstructor, rewriteFields } from "./class-fields.js";
import { generatedMembers } from "./class-members.js";
import { ownerMembers, rewriteHandOvers } from "./class-owners.js";

export function rewriteClass(module: Module, node: TS.ClassLikeDeclaration): void {
  const { project, edits, linker } = module;
  const info = classInfo(project, node);
  const layout = classLayout(project, node);
  if (!layout) return;
  const isMakeable = isManaged(project, node) && canMake(project, layout);
  const isSwitched = isMakeable && runsCode(project, info) && !plainParameterKeys(project, info);
  // A `var`, since a circular import can run the constructor before the end of this module.
  const flag = isSwitched
    ? linker.helper(info, `${node.name?.text ?? "class"}$isBlank`, (name) => `var ${name};`).resolve()
    : undefined;
  const managed: ManagedClass = { info, layout, flag, isMakeable };
  rewriteFields(module, managed);
  rewriteConstructor(module, managed);
  rewriteHandOvers(module, managed);

  const indent = indentOf(node);
  const start = edits.file.text.slice(0, node.end - 1).trimEnd().length;
  edits.replace(Math.max(start, node.members.end), node.end, () => {
    const members = [...(isMakeable ? generatedMembers(module, managed) : []), ...ownerMembers(module, managed)].map(
      (member) => [`\n${indent}${indentUnit(edits.file)}`, at(node), member],
    );
    const last = node.members.at(-1);
    const isOpen = last && project.ts.isPropertyDeclaration(last) && !last.getText().endsWith(";");
    return [isOpen ? ";" : "", members, `\n${indent}}`];
  });
}
