// Turns one file's output into JavaScript, for hosts that have no compiler of their own after the plugin.
import path from "node:path";
import type { ts as TS } from "ts-morph";
import { usesDefine } from "../../transformer/compiler-options.js";
import { findInstalled } from "./installed.js";
import { compose, INLINE_MAP } from "../compose-maps.js";
import { formatHost } from "./problems.js";
import type { Output, Workspace } from "./workspace.js";

export interface JavaScript {
  readonly code: string;
  /** As JSON. Its sources are relative to the file. */
  readonly map: string;
}

/** `bundler` leaves all but the types as they are. The other two are for Node. */
export type Format = "bundler" | "module" | "commonjs";

export function transpile(
  workspace: Workspace,
  fileName: string,
  { source, expanded }: Pick<Output, "source" | "expanded">,
  format: Format,
  transformers?: TS.CustomTransformers,
): JavaScript {
  const { ts } = workspace;
  const { options } = workspace.config;
  const keepsJsx =
    options.jsx === undefined || options.jsx === ts.JsxEmit.Preserve || options.jsx === ts.JsxEmit.ReactNative;
  const forNode = {
    // The last with neither `using` nor decorators, which Node 20 lacks.
    target: ts.ScriptTarget.ES2022,
    module: format === "module" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS,
    jsx: keepsJsx ? ts.JsxEmit.ReactJSX : options.jsx,
  };
  const compilerOptions: TS.CompilerOptions = {
    ...options,
    ...(format === "commonjs" && lacksInterop(workspace, fileName) && { esModuleInterop: false }),
    useDefineForClassFields: usesDefine(ts, options),
    verbatimModuleSyntax: options.verbatimModuleSyntax && format !== "commonjs",
    ...(format === "bundler" ? { module: ts.ModuleKind.Preserve } : forNode),
    moduleResolution: undefined,
    rewriteRelativeImportExtensions: false,
    emitDeclarationOnly: false,
    emitBOM: false,
    sourceMap: true,
    inlineSources: true,
    inlineSourceMap: false,
    sourceRoot: undefined,
    mapRoot: undefined,
    outDir: undefined,
    rootDir: undefined,
  };
  // The compiler would keep an .mts file a module, though Jest and `require` ask for CommonJS.
  const alias = format === "commonjs" ? fileName.replace(/\.m([jt]s)$/, ".c$1") : fileName;
  const {
    outputText,
    sourceMapText = "{}",
    diagnostics = [],
  } = ts.transpileModule(expanded?.code ?? source, {
    fileName: alias,
    compilerOptions,
    transformers,
    reportDiagnostics: true,
  });
  // The compiler emits whatever it could parse. The plugin leaves such a file alone, so the place is the user's.
  const faults = diagnostics.filter(({ file }) => file !== undefined);
  if (faults.length > 0) {
    for (const { file } of faults) if (file) file.fileName = fileName;
    const error = new SyntaxError(ts.formatDiagnostics(faults, formatHost).trimEnd());
    throw Object.assign(error, { stack: error.message });
  }
  const map = JSON.stringify({ ...(JSON.parse(sourceMapText) as object), sources: [path.posix.basename(fileName)] });
  return {
    code: outputText.replace(/\/\/# sourceMappingURL=.*$/, ""),
    map: expanded ? compose(map, () => expanded.map) : map,
  };
}

/** It names `default`, or hands a namespace to code that may. */
const MAY_NEED_DEFAULT = /\.default\b|\bdefault\s*(as\b|[:,}])|\bimport\s*\(|\bexport\s*\*\s*as\b/;

/**
 * Before TypeScript 6, `import * as` in a CommonJS project gives the module itself, which can be called and spied on.
 * A default import only works the other way.
 */
function lacksInterop({ ts, config: { options }, program }: Workspace, fileName: string): boolean {
  if (options.module !== ts.ModuleKind.CommonJS || options.esModuleInterop !== undefined) return false;
  const file = program.getSourceFile(fileName);
  const importsDefault = (node: TS.Statement): boolean => ts.isImportDeclaration(node) && !!node.importClause?.name;
  if (!file || file.statements.some(importsDefault) || MAY_NEED_DEFAULT.test(file.text)) return false;
  return (findInstalled("typescript", path.dirname(fileName))?.major ?? 6) < 6;
}

export function withFirstLine({ code, map }: JavaScript, line: string): JavaScript {
  const body = code.replace(/^#!/, "//");
  const isStrict = /^(\s|\/\/.*\n|\/\*([^*]|\*(?!\/))*\*\/)*["']use strict["']/.test(body);
  const parsed = JSON.parse(map) as { mappings: string };
  return {
    code: `${isStrict ? '"use strict"; ' : ""}${line}\n${body}`,
    map: JSON.stringify({ ...parsed, mappings: `;${parsed.mappings}` }),
  };
}

export const withInlineMap = ({ code, map }: JavaScript): string =>
  `${code}\n${INLINE_MAP}${Buffer.from(map).toString("base64")}`;
