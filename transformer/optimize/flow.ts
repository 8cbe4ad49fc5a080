// The control-flow graph of a body, and the solver for analyses that run forward on it.
import type { Expr, Label, Stmt } from "../ir/nodes.js";

export interface FlowNode {
  /** Its place in the order of the source. */
  readonly index: number;
  /** Absent where paths only meet. */
  readonly stmt: Stmt | undefined;
  /** After an `if`, the first is for true and the second for false. */
  readonly next: readonly FlowNode[];
  /** Where control goes if it throws, or leaves a `try` that has a `finally`. */
  readonly handlers: readonly FlowNode[];
}

export type Flow = readonly FlowNode[];

interface GrowingNode extends FlowNode {
  index: number;
  readonly next: FlowNode[];
}

interface Target {
  readonly break: FlowNode;
  readonly continue?: FlowNode;
  readonly finalizerDepth: number;
}

/** It works from the last statement to the first, so that what follows a node is known when that is made. */
export function buildFlow(body: readonly Stmt[]): Flow {
  const nodes: GrowingNode[] = [];
  const targets = new Map<Label | undefined, Target>();
  /** The end of each `finally` round the current statement. The jumps that pass through it go on from there. */
  const finalizers: GrowingNode[] = [];
  let handlers: readonly FlowNode[] = [];

  const create = (stmt: Stmt | undefined, next: FlowNode[]): GrowingNode => ({ index: 0, stmt, next, handlers });
  function add(stmt: Stmt | undefined, next: FlowNode[]): GrowingNode {
    const node = create(stmt, next);
    nodes.push(node);
    return node;
  }
  function enter(label: Label | undefined, after: FlowNode, head?: FlowNode): void {
    targets.set(label, { break: after, continue: head, finalizerDepth: finalizers.length });
  }
  function list(stmts: readonly Stmt[], after: FlowNode): FlowNode {
    let first = after;
    for (let index = stmts.length - 1; index >= 0; index--) first = step(stmts[index] as Stmt, first);
    return first;
  }

  function step(stmt: Stmt, after: FlowNode): FlowNode {
    switch (stmt.kind) {
      case "exit":
        return add(stmt, []);
      case "jump": {
        const target = targets.get(stmt.label);
        const to = target?.[stmt.keyword];
        if (!target || !to) return add(stmt, []);
        for (const end of finalizers.slice(target.finalizerDepth)) if (!end.next.includes(to)) end.next.push(to);
        return add(stmt, [to]);
      }
      case "if": {
        const whenFalse = list(stmt.whenFalse, after);
        return add(stmt, [list(stmt.whenTrue, after), whenFalse]);
      }
      case "loan":
        return add(stmt, [list(stmt.body, after)]);
      case "block":
        enter(stmt.label, after);
        return add(stmt, [list(stmt.body, after)]);
      case "loop": {
        const head = create(undefined, stmt.isEndless ? [] : [after]);
        enter(stmt.label, after, head);
        head.next.unshift(list(stmt.body, head));
        nodes.push(head);
        return add(stmt, [head]);
      }
      case "switch": {
        enter(stmt.label, after);
        const starts = stmt.cases.every((clause) => clause.test) ? [after] : [];
        for (const clause of stmt.cases.toReversed()) starts.unshift(list(clause.body, starts[0] ?? after));
        return add(stmt, starts);
      }
      case "try": {
        const outer = handlers;
        let done = after;
        if (stmt.finalizer) {
          const end = add(undefined, [after]);
          done = add(undefined, [list(stmt.finalizer, end)]);
          finalizers.push(end);
          handlers = [done, ...handlers];
        }
        if (stmt.handler) handlers = [add(undefined, [list(stmt.handler, done)]), ...handlers];
        const node = add(stmt, [list(stmt.body, done)]);
        if (stmt.finalizer) finalizers.pop();
        handlers = outer;
        return node;
      }
      default:
        return add(stmt, [after]);
    }
  }

  add(undefined, [list(body, add(undefined, []))]);
  nodes.reverse().forEach((node, index) => (node.index = index));
  return nodes;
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
export function solveForward<State>(flow: Flow, analysis: Analysis<State>): (State | undefined)[] {
  const states = flow.map(({ index }) => (index === 0 ? analysis.start : undefined));
  const isDirty = new Uint8Array(flow.length).fill(1, 0, 1);
  const send = (state: State | undefined, to: FlowNode | undefined): void => {
    if (state === undefined || !to) return;
    const joined = analysis.join(states[to.index], state, to);
    if (joined === states[to.index]) return;
    states[to.index] = joined;
    isDirty[to.index] = 1;
  };
  while (isDirty.includes(1)) {
    for (const node of flow) {
      const { index, stmt, next, handlers } = node;
      const before = states[index];
      if (!isDirty[index] || before === undefined) continue;
      isDirty[index] = 0;
      const after = analysis.transfer(node, before);
      if (stmt?.kind === "if" && analysis.refine) {
        send(analysis.refine(after, stmt.test, true), next[0]);
        send(analysis.refine(after, stmt.test, false), next[1]);
      } else for (const to of next) send(after, to);
      for (const handler of handlers) for (const state of [before, after]) send(state, handler);
    }
  }
  return states;
}
