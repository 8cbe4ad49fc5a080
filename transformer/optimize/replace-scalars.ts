// Turns the objects that a group of variables hold into one variable for each field.
//
//   v = allocate { x: 1, y: 2 };         v_x = 1; v_y = 2;
//   if (rare) keep(v);             ->    if (rare) { v = new Vec(v_x, v_y); v_inFrame = false; keep(v); }
//   use(v.x);                            use(v_inFrame ? v_x : v.x);
import {
  assign,
  branch,
  call,
  choice,
  constant,
  cutTo,
  FALSE,
  logic,
  not,
  operand,
  read,
  run,
  statement,
  TRUE,
  UNDEFINED,
} from "../ir/build.js";
import type {
  Allocate,
  Assign,
  Expr,
  Load,
  Loan,
  Overwrite,
  Read,
  Shape,
  Stmt,
  Store,
  Test,
  Variable,
} from "../ir/nodes.js";
import { shapeAfter } from "../ir/shapes.js";
import { mapExprs, mapOperands, rewrite } from "../ir/traverse.js";
import { entriesOf } from "../model/keys.js";
import { quoted } from "../text/code.js";
import { buildFlow } from "./flow.js";
import {
  analyseForms,
  type Facts,
  factsOf,
  mayBeReal,
  originsIn,
  outcomeOf,
  shapesIn,
  type State,
  stateAtOperand,
  type Step,
} from "./forms.js";
import { FrameValue } from "./frame-values.js";

/** A place where a frame value becomes a real object. */
export interface Escape {
  readonly origins: readonly Allocate[];
  readonly use: Read;
  readonly stmt: Stmt;
  /** False if the object can't be made here, so the result is of no use. */
  readonly isPossible: boolean;
}

/** What the pass notes as it goes. */
export interface Replaced {
  readonly escapes: Escape[];
  /** The branches on a list's form, and the places that make a list real. */
  listCases: number;
}

export function replaceScalars(body: readonly Stmt[], group: ReadonlySet<Variable>, record: Replaced): readonly Stmt[] {
  const steps = analyseForms(buildFlow(body), group);
  const replacer = new Replacer(steps, group, record);
  return rewrite(body, (stmt, original) => {
    const step = steps.get(original);
    // Code that can't be reached goes, but for text, which may declare something that is hoisted.
    if (!step) return stmt.kind === "run" && stmt.form && isPlainText(stmt.value) ? [stmt] : [];
    if (step.escapes.length === 0) return replacer.statement(stmt, step.during);
    const made = step.escapes.flatMap((use) => replacer.materialise(use, factsOf(step.before, use.variable), stmt));
    return [...made, ...replacer.statement(stmt, step.during)];
  });
}

const isPlainText = (expr: Expr): boolean => expr.kind === "text" && expr.holes.length === 0;

class Replacer {
  readonly #values = new Map<Variable, FrameValue>();

  constructor(
    steps: ReadonlyMap<Stmt, Step>,
    group: ReadonlySet<Variable>,
    readonly record: Replaced,
  ) {
    const shapes = new Map<Variable, Set<Shape>>();
    const note = (variable: Variable, found: readonly Shape[]): void => {
      for (const shape of found) shapes.set(variable, (shapes.get(variable) ?? new Set<Shape>()).add(shape));
    };
    const noted = new Map<Variable, Facts>();
    for (const [stmt, { before, during }] of steps) {
      for (const [variable, facts] of before) {
        if (noted.get(variable) !== facts) note(variable, shapesIn(facts));
        noted.set(variable, facts);
      }
      if (stmt.kind === "allocate") note(stmt.target, [stmt.shape]);
      if (stmt.kind === "assign" && stmt.value.kind === "variable")
        note(stmt.target, shapesIn(factsOf(during, stmt.value.variable)));
      if (stmt.kind === "store" && stmt.object.kind === "variable") {
        note(
          stmt.object.variable,
          shapesIn(factsOf(during, stmt.object.variable)).map((shape) => shapeAfter(shape, stmt.key)),
        );
      }
    }
    for (const [variable, all] of shapes)
      if (group.has(variable)) this.#values.set(variable, new FrameValue(variable, [...all]));
  }

