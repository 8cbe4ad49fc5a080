// What a library's build decided, where its users' builds must agree with it.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";

/** docs/libraries.md says how the code of format 1 differs. */
export function isFromFirstFormat({ libraries }: Project, node: TS.Node): boolean {
  return libraries.get(node.getSourceFile().fileName)?.version === 1;
}

/** For a rule that builds of one format differ on. Taking an object to escape is right for all of them. */
export const isFromLibrary = ({ libraries }: Project, node: TS.Node): boolean =>
  libraries.has(node.getSourceFile().fileName);
