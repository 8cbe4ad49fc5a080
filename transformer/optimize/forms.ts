// Works out, for each statement, which forms each variable's value may have: a shape in the frame, or something real.
// This is partial escape analysis. A use that needs the real object changes the form from there on, on that path only.
import { NULL, UNDEFINED } from "../ir/build.js";
import type { Allocate, Assign, Expr, Read, Shape, Stmt, Store, Test, Variable } from "../ir/nodes.js";
import { canLoad, shapeAfter } from "../ir/shapes.js";
import { exprsOf, operandsOf } from "../ir/traverse.js";
import { pieces } from "../text/code.js";
import { type Flow, type FlowNode, solveForward } from "./flow.js";
import { solveLiveness } from "./liveness.js";
import { type TagTest, tagTest } from "./tags.js";

export type Form = Shape | "heap" | "null" | "undefined";
/** Beside its forms, a value lists where it may have been built, and the moves by which it may have a second name. */
export type Fact = Form | Allocate | Assign | typeof WRITTEN;
export type Facts = ReadonlySet<Fact>;
export type State = ReadonlyMap<Variable, Facts>;

/** A field may no longer have the value that it was built with. */
const WRITTEN = { kind: "written" } as const;
const MOST_SHAPES = 8;
/** Where paths meet, as after a loop that may stop at each of the 16 elements that it adds to a list. */
const MOST_LENGTHS = 17;
const NOTHING: Facts = new Set();

export const isShape = (fact: Fact): fact is Shape =>
  typeof fact === "object" && fact.kind !== "allocate" && fact.kind !== "assign" && fact !== WRITTEN;
export const factsOf = (state: State, variable: Variable): Facts => state.get(variable) ?? NOTHING;
export function shapesIn(facts: Facts): Shape[] {
  const shapes: Shape[] = [];
  for (const fact of facts) if (isShape(fact)) shapes.push(fact);
  return shapes;
}
export const originsIn = (facts: Facts): Allocate[] =>
  [...facts].filter((fact) => typeof fact === "object" && fact.kind === "allocate");
export const mayBeReal = (facts: Facts): boolean => facts.has("heap") || facts.has("null") || facts.has("undefined");

export interface Step {
  /** The uses that need the real object first. */
  readonly escapes: readonly Read[];
  readonly before: State;
  /** The state once they have it. */
  readonly during: State;
}

export function analyseForms(flow: Flow, group: ReadonlySet<Variable>): Map<Stmt, Step> {
  const live = solveLiveness(flow);
  /** Moves that must share the real object, because one of its two names is later written through or escapes. */
  const forced = new Set<Stmt>();
  let mayGrow = true;

  function stepOf(stmt: Stmt, before: State): Step {
    const escapes = before.size > 0 ? escapingReads(stmt, before, group, forced.has(stmt), mayGrow) : [];
    if (escapes.length === 0) return { escapes, before, during: before };
    const during = new Map(before);
    for (const { variable } of escapes) {
      during.set(
        variable,
        new Set([...[...factsOf(before, variable)].filter((fact) => typeof fact === "string"), "heap"]),
      );
    }
    return { escapes, before, during };
  }

  function transfer(node: FlowNode, before: State): State {
    const { stmt } = node;
    if (!stmt) return before;
    const { during } = stepOf(stmt, before);
    if (stmt.kind === "store" && stmt.object.kind === "variable" && group.has(stmt.object.variable)) {
      const facts = [...factsOf(during, stmt.object.variable)];
      return new Map(during).set(
        stmt.object.variable,
        new Set(facts.map((fact) => (isShape(fact) ? shapeAfter(fact, stmt.key) : fact))).add(WRITTEN),
      );
    }
    if (stmt.kind === "allocate" && group.has(stmt.target))
      return new Map(during).set(stmt.target, new Set([stmt.shape, stmt]));
    if ((stmt.kind !== "assign" && stmt.kind !== "loan") || !group.has(stmt.target)) return during;
    const after = new Map(during);
    const source = stmt.kind === "assign" && stmt.value.kind === "variable" ? stmt.value.variable : undefined;
    if (stmt.kind === "loan" || !source || !group.has(source))
      return after.set(stmt.target, new Set(formsOfValue(stmt)));
    const facts = factsOf(during, source);
    const isShared = live.isLiveAfter(node, source) && shapesIn(facts).length > 0;
    const moved = isShared ? new Set([...facts, stmt]) : facts;
    return after.set(source, moved).set(stmt.target, moved);
  }

  for (;;) {
    const states = solveForward<State>(flow, {
      start: new Map(),
      transfer,
      refine,
      join: (known, more, at) => join(known, more, (variable) => live.isLiveBefore(at, variable)),
    });
    // Each use is written out for each length, so the output would grow with the square of their number.
    if (mayGrow && states.some((state) => state && hasTooManyLengths(state))) {
      mayGrow = false;
      continue;
    }
    const steps = new Map<Stmt, Step>();
    const { size } = forced;
    for (const { stmt, index } of flow) {
      const before = states[index];
      if (!stmt || !before) continue;
      const step = stepOf(stmt, before);
      steps.set(stmt, step);
      const changed =
        stmt.kind === "store" && stmt.object.kind === "variable" ? [...step.escapes, stmt.object] : step.escapes;
      for (const { variable } of changed) for (const move of sharedMoves(before, variable)) forced.add(move);
    }
    if (forced.size === size) return steps;
  }
}

