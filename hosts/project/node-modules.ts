// What Node's two loaders share: which files are the plugin's, where an import leads, and what a file compiles to.
import fs from "node:fs";
import path from "node:path";
import type { ts as TS } from "ts-morph";
import { bundledCompiler } from "../bundled-compiler.js";
import { isBuilt, isSource, isTypeScript, normalised } from "./paths.js";
import { errorOf } from "./problems.js";
import { type JavaScript, transpile, withFirstLine } from "./transpile.js";
import { Workspaces } from "./workspaces.js";

export type NodeFormat = "module" | "commonjs";

const RULES = { conditions: ["node"] };
const workspaces = new Workspaces();
const ownFolder = `${normalised(path.join(import.meta.dirname, "../.."))}/`;

/** The file's name as the compiler spells it, if the plugin may have to change it. */
export function sourceAt(location: string | null | undefined): string | undefined {
  const fileName = location ? normalised(location) : "";
  // A linked copy of this package is outside node_modules.
  const isOurs = isSource(fileName) && !fileName.startsWith(ownFolder) && fs.existsSync(fileName) && !isBuilt(fileName);
  return isOurs ? fileName : undefined;
}

/** Follows the compiler where it finds a source file, as for `./a.js`, `./a` and `paths`. Node does the rest. */
export function resolveSource(specifier: string, importer: string, format: NodeFormat): string | undefined {
  if (/^[a-z]+:/.test(specifier)) return undefined;
  const { ts, compilerOptions, host } = workspaces.of(importer, RULES);
  const options = {
    ...compilerOptions,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const mode = format === "module" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const found = ts.resolveModuleName(specifier, importer, options, host, undefined, undefined, mode).resolvedModule;
  if (!found) return undefined;
  const { resolvedFileName: fileName, isExternalLibraryImport: isPackage } = found;
  // JavaScript finds other JavaScript by Node's rules.
  const isOurs = isTypeScript(fileName) || (isSource(fileName) && !isPackage && isTypeScript(importer));
  return isOurs ? fs.realpathSync(fileName) : undefined;
}

/** Absent for a file that Node can run as it is. */
export function compile(fileName: string, format: NodeFormat): JavaScript | undefined {
  const workspace = workspaces.of(fileName, RULES);
  const output = workspace.output(fileName);
  if (output.problems.length > 0) {
    // Node would print each property of the full error.
    const { message } = errorOf(output.problems);
    throw Object.assign(new Error(message), { stack: message });
  }
  if (/\.[cm]?js$/.test(fileName) && !output.expanded) return undefined;
  const compiled = transpile(workspace, fileName, output, format);
  if (!output.expanded || !process.env.WATCH_REPORT_DEPENDENCIES) return compiled;
  // `node --watch` only knows the files that were loaded, and one that was inlined may not be. This is how Node tells it.
  const message = JSON.stringify({
    "watch:require": workspace.dependenciesOf(fileName).files.map((name) => path.resolve(name)),
  });
  return withFirstLine(compiled, `globalThis.process.send?.(${message});`);
}

/** As Node decides it: by the extension, then by package.json, then by the syntax. */
export function formatOf(fileName: string): NodeFormat {
  const letter = /\.([cm])[jt]s$/.exec(fileName)?.[1];
  if (letter) return letter === "m" ? "module" : "commonjs";
  const type = packageType(path.dirname(fileName));
  if (type === "module" || type === "commonjs") return type;
  const ts = bundledCompiler();
  const file = ts.createSourceFile(fileName, ts.sys.readFile(fileName) ?? "", ts.ScriptTarget.ESNext);
  const isModuleSyntax = (node: TS.Node): boolean =>
    ts.isImportDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    (ts.isExportAssignment(node) && !node.isExportEquals) ||
    (ts.canHaveModifiers(node) && (node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword) ?? false));
  return file.statements.some(isModuleSyntax) ? "module" : "commonjs";
}

function packageType(folder: string): unknown {
  const manifest = path.join(folder, "package.json");
  if (fs.existsSync(manifest)) return (JSON.parse(fs.readFileSync(manifest, "utf8").trim()) as { type?: unknown }).type;
  return path.dirname(folder) === folder ? undefined : packageType(path.dirname(folder));
}
