// Spells a type for a stub or a cast. That text reaches `.d.ts` files, so it must hold no absolute path.
import type { ts as TS } from "ts-morph";
import { type Import, importsOf, relativeSpecifier } from "../link/modules.js";
import { isBuiltIn } from "../model/constants.js";
import { resolveAlias } from "../model/symbols.js";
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
    const imports = importsOf(project, from);
    // A path into `node_modules` wouldn't hold where the declarations are installed.
    const passesItOn = ({ module }: Import): boolean => {
      const exported = module && project.checker.tryGetMemberInModuleExports(name, module);
      return !!exported && resolveAlias(project, exported).declarations?.[0]?.getSourceFile() === file;
    };
    const isInstalled = project.program.isSourceFileFromExternalLibrary(file);
    const known = (imports.find((each) => each.file === file) ?? (isInstalled ? imports.find(passesItOn) : undefined))
      ?.specifier;
    return quoted(known ?? relativeSpecifier(project, from, file).replace(/\.d(\.[cm]?[jt]s)?$/, "$1"));
  });
}

/** A built-in type, though the user may have taken its name. */
export function globalType(project: Project, name: string, at: TS.Node): string {
  const meant = project.checker.resolveName(name, at, project.ts.SymbolFlags.Type, false);
  return !meant || isBuiltIn(project, meant) ? name : `globalThis.${name}`;
}
