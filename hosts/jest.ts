// `placing/jest`: a transformer that expands a file and compiles it to JavaScript.
import { createHash } from "node:crypto";
import type { HostOptions } from "./host-options.js";
import { hoistMocks } from "./project/hoist-mocks.js";
import { isBuilt, isSource, normalised } from "./project/paths.js";
import { errorOf } from "./project/problems.js";
import { transpile, withInlineMap } from "./project/transpile.js";
import { Workspaces } from "./project/workspaces.js";

interface Request {
  readonly supportsStaticESM?: boolean;
  /** Jest's own settings, as one string. */
  readonly configString?: string;
  readonly instrument?: boolean;
}

interface Compiled {
  readonly code: string;
  /** Jest takes JSON too, but then leaves coverage unmapped. */
  readonly map: object;
}

interface Transformer {
  process(source: string, path: string, request: Request): Compiled;
  getCacheKey(source: string, path: string, request: Request): string;
}

/** In a watcher, a file may have been edited since the last run. Within a run, looking once is enough. */
const FRESH_FOR_MS = 200;

function createTransformer(options?: HostOptions): Transformer {
  const workspaces = new Workspaces(options);
  let lastUse = 0;

  function compile(path: string, { supportsStaticESM }: Request): Compiled {
    if (Date.now() - lastUse > FRESH_FOR_MS) workspaces.refresh();
    const fileName = normalised(path);
    const workspace = workspaces.of(fileName);
    const output =
      isSource(fileName) && !isBuilt(fileName)
        ? workspace.output(fileName)
        : { source: workspace.host.readFile(fileName) ?? "", expanded: undefined, problems: [] };
    if (output.problems.length > 0) throw errorOf(output.problems);
    const compiled = supportsStaticESM
      ? transpile(workspace, fileName, output, "module")
      : transpile(workspace, fileName, output, "commonjs", { before: [hoistMocks(workspace.ts)] });
    lastUse = Date.now();
    return { code: withInlineMap(compiled), map: JSON.parse(compiled.map) as object };
  }

  return {
    process: (_source, path, request) => compile(path, request),
    // From the output, since a file's own text doesn't tell that an inlined callee has changed.
    getCacheKey: (_source, path, request) =>
      createHash("sha256")
        .update(JSON.stringify([path, compile(path, request).code, request.configString, request.instrument]))
        .digest("hex"),
  };
}

export default { createTransformer };
