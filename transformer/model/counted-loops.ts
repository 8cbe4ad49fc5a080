// Finds the `for` loops whose rounds are known before they run, and the numbers that follow from their counters.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { isUpdate, unwrap, writerOf } from "../syntax.js";
import { ARITHMETIC, constantOf } from "./constants.js";
import { referencesTo, variableOf } from "./symbols.js";

export interface CountedLoop {
  readonly node: TS.ForStatement;
  readonly counter: TS.Identifier;
  readonly start: TS.Expression;
  readonly bound: TS.Expression;
  readonly goesOn: (count: number, bound: number) => boolean;
  readonly step: number;
}

/** The value of each counter, in one round of its loop. */
export type Counts = ReadonlyMap<CountedLoop, number>;

const COMPARISONS: Readonly<Record<string, CountedLoop["goesOn"]>> = {
  "<": (count, bound) => count < bound,
  "<=": (count, bound) => count <= bound,
  ">": (count, bound) => count > bound,
  ">=": (count, bound) => count >= bound,
};

/** `for (let i = start; i < bound; i += step)`, where nothing else writes to `i`. */
export const countedLoop = fact((project, node: TS.ForStatement): CountedLoop | undefined => {
  const { ts } = project;
  const { initializer: list, condition, incrementor } = node;
  if (!list || !ts.isVariableDeclarationList(list) || !(list.flags & ts.NodeFlags.Let)) return undefined;
  const [declaration, other] = list.declarations;
  if (!declaration?.initializer || other || !ts.isIdentifier(declaration.name)) return undefined;
  if (!condition || !ts.isBinaryExpression(condition) || !incrementor) return undefined;
  const counter = declaration.name;
  const mentions = referencesTo(project, counter);
  const [writer, second] = mentions.flatMap((mention) => writerOf(ts, mention) ?? []);
  const goesOn = COMPARISONS[condition.operatorToken.getText()];
  const step = writer === incrementor && !second ? stepOf(project, incrementor) : undefined;
  if (!goesOn || !step || !mentions.some((mention) => mention === condition.left)) return undefined;
  return { node, counter, start: declaration.initializer, bound: condition.right, goesOn, step };
});

function stepOf(project: Project, node: TS.Expression): number | undefined {
  const { ts } = project;
  if (isUpdate(ts, node)) return node.operator === ts.SyntaxKind.PlusPlusToken ? 1 : -1;
  if (!ts.isBinaryExpression(node)) return undefined;
  const size = constantOf(project, node.right);
  const operator = node.operatorToken.getText();
  return typeof size !== "number" ? undefined : operator === "+=" ? size : operator === "-=" ? -size : undefined;
}

/** A number as a function of some loops' counters. */
export interface Formula {
  /** With the loops that those loops' own rounds depend on. */
  readonly loops: ReadonlySet<CountedLoop>;
  readonly valueAt: (counts: Counts) => number | undefined;
}

const NO_LOOPS: ReadonlySet<CountedLoop> = new Set();

/** Nothing unless the expression is arithmetic on constants and counters. */
export const formulaOf = fact(
  (project, outer: TS.Expression): Formula | undefined => {
    const { ts } = project;
    const node = unwrap(ts, outer);
    const fixed = constantOf(project, node);
    if (fixed !== undefined) return typeof fixed === "number" ? { loops: NO_LOOPS, valueAt: () => fixed } : undefined;
    if (ts.isIdentifier(node)) return formulaOfName(project, node);
    if (!ts.isBinaryExpression(node)) return undefined;
    const operate = ARITHMETIC[node.operatorToken.getText()];
    const right = operate && formulaOf(project, node.right);
    const left = right && formulaOf(project, node.left);
    if (!left) return undefined;
    // Constants that are made of each other would otherwise be worked out exponentially often.
    let last: { readonly counts: Counts; readonly value: number | undefined } | undefined;
    const valueAt = (counts: Counts): number | undefined => {
      if (last?.counts === counts) return last.value;
      const [a, b] = [left.valueAt(counts), right.valueAt(counts)];
      return (last = { counts, value: a === undefined || b === undefined ? undefined : operate(a, b) }).value;
    };
    return { loops: new Set([...left.loops, ...right.loops]), valueAt };
  },
  { value: undefined },
);

function formulaOfName(project: Project, name: TS.Identifier): Formula | undefined {
  const { ts } = project;
  const declaration = variableOf(project, name)?.valueDeclaration;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return undefined;
  // Before its declaration, reading it throws.
  if (name.pos < declaration.end) return undefined;
  const { parent: list } = declaration;
  if (list.flags & ts.NodeFlags.Const) return formulaOf(project, declaration.initializer);
  const loop = ts.isForStatement(list.parent) ? countedLoop(project, list.parent) : undefined;
  const start = loop && formulaOf(project, loop.start);
  const bound = start && formulaOf(project, loop.bound);
  return bound && { loops: new Set([loop, ...start.loops, ...bound.loops]), valueAt: (counts) => counts.get(loop) };
}

/** The counts of each round, within one round of the loops outside. Nothing if there are more than `most`. */
export function roundsOf(project: Project, loop: CountedLoop, outer: Counts, most: number): Counts[] | undefined {
  const [start, bound] = [loop.start, loop.bound].map((each) => formulaOf(project, each)?.valueAt(outer));
  if (start === undefined || bound === undefined) return undefined;
  const rounds: Counts[] = [];
  for (let count = start; loop.goesOn(count, bound); count += loop.step)
    if (rounds.push(new Map(outer).set(loop, count)) > most) return undefined;
  return rounds;
}
