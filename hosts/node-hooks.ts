// Node's module hooks: they find and compile TypeScript, and the JavaScript that the plugin changes.
import fs from "node:fs";
import type { LoadHook, ResolveHook } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { ts as TS } from "ts-morph";
import { isSource, isTypeScript, normalised } from "./project/paths.js";
import { errorOf } from "./project/problems.js";
import { transpile, withInlineMap } from "./project/transpile.js";
import type { Workspace } from "./project/workspace.js";
import { Workspaces } from "./project/workspaces.js";

const workspaces = new Workspaces();
const ownFolder = `${normalised(path.join(import.meta.dirname, "../.."))}/`;

function sourceAt(url: string | undefined): string | undefined {
  const fileName = url?.startsWith("file:") ? normalised(fileURLToPath(url)) : undefined;
  // A linked copy of this package is outside node_modules.
  return fileName && isSource(fileName) && !fileName.startsWith(ownFolder) && fs.existsSync(fileName)
    ? fileName
    : undefined;
}

/** Follows the compiler where it finds a source file, as for `./a.js`, `./a` and `paths`. Node does the rest. */
export const resolve: ResolveHook = (specifier, context, next) => {
  const importer = sourceAt(context.parentURL);
  if (!importer || /^[a-z]+:/.test(specifier)) return next(specifier, context);
  const { ts, compilerOptions, host } = workspaces.of(importer);
  const options = {
    ...compilerOptions,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const found = ts.resolveModuleName(specifier, importer, options, host).resolvedModule;
  const isOurs =
    found &&
    (isTypeScript(found.resolvedFileName) || (isSource(found.resolvedFileName) && !found.isExternalLibraryImport));
  return isOurs ? { url: pathToFileURL(found.resolvedFileName).href, shortCircuit: true } : next(specifier, context);
};

export const load: LoadHook = (url, context, next) => {
  const fileName = sourceAt(url);
  if (!fileName) return next(url, context);
  const workspace = workspaces.of(fileName);
  const output = workspace.output(fileName);
  if (output.problems.length > 0) throw withoutDetails(errorOf(output.problems));
  const format = formatOf(workspace, fileName);
  // What CommonJS requires only comes through these hooks if they gave its own source.
  if (/\.[cm]?js$/.test(fileName) && !output.expanded) return { format, source: output.source, shortCircuit: true };
  return { format, source: withInlineMap(transpile(workspace, fileName, output, format)), shortCircuit: true };
};

/** Node would print each property. */
const withoutDetails = ({ message }: Error): Error => Object.assign(new Error(message), { stack: message });

/** As Node decides it: by the extension, then by package.json, then by the syntax. */
function formatOf({ ts, program }: Workspace, fileName: string): "module" | "commonjs" {
  const letter = /\.([cm])[jt]s$/.exec(fileName)?.[1];
  if (letter) return letter === "m" ? "module" : "commonjs";
  const manifest = ts.findConfigFile(path.posix.dirname(fileName), ts.sys.fileExists, "package.json");
  const { type } = (manifest ? (ts.readConfigFile(manifest, ts.sys.readFile).config ?? {}) : {}) as { type?: unknown };
  if (type === "module" || type === "commonjs") return type;
  const isModuleSyntax = (node: TS.Node): boolean =>
    ts.isImportDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    (ts.isExportAssignment(node) && !node.isExportEquals) ||
    (ts.canHaveModifiers(node) && (node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword) ?? false));
  return program.getSourceFile(fileName)?.statements.some(isModuleSyntax) ? "module" : "commonjs";
}
