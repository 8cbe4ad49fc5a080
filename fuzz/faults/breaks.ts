// Ways to break ownership, each of which fault injection must notice.
import { runtimeBundle } from "../../test/support/runtime-package.js";
import { loadPatched, type Patch, patched } from "../compiler.js";
import { inject, INTACT, type Subject } from "./inject.js";

const SEED = 1;
const MOST_PROGRAMS = 100;
/** The runtime is patched once it is bundled. */
const RUNTIME = "runtime";

export const BREAKS: Readonly<Record<string, Patch>> = {
  "fields are disposed in the order in which they were built": {
    file: RUNTIME,
    from: "life.pop()",
    to: "life.shift()",
  },
  "an error from a hook hides the one before it": {
    file: RUNTIME,
    from: "failure ? Object.assign",
    to: "false ? Object.assign",
  },
  "an async rollback is not awaited": { file: RUNTIME, from: "isAsync && pending", to: "false" },
  "a pool keeps the slot of a failed construction": {
    file: RUNTIME,
    from: "if (placed)",
    to: "if (true)",
  },
  "`chain` keeps its value when the callback throws": {
    file: "transformer/lower/intrinsics.ts",
    from: 'primary("none", "[", value, "]")',
    to: 'primary("none", "[]")',
  },
  "borrowed fields are taken for owned ones": {
    file: "transformer/lower/ownership.ts",
    from: "if (isOwnedField(scope.project, field)) recordOwned",
    to: "recordOwned",
  },
};

async function broken(patch: Patch): Promise<Subject> {
  if (patch.file !== RUNTIME)
    return { ...INTACT, ...(await loadPatched<Pick<Subject, "compile">>("test/support/compile.ts", patch)) };
  return {
    ...INTACT,
    link: (emitted, format) => ({
      ...emitted,
      "main.js": emitted["main.js"]?.replace(/"placing(\/\w+)?"/g, '"./runtime.js"') ?? "",
      "runtime.js": patched(runtimeBundle(format), patch),
    }),
  };
}

/** A diagnostic or a crash doesn't count: the break must show in what a program does. */
export async function isCaught(patch: Patch): Promise<boolean> {
  const { failure } = await inject(await broken(patch), SEED, MOST_PROGRAMS, 0);
  return failure?.includes("\nEvents: ") ?? false;
}
