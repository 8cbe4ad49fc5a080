// The same for `require`, which Node's hooks don't reach. It has no public way in, but this is the one that loaders use.
import Module from "node:module";
import { compile, resolveSource, sourceAt } from "./node-modules.js";
import { withInlineMap } from "./transpile.js";

interface Loading {
  readonly filename?: string | null;
  _compile(code: string, fileName: string, format: "commonjs"): void;
}

type Loader = (module: Loading, fileName: string) => void;

interface Internals {
  _resolveFilename(
    request: string,
    parent: Loading | null | undefined,
    ...rest: [boolean?, { paths?: unknown }?]
  ): string;
  readonly _extensions: Record<string, Loader> & { ".js": Loader };
}

/* oxlint-disable no-underscore-dangle */
export function hookRequire(): void {
  const internals = Module as unknown as Internals;
  const { _resolveFilename: resolve, _extensions: loaders } = internals;

  internals._resolveFilename = function (request, parent, isMain, options) {
    // `require.resolve` can be told to look elsewhere.
    const importer = options?.paths ? undefined : sourceAt(parent?.filename);
    const found = importer && !Module.isBuiltin(request) && resolveSource(request, importer, "commonjs");
    return found || resolve.call(this, request, parent, isMain, options);
  };

  // Node gives this loader every extension that has none of its own.
  const load = loaders[".js"];
  loaders[".js"] = (module, location) => {
    const fileName = sourceAt(location);
    const compiled = fileName && compile(fileName, "commonjs");
    if (compiled) module._compile(withInlineMap(compiled), location, "commonjs");
    else load(module, location);
  };
}
