// Says which variables may still be read at each statement. A set of variables is a bigint, with a bit for each.
import type { Variable } from "../ir/nodes.js";
import { effectOf, exprsOf, readsIn, writtenBy } from "../ir/traverse.js";
import type { Flow, FlowNode } from "./flow.js";

export interface Liveness {
  isLiveBefore(node: FlowNode, variable: Variable): boolean;
  isLiveAfter(node: FlowNode, variable: Variable): boolean;
}

/** With `skipDead`, a variable that only feeds dead ones is dead too. */
export function solveLiveness({ nodes }: Flow, skipDead = false): Liveness {
  const bits = new Map<Variable, bigint>();
  const bitOf = (variable: Variable): bigint => {
    let bit = bits.get(variable);
    if (bit === undefined) bits.set(variable, (bit = 1n << BigInt(bits.size)));
    return bit;
  };
  const rows = nodes.map((node) => {
    const { stmt } = node;
    const written = stmt && writtenBy(stmt);
    let reads = 0n;
    if (stmt) for (const { variable } of readsIn(exprsOf(stmt))) reads |= bitOf(variable);
    const isRemovable = skipDead && stmt?.kind === "assign" && effectOf(stmt.value) === "none";
    return { node, reads, written: written ? bitOf(written) : 0n, isRemovable, before: 0n, after: 0n, isDone: false };
  });
  const before = ({ index }: FlowNode): bigint => rows[index]?.before ?? 0n;

  // Without a loop every edge leads forward, so one pass backward settles everything.
  const hasLoop = nodes.some(({ stmt }) => stmt?.kind === "loop");
  const backward = rows.toReversed();
  for (let isChanged = true; isChanged;) {
    isChanged = false;
    for (const row of backward) {
      let thrown = 0n;
      for (const handler of row.node.handlers) thrown |= before(handler);
      let after = thrown;
      for (const { node } of row.node.next) after |= before(node);
      if (row.isDone && after === row.after && thrown === 0n) continue;
      const overwritten = after & row.written;
      const isDead = row.isRemovable && overwritten === 0n;
      const live = isDead ? after : (after ^ overwritten) | row.reads | thrown;
      isChanged ||= hasLoop && live !== row.before;
      row.before = live;
      row.after = after;
      row.isDone = true;
    }
  }
  const has = (set: bigint, variable: Variable): boolean => (set & (bits.get(variable) ?? 0n)) !== 0n;
  return {
    isLiveBefore: (node, variable) => has(before(node), variable),
    isLiveAfter: ({ index }, variable) => has(rows[index]?.after ?? 0n, variable),
  };
}
