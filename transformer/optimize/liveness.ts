// Says which variables may still be read at each statement. Each node has a row of bits, one for each variable.
import type { Variable } from "../ir/nodes.js";
import { effectOf, exprsOf, readsIn, writtenBy } from "../ir/traverse.js";
import type { Flow, FlowNode } from "./flow.js";

export interface Liveness {
  isLiveBefore(node: FlowNode, variable: Variable): boolean;
  isLiveAfter(node: FlowNode, variable: Variable): boolean;
}

/** With `skipDead`, a variable that only feeds dead ones is dead too. */
export function solveLiveness(flow: Flow, skipDead = false): Liveness {
  const bits = new Map<Variable | undefined, number>();
  const reads = flow.map(({ stmt }) =>
    readsIn(stmt ? exprsOf(stmt) : []).map(({ variable }) => {
      let bit = bits.get(variable);
      if (bit === undefined) bits.set(variable, (bit = bits.size));
      return bit;
    }),
  );
  const rows = new BitRows(flow.length, bits.size);

  function update({ index, stmt, next, handlers }: FlowNode): void {
    for (const to of next) rows.include(index, to.index);
    const written = bits.get(stmt && writtenBy(stmt));
    const isRead = written !== undefined && rows.has(index, written);
    if (isRead) rows.clear(index, written);
    for (const to of handlers) rows.include(index, to.index);
    const isNeeded = isRead || (written !== undefined && rows.has(index, written));
    if (isNeeded || !skipDead || stmt?.kind !== "assign" || effectOf(stmt.value) !== "none")
      for (const bit of reads[index] as number[]) rows.set(index, bit);
  }

  // Only the edges back to a loop's head lead backward, so a pass that leaves those as they were has settled everything.
  const heads = flow.flatMap(({ stmt, next }) => (stmt?.kind === "loop" ? next : []));
  for (let count = 0, earlier = -1; count !== earlier;) {
    for (let index = flow.length - 1; index >= 0; index--) update(flow[index] as FlowNode);
    earlier = count;
    count = heads.reduce((sum, { index }) => sum + rows.count(index), 0);
  }
  const isLiveBefore = ({ index }: FlowNode, variable: Variable): boolean => {
    const bit = bits.get(variable);
    return bit !== undefined && rows.has(index, bit);
  };
  return {
    isLiveBefore,
    isLiveAfter: ({ next, handlers }, variable) =>
      next.some((to) => isLiveBefore(to, variable)) || handlers.some((to) => isLiveBefore(to, variable)),
  };
}

class BitRows {
  readonly #width: number;
  readonly #words: Int32Array;

  constructor(rows: number, bits: number) {
    this.#width = (bits + 31) >> 5;
    this.#words = new Int32Array(rows * this.#width);
  }

  has(row: number, bit: number): boolean {
    return (this.#words[row * this.#width + (bit >> 5)]! & (1 << bit)) !== 0;
  }

  set(row: number, bit: number): void {
    this.#words[row * this.#width + (bit >> 5)]! |= 1 << bit;
  }

  clear(row: number, bit: number): void {
    this.#words[row * this.#width + (bit >> 5)]! &= ~(1 << bit);
  }

  include(row: number, other: number): void {
    const words = this.#words;
    const width = this.#width;
    for (let word = 0; word < width; word++) words[row * width + word]! |= words[other * width + word]!;
  }

  count(row: number): number {
    let count = 0;
    for (let word = this.#width * row; word < this.#width * (row + 1); word++)
      for (let rest = this.#words[word]!; rest !== 0; rest &= rest - 1) count++;
    return count;
  }
}
