// What a library's build decided, where its users' builds must agree with it.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";

/** docs/libraries.md says how the code of format 1 differs. */
export function isFromFirstFormat({ libraries }: Project, node: TS.Node): boolean {
  return libraries.get(node.getSourceFile().fileName)?.version === 1;
}
