// Vitest's cache on disk knows a module by its own text, which doesn't tell that an inlined callee has changed.
import type { Workspaces } from "../project/workspaces.js";
import { SetupError } from "../setup-error.js";
import { viteConditions, type ViteEnvironment } from "./conditions.js";
import { fileOf } from "./sources.js";

/** `false` keeps the module out of the cache. */
type CacheKey = (module: { readonly id: string; readonly environment: ViteEnvironment }) => string | false | undefined;

interface VitestContext {
  readonly experimental_defineCacheKeyGenerator?: (key: CacheKey) => void;
}

export function vitestHooks(workspaces: Workspaces): { configureVitest(context: VitestContext): void } {
  const key: CacheKey = ({ id, environment }) => {
    const fileName = fileOf(id);
    if (!fileName) return undefined;
    try {
      const { expanded, problems } = workspaces.of(fileName, viteConditions(environment)).output(fileName);
      return problems.length === 0 && JSON.stringify(expanded);
    } catch (error) {
      // Loading the module will report it.
      if (error instanceof SetupError) return false;
      throw error;
    }
  };
  return { configureVitest: (context) => context.experimental_defineCacheKeyGenerator?.(key) };
}
