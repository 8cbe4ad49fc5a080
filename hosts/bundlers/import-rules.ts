// Reads each bundler's aliases, and the conditions by which a package may name other files for a browser or for
// development. Inlined code must come from the file that the bundler picks.
import fs from "node:fs";
import path from "node:path";
import type { UnpluginBuildContext } from "unplugin";
import { normalised } from "../project/paths.js";
import type { Alias, ImportRules } from "../project/resolve.js";

/** Since Vite 6. */
export interface ViteEnvironment {
  readonly config: {
    readonly root: string;
    readonly isProduction: boolean;
    readonly resolve: { readonly conditions: readonly string[]; readonly alias?: readonly Alias[] };
  };
}

type WebpackTarget = string | false | readonly (string | false)[];
type WebpackAliases =
  | Readonly<Record<string, WebpackTarget>>
  | readonly { readonly name: string; readonly alias: WebpackTarget; readonly onlyModule?: boolean }[];

/** TypeScript chooses among these by itself. */
const IMPLIED = new Set(["import", "require", "default", "types", "..."]);

export function importRulesOf(context: UnpluginBuildContext & { readonly environment?: ViteEnvironment }): ImportRules {
  if (context.environment) return viteRules(context.environment);
  const native = context.getNativeBuildContext?.();
  if (native?.framework === "webpack" || native?.framework === "rspack") {
    const { conditionNames = [], alias } = native.compiler.options.resolve;
    // They add `module` for each kind of import, apart from this list.
    return { conditions: own(["module", ...conditionNames]), aliases: webpackAliases(alias || {}) };
  }
  if (native?.framework !== "esbuild") return {};
  const { platform = "browser", conditions, alias = {}, tsconfig, absWorkingDir = "." } = native.build.initialOptions;
  return {
    tsconfig: tsconfig ? normalised(path.resolve(absWorkingDir, tsconfig)) : undefined,
    conditions: own(platform === "neutral" ? (conditions ?? []) : [platform, ...(conditions ?? ["module"])]),
    aliases: Object.entries(alias)
      .toSorted(([a], [b]) => b.length - a.length)
      .map(([find, to]) => ({ find, replacement: to.startsWith(".") ? path.resolve(absWorkingDir, to) : to })),
  };
}

export function viteRules({ config: { root, isProduction, resolve } }: ViteEnvironment): ImportRules {
  const mode = isProduction ? "production" : "development";
  // Vite looks for `/src/a.ts` in its root first.
  const fromRoot = (target: string): string => {
    const top = /^\/[^/]+/.exec(target)?.[0];
    return top && !target.startsWith(`${root}/`) && fs.existsSync(root + top) ? root + target : target;
  };
  return {
    conditions: own(resolve.conditions.map((name) => (name === "development|production" ? mode : name))),
    aliases: resolve.alias?.map(({ find, replacement }) => ({ find, replacement: fromRoot(replacement) })),
  };
}

/** A list of targets is left to `paths`. */
function webpackAliases(given: WebpackAliases): Alias[] {
  const entries = Array.isArray(given)
    ? given.map(({ name, alias, onlyModule }): [string, WebpackTarget] => [onlyModule ? `${name}$` : name, alias])
    : Object.entries(given);
  return entries.flatMap(([name, replacement]) => {
    if (typeof replacement !== "string") return [];
    const find = name.endsWith("$") ? new RegExp(`^${name.slice(0, -1).replace(/\W/g, "\\$&")}$`) : name;
    return { find, replacement };
  });
}

const own = (conditions: readonly string[]): string[] => conditions.filter((name) => !IMPLIED.has(name));