  materialise(use: Read, facts: Facts, stmt: Stmt): Stmt[] {
    const value = this.#values.get(use.variable);
    if (!value) return [];
    const origins = originsIn(facts);
    const make = (shape: Shape): Stmt[] => {
      const made = shape.make(shape.keys.map((key) => read(value.field(key), use.node)));
      if (shape.kind === "array") this.record.listCases++;
      this.record.escapes.push({ origins, use, stmt, isPossible: made !== undefined });
      return [assign(value.real, made ?? UNDEFINED, origins[0]?.node), value.setTag(undefined)];
    };
    return value.dispatch(facts, make, []);
  }

  statement(original: Stmt, state: State): Stmt[] {
    const stmt = mapExprs(original, (expr) => this.#expr(expr, state));
    switch (stmt.kind) {
      case "allocate":
        return this.#allocate(stmt);
      case "assign":
        return this.#assign(stmt, state);
      case "store":
        return this.#store(stmt, state);
      case "overwrite":
        return this.#overwrite(stmt, state);
      case "loan":
        return this.#loan(stmt, state);
      case "if":
        return branch(stmt.test, stmt.whenTrue, stmt.whenFalse, stmt.node);
      default:
        return [stmt];
    }
  }

  /** The frame value that an expression names, if it may be in the frame just now. */
  #held(expr: Expr, state: State): { value: FrameValue; facts: Facts } | undefined {
    const value = expr.kind === "variable" ? this.#values.get(expr.variable) : undefined;
    const facts = value && factsOf(state, value.real);
    const shapes = facts ? shapesIn(facts) : [];
    if (!facts || shapes.length === 0) return undefined;
    if (shapes.some(({ kind }) => kind === "array"))
      this.record.listCases += shapes.length - (mayBeReal(facts) ? 0 : 1);
    return { value, facts };
  }

  #expr(expr: Expr, state: State): Expr {
    const replaced =
      expr.kind === "load" ? this.#load(expr, state) : expr.kind === "test" ? this.#test(expr, state) : undefined;
    if (replaced) return replaced;
    // A hole that held a load needs parentheses if it now holds a choice.
    const inText = (part: Expr): Expr =>
      part.kind === "load" ? operand(this.#expr(part, state)) : this.#expr(part, state);
    if (expr.kind === "text") return mapOperands(expr, inText);
    return mapOperands(expr, (inner, index) => this.#expr(inner, stateAtOperand(state, expr, index)));
  }

  #load(expr: Load, state: State): Expr | undefined {
    const held = this.#held(expr.object, state);
    if (!held) return undefined;
    const { value, facts } = held;
    const shapes = shapesIn(facts);
    const inFrame = (shape: Shape): Expr => {
      if (shape.keys.includes(expr.key)) return read(value.field(expr.key), expr.node);
      return shape.kind === "array" && expr.key === "length"
        ? constant(String(shape.keys.length))
        : (expr.fallback ?? UNDEFINED);
    };
    const having = shapes.filter((shape) => shape.keys.includes(expr.key));
    const groups = [having, ...shapes.filter((shape) => !having.includes(shape)).map((shape) => [shape])];
    const cases = groups.flatMap((group) =>
      group[0] ? [{ test: value.is(group, facts), value: inFrame(group[0]) }] : [],
    );
    const last = mayBeReal(facts) ? expr : (cases.pop()?.value ?? expr);
    return cases.reduceRight((rest, each) => choice(each.test, each.value, rest), last);
  }

