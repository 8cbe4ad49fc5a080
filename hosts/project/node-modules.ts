// What Node's two loaders share: which files are the plugin's, where an import leads, and what a file compiles to.
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import type { ts as TS } from "ts-morph";
import { bundledCompiler } from "../bundled-compiler.js";
import { keepingFresh } from "./freshness.js";
import { isBuilt, isSource, isTypeScript, normalised } from "./paths.js";
import { errorOf } from "./problems.js";
import { type JavaScript, transpile, withFirstLine } from "./transpile.js";
import { Workspaces } from "./workspaces.js";

export type NodeFormat = "module" | "commonjs";

/** The key under which an error carries the message for `node --watch`, since a hook's thread can't send it. */
export const WATCH_REPORT = "placingWatchReport";

const RULES = { conditions: ["node"] };
const workspaces = new Workspaces();
const whenFresh = keepingFresh(workspaces);
/** For each file that has been compiled. A run ends when one of its files is asked for again. */
const isFromThisRun = new Map<string, boolean>();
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
  const { ts, compilerOptions, host, program } = workspaces.of(importer, RULES);
  const options = {
    ...compilerOptions,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const mode = format === "module" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const found = ts.resolveModuleName(specifier, importer, options, host, undefined, undefined, mode).resolvedModule;
  if (!found) return undefined;
  // Where `baseUrl` leads to a file that is named like a built-in module, the types say which is meant.
  const isDeclared = ({ name }: TS.Symbol): boolean => name === `"${specifier}"`;
  if (isBuiltin(specifier) && program.getTypeChecker().getAmbientModules().some(isDeclared)) return undefined;
  const { resolvedFileName: fileName, isExternalLibraryImport: isPackage } = found;
  // JavaScript finds other JavaScript by Node's rules.
  const isOurs = isTypeScript(fileName) || (isSource(fileName) && !isPackage && isTypeScript(importer));
  return isOurs ? fs.realpathSync(fileName) : undefined;
}

/** Absent for a file that Node can run as it is. */
export function compile(fileName: string, format: NodeFormat): JavaScript | undefined {
  const compiling = (): JavaScript | undefined => compileAsKnown(fileName, format);
  const isNew = !isFromThisRun.has(fileName);
  // A watcher such as Mocha's loads files again in the same process.
  if (isFromThisRun.get(fileName)) {
    workspaces.refresh();
    for (const name of isFromThisRun.keys()) isFromThisRun.set(name, false);
  }
  isFromThisRun.set(fileName, true);
  // A file that is loaded late must agree with the callees that are running, whatever is on disk by then.
  return isNew ? compiling() : whenFresh(compiling);
}

function compileAsKnown(fileName: string, format: NodeFormat): JavaScript | undefined {
  const workspace = workspaces.of(fileName, RULES);
  const output = workspace.output(fileName);
  // `node --watch` only knows the files that were loaded, and one that was inlined may not be. This is how Node tells it.
  const report = (): object | undefined =>
    process.env.WATCH_REPORT_DEPENDENCIES
      ? { "watch:require": workspace.dependenciesOf(fileName).files.map((name) => path.resolve(name)) }
      : undefined;
  if (output.problems.length > 0) {
    // Node would print each property of the full error.
    const { message } = errorOf(output.problems);
    const error = Object.assign(new Error(message), { stack: message });
    throw Object.defineProperty(error, WATCH_REPORT, { value: report() });
  }
  if (/\.[cm]?js$/.test(fileName) && !output.expanded) return undefined;
  const compiled = transpile(workspace, fileName, output, format);
  const message = output.expanded && report();
  return message ? withFirstLine(compiled, `globalThis.process.send?.(${JSON.stringify(message)});`) : compiled;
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
