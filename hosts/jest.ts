// `placing/jest`: a transformer that expands a file and compiles it to JavaScript.
import { createHash } from "node:crypto";
import type { HostOptions } from "./host-options.js";
import { keepingFresh } from "./project/freshness.js";
import { hoistMocks } from "./project/hoist-mocks.js";
import { isBuilt, isDeclaration, isSource, normalised, shown } from "./project/paths.js";
import { errorOf } from "./project/problems.js";
import { stampOf } from "./project/stamps.js";
import { transpile, withInlineMap } from "./project/transpile.js";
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
  /** Throws if Jest holds code that an edit to another file has outdated. */
  expectCurrent(): void;
}

/** Jest asks for a transformer again for every test file. */
const transformers = new Map<string, Transformer>();

function createTransformer(options: HostOptions = {}): Transformer {
  const key = JSON.stringify(options);
  const transformer = transformers.get(key) ?? newTransformer(options);
  transformers.set(key, transformer);
  // Workers start afresh for each run, and don't have the flag.
  if (process.argv.some((word) => /^--watch(All)?(=true)?$/.test(word))) transformer.expectCurrent();
  return transformer;
}

function newTransformer(options: HostOptions): Transformer {
  const workspaces = new Workspaces(options);
  const whenFresh = keepingFresh(workspaces);
  /** What Jest has been given. It keeps that in memory until the file itself is saved. */
  const given = new Map<string, { readonly stamp: string; readonly code: string | undefined }>();

  function compile(path: string, { supportsStaticESM }: Request): Compiled {
    const fileName = normalised(path);
    const workspace = workspaces.of(fileName);
    const isOurs = isSource(fileName) && !isBuilt(fileName);
    // Coverage asks for declaration files too.
    const [name, text] = isDeclaration(fileName) ? [`${fileName}.js`, ""] : [fileName, undefined];
    const output = isOurs
      ? workspace.output(fileName)
      : { source: text ?? workspace.host.readFile(fileName) ?? "", expanded: undefined, problems: [] };
    if (output.problems.length > 0) throw errorOf(output.problems);
    if (isOurs) given.set(fileName, { stamp: stampOf(fileName), code: output.expanded?.code });
    const compiled = supportsStaticESM
      ? transpile(workspace, name, output, "module")
      : transpile(workspace, name, output, "commonjs", { before: [hoistMocks(workspace.ts)] });
    return { code: withInlineMap(compiled), map: JSON.parse(compiled.map) as object };
  }

  function expectCurrent(): void {
    workspaces.refresh();
    for (const [fileName, { stamp, code }] of given) {
      if (stampOf(fileName) !== stamp) continue;
      const { expanded, problems } = workspaces.of(fileName).output(fileName);
      if (problems.length > 0) throw errorOf(problems);
      if (expanded?.code !== code)
        throw new SetupError(
          `An edit to another file has changed the code for ${shown(fileName)}, but Jest keeps the old code when it runs tests in its own process. Save that file too, or watch without --runInBand.`,
        );
    }
  }

  return {
    expectCurrent,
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
