// The control-flow graph of a body, and the solver for analyses that run forward on it.
import type { Expr, Label, Stmt } from "../ir/nodes.js";

export interface FlowNode {
  readonly index: number;
  /** Absent where paths only meet. */
  readonly stmt: Stmt | undefined;
  readonly next: { readonly node: FlowNode; readonly when?: boolean }[];
  /** Where control goes if it throws, or leaves a `try` that has a `finally`. */
  readonly handlers: FlowNode[];
}

export interface Flow {
  readonly nodes: readonly FlowNode[];
  readonly nodeOf: ReadonlyMap<Stmt, FlowNode>;
}

/** An edge whose end isn't known yet. */
interface Open {
  readonly from: FlowNode;
  readonly when?: boolean;
}

interface Target {
  readonly breaks: Open[];
  readonly continues: Open[];
  readonly finalizerDepth: number;
}

export function buildFlow(body: readonly Stmt[]): Flow {
  const nodes: FlowNode[] = [];
  const nodeOf = new Map<Stmt, FlowNode>();
  const targets = new Map<Label, Target>();
  /** For each `finally` round the current statement, the edge lists of the jumps that pass through it. */
  const finalizers: Set<Open[]>[] = [];

  const connect = (open: readonly Open[], node: FlowNode): void => {
    for (const { from, when } of open) from.next.push({ node, when });
  };
  function add(open: readonly Open[], stmt?: Stmt): FlowNode {
    const node: FlowNode = { index: nodes.length, stmt, next: [], handlers: [] };
    nodes.push(node);
    if (stmt) nodeOf.set(stmt, node);
    connect(open, node);
    return node;
  }
  function enter(label: Label | undefined): Target {
    const target = { breaks: [], continues: [], finalizerDepth: finalizers.length };
    if (label) targets.set(label, target);
    return target;
  }
  /** A meeting point that every node from `first` on may throw to. */
  function addHandler(first: FlowNode, open: readonly Open[]): Open[] {
    const covered = nodes.slice(first.index);
    const handler = add(open);
    for (const node of covered) node.handlers.push(handler);
    return [{ from: handler }];
  }
  const list = (stmts: readonly Stmt[], open: readonly Open[]): readonly Open[] => stmts.reduce(step, open);

  function step(open: readonly Open[], stmt: Stmt): readonly Open[] {
    const node = add(open, stmt);
    const onward = [{ from: node }];
    switch (stmt.kind) {
      case "exit":
        return [];
      case "jump": {
        const target = targets.get(stmt.label);
        const edges = (stmt.keyword === "break" ? target?.breaks : target?.continues) ?? [];
        edges.push(...onward);
        for (const crossed of finalizers.slice(target?.finalizerDepth)) crossed.add(edges);
        return [];
      }
      case "if":
        return [
          ...list(stmt.whenTrue, [{ from: node, when: true }]),
          ...list(stmt.whenFalse, [{ from: node, when: false }]),
        ];
      case "loan":
        return list(stmt.body, onward);
      case "block": {
        const { breaks } = enter(stmt.label);
        return [...list(stmt.body, onward), ...breaks];
      }
      case "loop": {
        const { breaks, continues } = enter(stmt.label);
        const head = add(onward);
        connect([...list(stmt.body, [{ from: head }]), ...continues], head);
        return stmt.isEndless ? breaks : [{ from: head }, ...breaks];
      }
      case "switch": {
        const { breaks } = enter(stmt.label);
        const last = stmt.cases.reduce<readonly Open[]>(
          (above, clause) => list(clause.body, [...above, ...onward]),
          [],
        );
        return [...last, ...breaks, ...(stmt.cases.every((clause) => clause.test) ? onward : [])];
      }
      case "try": {
        const crossing = new Set<Open[]>();
        if (stmt.finalizer) finalizers.push(crossing);
        const tried = list(stmt.body, onward);
        const done = [...tried, ...(stmt.handler ? list(stmt.handler, addHandler(node, [])) : [])];
        if (!stmt.finalizer) return done;
        finalizers.pop();
        const end = [{ from: add(list(stmt.finalizer, addHandler(node, done))) }];
        for (const edges of crossing) edges.push(...end);
        return end;
      }
      default:
        return onward;
    }
  }

  list(body, [{ from: add([]) }]);
  return { nodes, nodeOf };
}

export interface Analysis<State> {
  readonly start: State;
  transfer(node: FlowNode, state: State): State;
  /** Nothing if the test can't come out this way. */
  refine?(state: State, test: Expr, when: boolean): State | undefined;
  /** Returns `known` itself if `more` changes nothing. */
  join(known: State | undefined, more: State, at: FlowNode): State;
}

/** The state before each node that can be reached. */
export function solveForward<State>({ nodes }: Flow, analysis: Analysis<State>): (State | undefined)[] {
  const states: (State | undefined)[] = [analysis.start];
  const isDirty = nodes.map(({ index }) => index === 0);
  const send = (state: State | undefined, to: FlowNode): void => {
    if (state === undefined) return;
    const joined = analysis.join(states[to.index], state, to);
    if (joined === states[to.index]) return;
    states[to.index] = joined;
    isDirty[to.index] = true;
  };
  while (isDirty.includes(true)) {
    for (const node of nodes) {
      const before = states[node.index];
      if (!isDirty[node.index] || before === undefined) continue;
      isDirty[node.index] = false;
      const after = analysis.transfer(node, before);
      for (const { node: to, when } of node.next) {
        const isRefined = when !== undefined && node.stmt?.kind === "if" && analysis.refine;
        send(isRefined ? analysis.refine?.(after, node.stmt.test, when) : after, to);
      }
      for (const handler of node.handlers) for (const state of [before, after]) send(state, handler);
    }
  }
  return states;
}
