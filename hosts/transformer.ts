// `placing/transformer`: the ts-patch program transformer.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../transformer/api.js";
import { expand } from "../transformer/index.js";
import { optionsOfEntry } from "./plugin-entry.js";
import { quickCompiler } from "./quick-compiler.js";
import { createReprogram } from "./reprogram.js";
import { touchedFiles } from "./touched-files.js";
import type { Build } from "./tsc/build.js";
import { reportAtUserLines } from "./tsc/diagnostics.js";
import { emitLoweredCode } from "./tsc/emit.js";
import { isSupported, refusing } from "./tsc/old-compilers.js";
import { withUsersTexts } from "./tsc/other-plugins.js";
import { stampVersions } from "./tsc/versions.js";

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
  const program = withUsersTexts(ts, given, host);
  const options = optionsOfEntry(entry);
  const reprogram = createReprogram(ts, program, host);
  const expansion = expand({ ts, program, reprogram, options });
  const build: Build = {
    ts,
    original: program,
    checked: expansion.checkedProgram,
    touched: touchedFiles(program, expansion),
    optionDiagnostics: expansion.optionDiagnostics,
    reprogram,
  };

  stampVersions(build);
  if (build.touched.size > 0 || build.optionDiagnostics.length > 0) emitLoweredCode(build, reportAtUserLines(build));
  finished.add(build.checked);
  return build.checked;
}
