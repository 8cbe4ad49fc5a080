// `node --import placing/register app.ts`
import { register } from "node:module";
import { hookRequire } from "./project/require-hooks.js";

process.setSourceMapsEnabled(true);
register("./node-hooks.js", import.meta.url);
hookRequire();
