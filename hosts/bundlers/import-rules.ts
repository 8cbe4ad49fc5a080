// A package's `exports` and `imports` may name other files for a browser or for development. Inlined code must come
// from the file that the bundler picks.
import type { UnpluginBuildContext } from "unplugin";

/** Since Vite 6. */
export interface ViteEnvironment {
  readonly config: { readonly isProduction: boolean; readonly resolve: { readonly conditions: readonly string[] } };
}

/** TypeScript chooses among these by itself. */
const IMPLIED = new Set(["import", "require", "default", "types", "..."]);

export function conditionsOf(context: UnpluginBuildContext & { readonly environment?: ViteEnvironment }): string[] {
  if (context.environment) return viteConditions(context.environment);
  const native = context.getNativeBuildContext?.();
  // They add `module` for each kind of import, apart from this list.
  if (native?.framework === "webpack" || native?.framework === "rspack")
    return own(["module", ...(native.compiler.options.resolve.conditionNames ?? [])]);
  if (native?.framework !== "esbuild") return [];
  const { platform = "browser", conditions } = native.build.initialOptions;
  return own(platform === "neutral" ? (conditions ?? []) : [platform, ...(conditions ?? ["module"])]);
}

export function viteConditions({ config }: ViteEnvironment): string[] {
  const mode = config.isProduction ? "production" : "development";
  return own(config.resolve.conditions.map((name) => (name === "development|production" ? mode : name)));
}

const own = (conditions: readonly string[]): string[] => conditions.filter((name) => !IMPLIED.has(name));
