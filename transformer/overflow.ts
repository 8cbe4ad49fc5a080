// Puts a place in the user's code to a stack overflow.
import type { ts as TS } from "ts-morph";
import { diagnostic } from "./diagnostics.js";

/** TypeScript itself can't take a file, so nothing in the program can be analysed. Its message is one line. */
export class TooDeepError extends Error {
  constructor(
    readonly fileName: string,
    line: number,
  ) {
    const { message } = diagnostic("too-large", undefined, { what: "code is too deep for TypeScript itself" });
    super(`${fileName}:${line}: ${message}`);
    this.stack = this.message;
  }
}

export function checkerOf(program: TS.Program): TS.TypeChecker {
  try {
    return program.getTypeChecker();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const { file, node } = program
      .getSourceFiles()
      .map((each) => ({ file: each, ...deepestIn(each) }))
      .reduce((deepest, each) => (each.depth > deepest.depth ? each : deepest));
    const { line } = file.getLineAndCharacterOfPosition(node.end);
    throw new TooDeepError(file.fileName, line + 1);
  }
}

/** The likeliest cause of a stack overflow. It needs no `parent`, which a file that failed to be bound lacks. */
export function deepestIn(file: TS.SourceFile): { node: TS.Node; depth: number } {
  let nodes: TS.Node[] = [file];
  for (let depth = 0; ; depth++) {
    const children: TS.Node[] = [];
    for (const node of nodes) node.forEachChild((child) => void children.push(child));
    if (children.length === 0) return { node: nodes[0] ?? file, depth };
    nodes = children;
  }
}
