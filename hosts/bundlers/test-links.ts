// Vitest finds the tests of a changed file through their imports, but one whose uses were all inlined is dropped.
import type { ts as TS } from "ts-morph";
import { internalProgram } from "../internals.js";
import { transpile } from "../project/transpile.js";
import type { Output, Workspace } from "../project/workspace.js";
import type { Serving } from "./edits.js";

export interface Links {
  /** To go after the module's code. It has the dropped imports, in a form that never runs. */
  readonly code: string;
  /** To give to `addWatchFile`. */
  readonly files: readonly string[];
}

export function testLinks({ tests }: Serving, workspace: Workspace, fileName: string): Links {
  const output = workspace.output(fileName);
  const kind = output.expanded && tests?.links;
  const dropped = kind === "imports" ? droppedImports(workspace, fileName, output) : [];
  return {
    code: dropped.map((name) => `\n;globalThis.placing$never && import(${JSON.stringify(name)});`).join(""),
    files: kind === "files" ? workspace.dependenciesOf(fileName).files : [],
  };
}

/** The files that they lead to, which Vite can resolve even where only TypeScript knows the specifier. */
function droppedImports(workspace: Workspace, fileName: string, output: Output): string[] {
  const { ts, program } = workspace;
  const importsOf = (expanded: Output["expanded"]): string[] => {
    const { code } = transpile(workspace, fileName, { ...output, expanded }, "bundler");
    return ts
      .createSourceFile("output.jsx", code, ts.ScriptTarget.ESNext)
      .statements.filter(ts.isImportDeclaration)
      .map(({ moduleSpecifier }) => (moduleSpecifier as TS.StringLiteral).text);
  };
  const kept = new Set(importsOf(output.expanded));
  const dropped = new Set(importsOf(undefined).filter((specifier) => !kept.has(specifier)));
  const file = program.getSourceFile(fileName);
  return (file?.statements ?? []).flatMap((statement) => {
    const specifier = ts.isImportDeclaration(statement) ? statement.moduleSpecifier : undefined;
    if (!file || !specifier || !ts.isStringLiteral(specifier) || !dropped.has(specifier.text)) return [];
    const mode = program.getModeForUsageLocation(file, specifier);
    const { resolvedModule } = internalProgram(program).getResolvedModule(file, specifier.text, mode) ?? {};
    const code = resolvedModule?.resolvedFileName.replace(/\.d\.([cm]?)ts$/, ".$1js");
    return code && !code.includes("/node_modules/") && ts.sys.fileExists(code) ? [code] : [];
  });
}