function hasTooManyLengths(state: State): boolean {
  for (const facts of state.values())
    if (facts.size > MOST_LENGTHS && shapesIn(facts).filter(({ kind }) => kind === "array").length > MOST_LENGTHS)
      return true;
  return false;
}

function formsOfValue(stmt: Stmt): Form[] {
  if (stmt.kind !== "assign") return ["heap"];
  if (stmt.isFiller) return [];
  return [stmt.value === NULL ? "null" : stmt.value === UNDEFINED ? "undefined" : "heap"];
}

function sharedMoves(state: State, variable: Variable): Assign[] {
  const isHeldElsewhere = (move: Fact): boolean =>
    [...state].some(([other, facts]) => other !== variable && facts.has(move));
  return [...factsOf(state, variable)]
    .filter((fact) => typeof fact === "object" && fact.kind === "assign")
    .filter(isHeldElsewhere);
}

function join(known: State | undefined, more: State, isLive: (variable: Variable) => boolean): State {
  let joined: Map<Variable, Facts> | undefined = known ? undefined : new Map();
  for (const [variable, facts] of more) {
    const old = known?.get(variable);
    if (old === facts || !isLive(variable) || (old && [...facts].every((fact) => old.has(fact)))) continue;
    (joined ??= new Map(known)).set(variable, old ? new Set([...old, ...facts]) : facts);
  }
  return joined ?? known ?? more;
}

/** How a test comes out for a form, if that is certain. */
export function outcomeOf(kind: Test["test"], form: Form): boolean | undefined {
  if (kind === "inFrame") return isShape(form);
  if (typeof kind === "object") return isShape(form) ? kind.answer(form) : kind.ask ? undefined : false;
  if (form === "heap") return undefined;
  return isShape(form) ? kind === "truthy" : kind === "nullish" || kind === form;
}

export function refine(state: State, test: Expr, when: boolean): State | undefined {
  if (test.kind === "not") return refine(state, test.operand, !when);
  if (test.kind === "logic" && when === (test.operator === "&&")) {
    const left = refine(state, test.left, when);
    return left && refine(left, test.right, when);
  }
  const tag = tagTest(test);
  if (tag) return refineByTag(state, tag, when);
  const facts = test.kind === "test" && test.operand.kind === "variable" ? state.get(test.operand.variable) : undefined;
  if (!facts?.size || test.kind !== "test" || test.operand.kind !== "variable") return state;
  const forms = [...facts].filter((fact) => typeof fact === "string" || isShape(fact));
  const possible = forms.filter((form) => outcomeOf(test.test, form) !== !when);
  if (possible.length === 0) return undefined;
  const notes = possible.some(isShape) ? [...facts].filter((fact) => typeof fact === "object" && !isShape(fact)) : [];
  return new Map(state).set(test.operand.variable, new Set([...possible, ...notes]));
}

