// Vitest finds the tests of a changed file through their imports, but one whose uses were all inlined is dropped.
import type { ts as TS } from "ts-morph";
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
    code: dropped.map((specifier) => `\n;globalThis.placing$never && import(${JSON.stringify(specifier)});`).join(""),
    files: kind === "files" ? workspace.dependenciesOf(fileName).files : [],
  };
}

function droppedImports(workspace: Workspace, fileName: string, output: Output): string[] {
  const { ts } = workspace;
  const importsOf = (expanded: Output["expanded"]): string[] => {
    const { code } = transpile(workspace, fileName, { ...output, expanded }, "bundler");
    return ts
      .createSourceFile("output.jsx", code, ts.ScriptTarget.ESNext)
      .statements.filter(ts.isImportDeclaration)
      .map(({ moduleSpecifier }) => (moduleSpecifier as TS.StringLiteral).text);
  };
  const kept = new Set(importsOf(output.expanded));
  return importsOf(undefined).filter((specifier) => !kept.has(specifier));
}
