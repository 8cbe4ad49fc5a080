// Decides where each generated variable is declared: in the innermost block that holds all its mentions.
import type { Stmt, Variable } from "../ir/nodes.js";
import { bodiesOf, exprsOf, readsIn, writtenBy } from "../ir/traverse.js";
import { addTo } from "../project.js";

export interface Declarations {
  /** The assignments that also declare their target. */
  readonly keywords: ReadonlyMap<Stmt, "const" | "let">;
  /** The variables to declare before a statement. */
  readonly before: ReadonlyMap<Stmt, readonly Variable[]>;
  /** The variables that some path leaves unset. They start as a number, or the engine would box them. */
  readonly startAtZero: ReadonlySet<Variable>;
}

interface Position {
  readonly list: readonly Stmt[];
  readonly stmt: Stmt;
}

export function placeDeclarations(body: readonly Stmt[]): Declarations {
  /** The path to each variable's first mention, cut down to the blocks that hold the others too. */
  const homes = new Map<Variable, readonly Position[]>();
  const writes = new Map<Variable, number>();
  const printed = new Set<Variable>();
  const startAtZero = new Set<Variable>();

  function visit(list: readonly Stmt[], outer: readonly Position[]): void {
    for (const stmt of list) {
      const path = [...outer, { list, stmt }];
      const written = writtenBy(stmt);
      const isFiller = stmt.kind === "assign" && stmt.isFiller;
      if (written && isFiller) startAtZero.add(written);
      else if (written) writes.set(written, (writes.get(written) ?? 0) + 1);
      for (const variable of [...readsIn(exprsOf(stmt)).map((each) => each.variable), ...(written ? [written] : [])]) {
        const home = homes.get(variable) ?? path;
        const differs = home.findIndex((position, depth) => position.list !== path[depth]?.list);
        homes.set(variable, differs < 0 ? home : home.slice(0, differs));
        if (!isFiller) printed.add(variable);
      }
      for (const inner of bodiesOf(stmt)) visit(inner, path);
    }
  }
  visit(body, []);

  const keywords = new Map<Stmt, "const" | "let">();
  const before = new Map<Stmt, Variable[]>();
  for (const variable of printed) {
    const stmt = homes.get(variable)?.at(-1)?.stmt as Stmt;
    const isFirstWrite = stmt.kind === "assign" && stmt.target === variable && !stmt.isFiller;
    if (isFirstWrite && readsIn([stmt.value]).every((each) => each.variable !== variable))
      keywords.set(stmt, writes.get(variable) === 1 ? "const" : "let");
    else addTo(before, stmt, variable);
  }
  return { keywords, before, startAtZero };
}
