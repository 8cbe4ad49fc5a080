// `node --import placing/register app.ts`
import Module, { type LoadHook, type ResolveHook } from "node:module";
import { load, resolve } from "./node-hooks.js";
import { WATCH_REPORT } from "./project/node-modules.js";
import { hookRequire } from "./project/require-hooks.js";

process.setSourceMapsEnabled(true);
// Node would put its own source line, and more brackets, round a fault in the set-up.
process.on("uncaughtExceptionMonitor", (error: unknown) => {
  const report: unknown = error instanceof Error && Reflect.get(error, WATCH_REPORT);
  if (report) process.send?.(report);
  const isOurs = error instanceof Error && error.stack === error.message && error.message.startsWith("[placing] ");
  if (!isOurs || process.listenerCount("uncaughtException") > 0) return;
  console.error(error.message);
  process.exit(1);
});

interface WithHooks {
  registerHooks(hooks: { resolve: ResolveHook; load: LoadHook }): void;
}

// Node 26 deprecates `register`. What replaces it also sees `require`, which has hooks of its own here.
if (Number.parseInt(process.versions.node) < 26) Module.register("./node-hooks.js", import.meta.url);
else {
  const isRequire = ({ conditions }: { conditions?: Iterable<string> }): boolean =>
    [...(conditions ?? [])].includes("require");
  (Module as unknown as WithHooks).registerHooks({
    resolve: (specifier, context, next) =>
      isRequire(context) ? next(specifier, context) : resolve(specifier, context, next),
    load: (url, context, next) => (isRequire(context) ? next(url, context) : load(url, context, next)),
  });
}
hookRequire();
