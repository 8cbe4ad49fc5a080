import type { ts as TS } from "ts-morph";
import type { Build } from "./build.js";
import { reportAtUserLines } from "./diagnostics.js";
import { emitLoweredCode } from "./emit.js";
import { stampVersions } from "./versions.js";

/** The checked program, made to report at the user's lines and to emit the lowered code. */
export function programOf(build: Build): TS.Program {
  stampVersions(build);
  if (build.touched.size + build.upstream.size + build.optionDiagnostics.length > 0)
    emitLoweredCode(build, reportAtUserLines(build));
  return build.checked;
}
