// Finds the types whose values bring code of their own, which may need fields that the type doesn't name.
//
//   interface Shape { area(): number }        abstract class Shape { abstract area(): number }
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { isAbstract, walk } from "../syntax.js";
import { hasEmbedded, isSealed, type Layout } from "./layouts.js";
import { owns } from "./ownership.js";
import { typeAt } from "./symbols.js";

/** Whether a member may be on a value's prototype, though the type that it is known by is no class. */
export function isMethodOfAClass({ ts }: Project, declaration: TS.Declaration | undefined): boolean {
  if (!declaration) return false;
  return (
    ts.isMethodSignature(declaration) || (ts.isMethodDeclaration(declaration) && ts.isClassLike(declaration.parent))
  );
}

/** A copy of such a value needs its class and all of its keys. A type with parts of its own fixes their layout. */
export function isPolymorphic(project: Project, layout: Layout | undefined): boolean {
  if (!layout || layout.isPartial || layout.variants) return false;
  const { classNode, fields } = layout;
  const bringsCode = classNode
    ? isAbstract(project.ts, classNode)
    : fields.some(
        ({ declaration, isOptional }) =>
          !isOptional && (isMethodOfAClass(project, declaration) || isImplementedByMethod(project, declaration)),
      );
  return bringsCode && !hasEmbedded(layout) && !isSealed(layout) && !owns(project, layout);
}

/** The members of a file's own types that its classes implement by a method. No other file is sure to be watched. */
const implementedByMethods = fact((project, file: TS.SourceFile): ReadonlySet<TS.Declaration> => {
  const { ts } = project;
  const members = new Set<TS.Declaration>();
  if (project.program.isSourceFileDefaultLibrary(file) || !file.text.includes("implements")) return members;
  walk(file, (node) => {
    if (!ts.isClassLike(node)) return;
    const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
    const methods = node.members
      .filter(ts.isMethodDeclaration)
      .flatMap(({ name }) => ("text" in name ? name.text : []));
    for (const type of clause?.types.map((each) => typeAt(project, each)) ?? [])
      for (const name of methods) for (const member of type.getProperty(name)?.declarations ?? []) members.add(member);
  });
  return members;
});

/** As `area: () => number` can be. Most such properties are only data, so it takes a class to show otherwise. */
function isImplementedByMethod(project: Project, declaration: TS.Declaration | undefined): boolean {
  if (!declaration || !project.ts.isPropertySignature(declaration)) return false;
  return implementedByMethods(project, declaration.getSourceFile()).has(declaration);
}
