// Ways to break the compiler, each of which the fuzzer must notice.
import type { Patch } from "./compiler.js";

export const BREAKS: Readonly<Record<string, Patch>> = {
  "an operand is evaluated after the ones that follow it": {
    file: "transformer/lower/operands.ts",
    from: "if (index >= lastWithStatements) return value;",
    to: "return value;",
  },
  "two names for one frame value don't see each other's writes": {
    file: "transformer/optimize/forms.ts",
    from: "forced.add(move)",
    to: "void move",
  },
  "an object that has escaped is still taken to be in the frame": {
    file: "transformer/optimize/replace-scalars.ts",
    from: ", value.setTag(undefined)];",
    to: "];",
  },
  "an embedded field shares its initialiser": {
    file: "transformer/lower/embedded.ts",
    from: "values.every((value) => isFresh(project, value))",
    to: "true",
  },
  "an argument that the callee writes to is only lent": {
    file: "transformer/lower/loans.ts",
    from: ' && !uses.has("writes")',
    to: "",
  },
};
