// Node's hooks for `import`: they find and compile TypeScript, and the JavaScript that the plugin changes.
import type { LoadHook, ResolveFnOutput, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compile, formatOf, resolveSource, sourceAt } from "./project/node-modules.js";
import { type JavaScript, withFirstLine, withInlineMap } from "./project/transpile.js";

let entry: string | undefined;

const sourceOf = (url: string | undefined): string | undefined =>
  url?.startsWith("file:") ? sourceAt(fileURLToPath(url)) : undefined;

function asEntry(resolved: ResolveFnOutput): ResolveFnOutput {
  entry = resolved.url;
  return resolved;
}

// They never wait for their own sake, so they also serve where Node runs them on the main thread.
export const resolve: ResolveHook = (specifier, context, next) => {
  const importer = sourceOf(context.parentURL);
  const format = context.conditions.includes("require") ? "commonjs" : "module";
  const found = importer && resolveSource(specifier, importer, format);
  if (found) return { url: pathToFileURL(found).href, shortCircuit: true };
  const resolved = next(specifier, context);
  if (context.parentURL !== undefined) return resolved;
  return resolved instanceof Promise ? resolved.then(asEntry) : asEntry(resolved);
};

export const load: LoadHook = (url, context, next) => {
  const fileName = sourceOf(url);
  if (!fileName) return next(url, context);
  const format = formatOf(fileName);
  // Without a source, it goes to `require`. Only a file that is imported needs one, in which Node finds its exports.
  if (format === "commonjs" && url === entry) return { format, shortCircuit: true };
  const compiled = compile(fileName, format);
  if (!compiled) return next(url, context);
  const source = withInlineMap(format === "module" ? compiled : withRealRequire(compiled));
  return { format, source, shortCircuit: true };
};

/** CommonJS that a hook supplies gets an imitation of `require`, with no `cache` and no ES modules. */
const withRealRequire = (compiled: JavaScript): JavaScript =>
  withFirstLine(compiled, 'require = require("node:module").createRequire(__filename);');
