import type { ExpandInput, Expansion } from "./api.js";

export function expand({ program }: ExpandInput): Expansion {
  return {
    checkedProgram: program,
    optionDiagnostics: [],
    file: (fileName) => ({ fileName, checked: undefined, emitted: undefined, diagnostics: [], dependencies: [] }),
  };
}
