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
  /** Where the statement stands that holds the list. */
  readonly outer: Position | undefined;
  readonly depth: number;
}

/** The first, or the nearest statement round it whose list holds the second too. */
function sharedHome(first: Position, second: Position): Position {
  let [home, other] = [first, second];
  while (home.list !== other.list) {
    if (home.depth >= other.depth) home = home.outer as Position;
    else other = other.outer as Position;
  }
  return home;
}

export function placeDeclarations(body: readonly Stmt[]): Declarations {
  const homes = new Map<Variable, Position>();
  const writes = new Map<Variable, number>();
  const printed = new Set<Variable>();
  const startAtZero = new Set<Variable>();

  function mention(variable: Variable, at: Position, isPrinted: boolean): void {
    const home = homes.get(variable);
    if (home?.list !== at.list) homes.set(variable, home ? sharedHome(home, at) : at);
    if (isPrinted) printed.add(variable);
  }
  function visit(list: readonly Stmt[], outer: Position | undefined): void {
    for (const stmt of list) {
      const at: Position = { list, stmt, outer, depth: outer ? outer.depth + 1 : 0 };
      const written = writtenBy(stmt);
      const isFiller = stmt.kind === "assign" && stmt.isFiller;
      if (written && isFiller) startAtZero.add(written);
      else if (written) writes.set(written, (writes.get(written) ?? 0) + 1);
      for (const { variable } of readsIn(exprsOf(stmt))) mention(variable, at, !isFiller);
      if (written) mention(written, at, !isFiller);
      for (const inner of bodiesOf(stmt)) visit(inner, at);
    }
  }
  visit(body, undefined);

  const keywords = new Map<Stmt, "const" | "let">();
  const before = new Map<Stmt, Variable[]>();
  for (const variable of printed) {
    const stmt = homes.get(variable)?.stmt as Stmt;
    const isFirstWrite = stmt.kind === "assign" && stmt.target === variable && !stmt.isFiller;
    if (isFirstWrite && readsIn([stmt.value]).every((each) => each.variable !== variable))
      keywords.set(stmt, writes.get(variable) === 1 ? "const" : "let");
    else addTo(before, stmt, variable);
  }
  return { keywords, before, startAtZero };
}
