// `placing/jest`: a transformer that expands a file and compiles it to JavaScript.
import { createHash } from "node:crypto";
import type { HostOptions } from "./host-options.js";
import { keepingFresh } from "./project/freshness.js";
import { hoistMocks } from "./project/hoist-mocks.js";
import { isBuilt, isDeclaration, isSource, normalised } from "./project/paths.js";
import { errorOf } from "./project/problems.js";
import { transpile, withInlineMap } from "./project/transpile.js";
import type { Output } from "./project/workspace.js";
import { Workspaces } from "./project/workspaces.js";
import { SetupError } from "./setup-error.js";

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
  /** Readies it for a test file. Gives the times that an edit has been found to outdate code which Jest was given. */
  restart(isWatching: boolean): number;
}

interface Settings extends HostOptions {
  placing$edits?: number;
}

/** Jest asks for a transformer again for every test file. */
const transformers = new Map<string, Transformer>();

function createTransformer(settings: Settings = {}): Transformer {
  const { placing$edits: _, ...options } = settings;
  const key = JSON.stringify(options);
  const transformer = transformers.get(key) ?? newTransformer(options);
  transformers.set(key, transformer);
  // Workers start afresh for each run, and lack the flag. A watcher's own process keeps a file's code until that file is
  // saved, or Jest's configuration changes, of which these settings are a part.
  const isWatching = process.argv.some((word) => /^--watch(All)?(=true)?$/.test(word));
  const edits = transformer.restart(isWatching);
  if (edits > 0) settings.placing$edits = edits;
  return transformer;
}

function newTransformer(options: HostOptions): Transformer {
  const workspaces = new Workspaces(options);
  const whenFresh = keepingFresh(workspaces);
  const given = new Map<string, Output>();
  let edits = 0;

  function compile(path: string, { supportsStaticESM }: Request): Compiled {
    const fileName = normalised(path);
    const workspace = workspaces.of(fileName);
    const output = isSource(fileName) && !isBuilt(fileName) ? workspace.output(fileName) : undefined;
    if (output?.problems.length) throw errorOf(output.problems);
    if (output) given.set(fileName, output);
    // Coverage asks for declaration files too.
    const [name, source] = isDeclaration(fileName) ? [`${fileName}.js`, ""] : [fileName, undefined];
    const input = output ?? { source: source ?? workspace.host.readFile(fileName) ?? "", expanded: undefined };
    const compiled = supportsStaticESM
      ? transpile(workspace, name, input, "module")
      : transpile(workspace, name, input, "commonjs", { before: [hoistMocks(workspace.ts)] });
    return { code: withInlineMap(compiled), map: JSON.parse(compiled.map) as object };
  }

  function isOutdated(): boolean {
    workspaces.refresh();
    const differs = ([fileName, before]: [string, Output]): boolean => {
      try {
        const { source, expanded, problems } = workspaces.of(fileName).output(fileName);
        return source === before.source && (problems.length > 0 || expanded?.code !== before.expanded?.code);
      } catch (error) {
        // Thrown from here, it would stop the watcher. A test that loads the file will report it.
        if (error instanceof SetupError) return true;
        throw error;
      }
    };
    return [...given].some(differs);
  }

  return {
    restart(isWatching) {
      if (isWatching && isOutdated()) {
        given.clear();
        edits++;
      }
      workspaces.forgetScripts();
      return edits;
    },
    process: (_source, path, request) => whenFresh(() => compile(path, request)),
    // From the output, since a file's own text doesn't tell that an inlined callee has changed.
    getCacheKey(_source, path, request) {
      const { code } = whenFresh(() => compile(path, request));
      return createHash("sha256")
        .update(JSON.stringify([path, code, request.configString, request.instrument]))
        .digest("hex");
    },
  };
}

export default { createTransformer };
