// Checks inheritance: what is marked is final, and a marked class only extends another.
import type { ts as TS } from "ts-morph";
import { classInfo, keyOfMember, lineage } from "../model/classes.js";
import { isMarkedClass, markedClassesIn, markedFunction } from "../model/marks.js";
import { isStub } from "../model/names.js";
import { sitesIn } from "../model/sites.js";
import type { Project } from "../project.js";
import { isFunction, isStatic } from "../syntax.js";
import type { Report } from "./report.js";

export function checkClasses(project: Project, file: TS.SourceFile, report: Report): void {
  for (const node of markedClassesIn(project, file)) {
    const { extended, base } = classInfo(project, node);
    if (extended && !(base && isMarkedClass(project, base.node)))
      report("unmarked-base", extended, { base: extended.getText() });
  }
  for (const node of sitesIn(project, file).subclasses) checkOverrides(project, node, report);
}

function checkOverrides(project: Project, node: TS.ClassLikeDeclaration, report: Report): void {
  const { ts } = project;
  const info = classInfo(project, node);
  const finals = new Map<string, string>();
  const idOf = (member: TS.ClassElement): string | undefined => {
    const key = member.name && !ts.isPrivateIdentifier(member.name) ? keyOfMember(project, member) : undefined;
    return key === undefined ? undefined : `${isStatic(ts, member) ? "static " : ""}${key}`;
  };
  for (const { node: ancestor } of lineage(info).slice(0, -1)) {
    for (const member of ancestor.members) {
      const id = isFunction(ts, member) && !isStub(member) ? idOf(member) : undefined;
      if (id === undefined) continue;
      const owner = ancestor.name?.text ?? "its base class";
      if (markedFunction(project, member)) finals.set(id, `it is marked in ${owner}`);
      else if (isMarkedClass(project, ancestor)) finals.set(id, `${owner} is a marked class`);
    }
  }
  const hasCode = (member: TS.ClassElement): boolean =>
    ts.isPropertyDeclaration(member)
      ? info.properties.includes(member) || isStatic(ts, member)
      : isFunction(ts, member);
  const members = [
    ...node.members.filter(hasCode).map((member) => ({ id: idOf(member), name: member.name })),
    ...info.parameterProperties.map(({ name }) => ({ id: name.text, name })),
  ];
  for (const { id, name } of members) {
    const reason = id === undefined ? undefined : finals.get(id);
    if (reason && name) report("override", name, { name: name.getText(), reason });
  }
}
