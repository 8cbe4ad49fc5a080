// `placing/transformer`: the ts-patch program transformer.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../transformer/api.js";
import { optionsOfEntry } from "./plugin-entry.js";
import { quickCompiler } from "./quick-compiler.js";
import { expandBuild } from "./tsc/build.js";
import { isSupported, refusing } from "./tsc/old-compilers.js";
import { withUsersTexts } from "./tsc/other-plugins.js";
import { programOf } from "./tsc/program.js";

// When another program transformer makes a program, ts-patch runs this one on it, and then again on the result.
const finished = new WeakSet<TS.Program>();

/** Turned on by `{ "transform": "placing/transformer", "transformProgram": true }` in `compilerOptions.plugins`. */
export default function transformProgram(
  given: TS.Program,
  host: TS.CompilerHost | undefined,
  entry: object,
  extras: { readonly ts: Compiler } | undefined,
): TS.Program {
  // ts-patch hands a source transformer one argument fewer.
  if (!extras) throw new Error('Add "transformProgram": true to the "placing/transformer" entry in tsconfig.json.');
  if (finished.has(given)) return given;

  if (!isSupported(extras.ts)) return refusing(extras.ts, given);
  const ts = quickCompiler(extras.ts);
  const program = programOf(expandBuild(ts, withUsersTexts(ts, given, host), host, optionsOfEntry(entry)));
  finished.add(program);
  return program;
}
