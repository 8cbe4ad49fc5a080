// `node --import placing/register app.ts`
import { register } from "node:module";
import { hookRequire } from "./project/require-hooks.js";

process.setSourceMapsEnabled(true);
// Node would put its own source line, and more brackets, round a fault in the set-up.
process.on("uncaughtExceptionMonitor", (error: unknown) => {
  const isOurs = error instanceof Error && error.stack === error.message && error.message.startsWith("[placing] ");
  if (!isOurs || process.listenerCount("uncaughtException") > 0) return;
  console.error(error.message);
  process.exit(1);
});
register("./node-hooks.js", import.meta.url);
hookRequire();