  #test(expr: Test, state: State): Expr | undefined {
    const facts = expr.operand.kind === "variable" ? state.get(expr.operand.variable) : undefined;
    if (!facts?.size) return undefined;
    const held = this.#held(expr.operand, state);
    const shapes = held ? shapesIn(facts) : [];
    const passing = shapes.filter((shape) => outcomeOf(expr.test, shape));
    const isAmong = (some: readonly Shape[]): Expr => held?.value.is(some, facts) ?? FALSE;
    const outcomes = new Set(
      [...facts].filter((fact) => typeof fact === "string").map((form) => outcomeOf(expr.test, form)),
    );
    const whenReal = outcomes.has(undefined) || outcomes.size > 1 ? expr : outcomes.has(true) ? TRUE : FALSE;
    const failing = shapes.filter((shape) => !passing.includes(shape));
    return logic("||", isAmong(passing), whenReal === FALSE ? FALSE : logic("&&", not(isAmong(failing)), whenReal));
  }

  #allocate(stmt: Allocate): Stmt[] {
    const value = this.#values.get(stmt.target);
    if (!value) return [stmt];
    const fields = stmt.shape.keys.map((key, index) =>
      assign(value.field(key), stmt.values[index] ?? UNDEFINED, stmt.node),
    );
    return [...fields, value.setTag(stmt.shape), ...value.fillers(stmt.shape)];
  }

  #assign(stmt: Assign, state: State): Stmt[] {
    const target = this.#values.get(stmt.target);
    if (!target) return [stmt];
    if (stmt.isFiller) return target.fillers(undefined, true);
    const asReal = [stmt, target.setTag(undefined), ...target.fillers(undefined)];
    const source = this.#held(stmt.value, state);
    if (!source) return asReal;
    const move = (shape: Shape): Stmt[] => [
      ...shape.keys.map((key) => assign(target.field(key), read(source.value.field(key)), stmt.node)),
      target.setTag(shape),
      ...target.fillers(shape),
    ];
    return source.value.dispatch(source.facts, move, asReal);
  }

  #store(stmt: Store, state: State): Stmt[] {
    const held = this.#held(stmt.object, state);
    if (!held) return [stmt];
    const { value, facts } = held;
    const field = value.field(stmt.key);
    const shapes = shapesIn(facts);
    const retag = (shape: Shape): Stmt[] =>
      shape.keys.includes(stmt.key) ? [] : [value.setTag(shapeAfter(shape, stmt.key))];
    if (!mayBeReal(facts)) return [assign(field, stmt.value, stmt.node), ...value.dispatch(facts, retag, [])];
    const stored: Variable = { hint: "value", isTracked: true };
    const inFrame = [assign(field, read(stored), stmt.node), ...value.dispatch(new Set(shapes), retag, [])];
    return [
      assign(stored, stmt.value, stmt.node),
      ...branch(value.is(shapes, facts), inFrame, [{ ...stmt, value: read(stored) }]),
    ];
  }

  #overwrite(stmt: Overwrite, state: State): Stmt[] {
    const held = this.#held(stmt.source, state);
    if (!held) return [stmt];
    const { target, node } = stmt;
    const fill = (shape: Shape): Stmt[] => {
      const stores = shape.keys.map((key): Stmt => ({
        kind: "store",
        object: target,
        key,
        value: read(held.value.field(key)),
        node,
      }));
      if (shape.kind === "array")
        return [...stores, cutTo(stmt.cut, target, constant(String(shape.keys.length)), node)];
      const key = read({ hint: "key", isPinned: true });
      const isStale = shape.keys.flatMap((own, index) => [index > 0 ? " && " : "if (", key, ` !== ${quoted(own)}`]);
      const sweep = statement(
        "any",
        "for (const ",
        key,
        " in ",
        target,
        ") ",
        ...isStale,
        isStale.length > 0 ? ") " : "",
        "delete ",
        operand(target),
        "[",
        key,
        "];",
      );
      return [sweep, ...stores];
    };
    return held.value.dispatch(held.facts, fill, [stmt]);
  }

  #loan(stmt: Loan, state: State): Stmt[] {
    const held = this.#held(stmt.source, state);
    const [shape] = held ? shapesIn(held.facts) : [];
    if (!held || !shape?.spares) return [stmt];
    const { borrow, giveBack, embedded, references, placeholder } = shape.spares;
    const isInFrame = held.value.is([shape], held.facts);
    const spare = read(stmt.target);
    const parts = embedded.filter((key) => !stmt.exposed.has(key) && !stmt.exposed.has(undefined));
    const lent = new Map(
      (stmt.isDeep ? references : parts).map((key): [string, Variable] => [key, { hint: key, owner: stmt.target }]),
    );
    const store = (key: string, value: Expr): Stmt => ({ kind: "store", object: spare, key, value, node: stmt.node });
    const fill = shape.keys.map((key) => store(key, read(lent.get(key) ?? held.value.field(key), stmt.node)));
    let body: Stmt[] = [
      ...branch(
        isInFrame,
        [assign(stmt.target, call(borrow, []), stmt.node), ...fill],
        [assign(stmt.target, stmt.source)],
      ),
      ...stmt.body,
      // A spare must keep nothing alive.
      ...branch(isInFrame, [
        ...references.map((key) => store(key, placeholder(key))),
        run(call(giveBack, [spare]), stmt.node),
      ]),
    ];
    for (const [key, target] of lent) {
      const exposed = stmt.exposed.has(entriesOf(key)) ? new Set([undefined]) : stmt.exposed;
      body = [{ ...stmt, source: read(held.value.field(key), stmt.node), target, exposed, body }];
    }
    return body;
  }
}