function refineByTag(state: State, { variable, allows }: TagTest, when: boolean): State {
  const facts = factsOf(state, variable);
  const shapes = shapesIn(facts);
  if (shapes.length < 2 || facts.has(WRITTEN)) return state;
  const origins = originsIn(facts);
  const ruledOut: readonly Fact[] = shapes.filter((shape) => !allows(shape, origins, when));
  if (ruledOut.length === 0 || ruledOut.length === shapes.length) return state;
  return new Map(state).set(variable, new Set([...facts].filter((fact) => !ruledOut.includes(fact))));
}

/** What is known once evaluation reaches an operand, which for some only happens after a test. */
export function stateAtOperand(state: State, expr: Expr, index: number): State {
  if (index > 0 && expr.kind === "logic") return refine(state, expr.left, expr.operator === "&&") ?? state;
  if (index > 0 && expr.kind === "choice") return refine(state, expr.test, index === 1) ?? state;
  return state;
}

/** A copy of a list ends by setting the length that it has by then. */
const keepsLength = ({ key, value }: Store, { kind, keys }: Shape): boolean =>
  kind === "array" &&
  key === "length" &&
  value.kind === "text" &&
  !!value.isConstant &&
  pieces(value.spans)[0] === String(keys.length);

function escapingReads(
  stmt: Stmt,
  state: State,
  group: ReadonlySet<Variable>,
  isForced: boolean,
  mayGrow: boolean,
): Read[] {
  const escapes = new Map<Variable, Read>();
  /** Notes a use that is harmless for the shapes that pass `accepts`. */
  const use = (expr: Expr, accepts: (shape: Shape, count: number) => boolean, known = state): void => {
    if (expr.kind !== "variable") return visit(expr, known);
    const facts = known.get(expr.variable);
    if (!facts) return;
    const shapes = shapesIn(facts);
    if (!escapes.has(expr.variable) && !shapes.every((shape) => accepts(shape, shapes.length)))
      escapes.set(expr.variable, expr);
  };
  const visit = (expr: Expr, known = state): void => {
    if (expr.kind === "variable") use(expr, () => false, known);
    else if (expr.kind === "load") use(expr.object, (shape) => !!expr.isProbe || canLoad(shape, expr.key), known);
    else if (expr.kind === "test") use(expr.operand, (shape) => outcomeOf(expr.test, shape) !== undefined, known);
    else operandsOf(expr).forEach((operand, index) => visit(operand, stateAtOperand(known, expr, index)));
  };
  if (stmt.kind === "assign") use(stmt.value, () => group.has(stmt.target) && !isForced);
  else if (stmt.kind === "run" && !stmt.form) use(stmt.value, () => true);
  else if (stmt.kind === "loan")
    use(stmt.source, (shape, count) => count === 1 && shape.spares !== undefined && stmt.accepts(shape));
  else if (stmt.kind === "store") {
    const canAdd = (shape: Shape, count: number): boolean =>
      (mayGrow || shape.kind !== "array") &&
      count < MOST_SHAPES &&
      canLoad(shape, stmt.key) &&
      shape.adding?.(stmt.key) !== undefined;
    use(
      stmt.object,
      (shape, count) => shape.keys.includes(stmt.key) || canAdd(shape, count) || keepsLength(stmt, shape),
    );
    visit(stmt.value);
  } else if (stmt.kind === "overwrite") {
    visit(stmt.target);
    use(
      stmt.source,
      (shape) => shape.kind !== "class" && (!shape.isPartial || !!shape.isChecked || !!stmt.trustsSpreads),
    );
  } else for (const expr of exprsOf(stmt)) visit(expr);
  return [...escapes.values()];
}
