// Finds the file that a host will load for an import. Code that is inlined from any other would give wrong values.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import type { Config } from "./config.js";
import { isSource, isTypeScript } from "./paths.js";

export interface Alias {
  /** A string stands for that name, and for what lies under it. */
  readonly find: string | RegExp;
  readonly replacement: string;
}

/** What a host goes by, beyond the tsconfig. */
export interface ImportRules {
  /** For the `exports` and `imports` of packages. */
  readonly conditions?: readonly string[];
  readonly aliases?: readonly Alias[];
  /** The one tsconfig whose `paths` it applies to every file. */
  readonly tsconfig?: string;
}

type Resolution = TS.ResolvedModuleWithFailedLookupLocations;

/** `resolveBy` asks the compiler. */
export type Resolve = (
  specifier: string,
  importer: string,
  resolveBy: (specifier: string, overrides?: TS.CompilerOptions) => Resolution,
) => Resolution;

/** `configOf` gives the tsconfig by which a file is compiled itself. */
export function resolving(
  ts: Compiler,
  { options, path }: Config,
  { conditions = [], aliases = [] }: ImportRules,
  configOf?: (fileName: string) => Config | undefined,
): Resolve {
  const asBundler = { module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler };
  // A bundle for Node usually leaves installed packages for Node to load, which has no other condition.
  const forInstalled =
    conditions.includes("node") && conditions.length > 1
      ? { customConditions: [...(options.customConditions ?? []), "node"] }
      : undefined;

  /** Each package of a monorepo may have `paths` of the same names. */
  function ownPaths(specifier: string, importer: string): TS.CompilerOptions | undefined {
    const own = specifier.startsWith(".") || !isOwnSource(importer) ? undefined : configOf?.(importer);
    const { paths, pathsBasePath, baseUrl } = own && own.path !== path ? own.options : {};
    return (paths ?? baseUrl) ? { ...asBundler, paths, pathsBasePath, baseUrl } : undefined;
  }

  return (specifier, importer, resolveBy) => {
    const alias = aliased(specifier, aliases);
    const source = alias === undefined ? undefined : resolveBy(alias, asBundler);
    // Any other alias, such as one to a minified build, is taken to have the types of the name that it replaces.
    if (source?.resolvedModule && isOwnTypeScript(source.resolvedModule.resolvedFileName))
      return { ...source, resolvedModule: { ...source.resolvedModule, resolvedUsingTsExtension: false } };
    const overrides = ownPaths(specifier, importer);
    const byOwn = overrides && resolveBy(specifier, overrides);
    if (byOwn?.resolvedModule?.isExternalLibraryImport === false) return byOwn;
    const found = resolveBy(specifier);
    return forInstalled && isInstalled(found.resolvedModule?.resolvedFileName ?? "")
      ? resolveBy(specifier, forInstalled)
      : found;
  };
}

function aliased(specifier: string, aliases: readonly Alias[]): string | undefined {
  for (const { find, replacement } of aliases) {
    if (typeof find !== "string") {
      if (specifier.search(find) >= 0) return specifier.replace(find, replacement);
    } else if (`${specifier}/`.startsWith(`${find}/`)) return replacement + specifier.slice(find.length);
  }
  return undefined;
}

const isInstalled = (fileName: string): boolean => fileName.includes("/node_modules/");
const isOwnSource = (fileName: string): boolean => isSource(fileName) && !isInstalled(fileName);
const isOwnTypeScript = (fileName: string): boolean => isTypeScript(fileName) && !isInstalled(fileName);
