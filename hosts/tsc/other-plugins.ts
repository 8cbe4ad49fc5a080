// A later program transformer may carry our checked files over into its own program, which ts-patch hands to us again.
import type { ts as TS } from "ts-morph";
import type { Compiler, Replacement } from "../../transformer/api.js";
import { originalOf } from "../parse-replacement.js";
import { createReprogram } from "../reprogram.js";

/** Without this, the stubs in those files would be taken for the user's own declarations. */
export function withUsersTexts(ts: Compiler, program: TS.Program, host: TS.CompilerHost | undefined): TS.Program {
  const texts = new Map<string, Replacement>();
  for (const file of program.getSourceFiles()) {
    const original = originalOf(file);
    if (original) texts.set(file.fileName, { text: original.text });
  }
  if (texts.size === 0) return program;
  return createReprogram(ts, program, host)(texts);
}
