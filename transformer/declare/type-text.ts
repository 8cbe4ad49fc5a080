// Spells a type for a stub or a cast. That text reaches `.d.ts` files, so it must hold no absolute path.
import type { ts as TS } from "ts-morph";
import { importsOf, relativeSpecifier } from "../link/modules.js";
import { addTo, fact, type Project } from "../project.js";
import { quoted } from "../text/code.js";

/** The checker names a module by its path, without the extension. */
const filesByStem = fact<undefined, Map<string, TS.SourceFile[]>>(({ program }) => {
  const files = new Map<string, TS.SourceFile[]>();
  for (const file of program.getSourceFiles()) addTo(files, file.fileName.replace(/(\.d)?\.[cm]?[jt]sx?$/, ""), file);
  return files;
});

const IMPORTED = /(?<=\bimport\()"(?:[^"\\]|\\["\\u])*"(?=[^)]*\)\.?([\p{ID_Continue}$]*))/gu;

export function typeText(project: Project, type: TS.Type, at: TS.Node, flags: TS.TypeFormatFlags = 0): string {
  const from = at.getSourceFile();
  const home = (type.aliasSymbol ?? type.getSymbol())?.declarations?.[0]?.getSourceFile();
  const text = project.checker.typeToString(type, at, project.ts.TypeFormatFlags.NoTruncation | flags);
  return text.replace(IMPORTED, (literal, name: string) => {
    const files = filesByStem(project, undefined).get(JSON.parse(literal) as string) ?? [];
    const exportsIt = (each: TS.SourceFile): boolean => {
      const module = project.checker.getSymbolAtLocation(each);
      return !!module && !!project.checker.tryGetMemberInModuleExports(name, module);
    };
    const file = files.find((each) => each === home && exportsIt(each)) ?? files.find(exportsIt) ?? files[0];
    if (!file) return literal;
    const known = importsOf(project, from).find((each) => each.file === file)?.specifier;
    return quoted(known ?? relativeSpecifier(project, from, file).replace(/\.d(\.[cm]?[jt]s)?$/, "$1"));
  });
}
