// Lowering recurses, and some of its work grows faster than the code does, so what it takes on is bounded.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../api.js";
import { fact, type Project } from "../project.js";
import { isAccess, isClosure, isTypeOnly, walk } from "../syntax.js";
import { sizeOf } from "./inlinable.js";
import type { Layout } from "./layouts.js";

/** docs/frames.md states these. */
export const LIMITS = {
  /** Levels of syntax inside one function. The links of a chain such as `a.b().c()` count as one. */
  depth: 150,
  /** Syntax nodes in one function. */
  size: 20_000,
  /** Fields in one slot, with those of its embedded parts. */
  fields: 1000,
  /** Levels of embedded parts. */
  embedding: 32,
} as const;

export interface Excess {
  readonly node: TS.Node;
  /** Completes "This … ". */
  readonly what: string;
}

/** Calls `visit` with each node's level below `root`. Returning `false` skips a node's children. */
function walkLevels(ts: Compiler, root: TS.Node, visit: (node: TS.Node, level: number) => boolean): void {
  const levels = new Map<TS.Node, number>();
  walk(root, (node) => {
    const { parent } = node;
    const isLink = node !== root && (isAccess(ts, parent) || ts.isCallExpression(parent)) && parent.expression === node;
    const level = node === root ? 0 : (levels.get(parent) ?? 0) + (isLink ? 0 : 1);
    levels.set(node, level);
    return visit(node, level);
  });
}

/** Why a function, statement or expression is more than can be lowered, if it is. */
export const excessIn = fact((project, root: TS.Node): Excess | undefined => {
  const { ts } = project;
  const size = sizeOf(project, root);
  if (size > LIMITS.size) return { node: root, what: `code has more than ${LIMITS.size} syntax nodes` };
  if (size <= LIMITS.depth) return undefined;
  let deep: TS.Node | undefined;
  walkLevels(ts, root, (node, level) => {
    if (level > LIMITS.depth) deep ??= node;
    return !deep && !isTypeOnly(ts, node) && (node === root || !isClosure(ts, node));
  });
  return deep && { node: deep, what: `code is nested more than ${LIMITS.depth} levels deep` };
});

const extentOf = fact((project: Project, layout: Layout): { fields: number; depth: number } => {
  const parts = layout.fields.flatMap(({ embedded }) => (embedded ? [extentOf(project, embedded)] : []));
  return {
    fields: parts.reduce((sum, part) => sum + part.fields, layout.fields.length),
    depth: parts.reduce((deepest, part) => Math.max(deepest, part.depth + 1), 0),
  };
});

export function excessOfLayout(project: Project, layout: Layout | undefined): string | undefined {
  const { fields = 0, depth = 0 } = layout ? extentOf(project, layout) : {};
  if (depth > LIMITS.embedding) return `type embeds values more than ${LIMITS.embedding} levels deep`;
  return fields > LIMITS.fields ? `type has more than ${LIMITS.fields} fields, counting embedded ones` : undefined;
}

/** The function or top-level statement that is measured for a node. */
export const unitOf = ({ ts }: Project, node: TS.Node): TS.Node =>
  ts.findAncestor(node, (each) => isClosure(ts, each) || ts.isSourceFile(each.parent)) ?? node;
