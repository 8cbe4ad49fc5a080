// The state of lowering: a unit is the code being rewritten, and a scope is its own body or one that is inlined in it.
import type { ts as TS } from "ts-morph";
import type { Details, DiagnosticCode } from "../diagnostics.js";
import { assign, isStable, primary, primitiveIn, read } from "../ir/build.js";
import type { Expr, Label, Shape, Stmt, Variable } from "../ir/nodes.js";
import type { Linker } from "../link/linker.js";
import type { Counts } from "../model/counted-loops.js";
import { BUDGET, sizeOf } from "../model/inlinable.js";
import type { Layout } from "../model/layouts.js";
import type { Project } from "../project.js";
import type { Code } from "../text/code.js";
import type { Edits } from "../text/edits.js";

/** The file that is being written. */
export interface Module {
  readonly project: Project;
  readonly edits: Edits;
  readonly linker: Linker;
  /** The statements and members that the output leaves out. */
  readonly removed: Set<TS.Node>;
  /** Prints an expression that has no variables. */
  print(expr: Expr): string;
  /** Prints a function that shares no generated variable with the code round it. Without a name it is an arrow. */
  printFunction(
    node: TS.Node,
    parameters: readonly string[],
    lower: (scope: Scope, args: Expr[]) => void,
    name?: string,
  ): Code;
  report(code: DiagnosticCode, node: TS.Node, details?: Details): void;
}

/** Thrown where inlined code needs something that is out of reach. The call stays a call. */
export class Unreachable extends Error {
  /** `missing` is for the diagnostic, if there turns out to be no other way. */
  constructor(readonly missing?: { readonly type: string; readonly site: TS.Node }) {
    super();
  }
}

/** What became of a call or a literal. */
export type Outcome = "inlined" | "framed" | "placed" | "borrowed";

export class Unit {
  readonly project: Project;
  readonly shapes = new Map<unknown, Shape>();
  /** The classes that its own literals build. */
  readonly needs = new Set<TS.Node>();
  /** The values that are copied by whatever keys they turn out to have. */
  readonly copiedByKey = new Set<TS.Node>();
  /** Its own calls in whose inlined code the budget ran out. */
  readonly starved = new Set<TS.Node>();
  /** False while the lowered code is only the original in other words. */
  isChanged = false;
  fuel: number;
  #overdraft: number = BUDGET.overdraft;
  #body: Stmt[] = [];

  constructor(
    readonly module: Module,
    readonly node: TS.Node,
    /** The calls and literals that an earlier attempt showed must stay as they are. */
    readonly blocked: ReadonlySet<TS.Node>,
    /** What is left for writing out loops. It ends below zero if the calls in their rounds took too much. */
    public unrollingFuel: number,
  ) {
    this.project = module.project;
    this.fuel = Math.min(BUDGET.most, BUDGET.base + BUDGET.perNode * sizeOf(this.project, node));
  }

  /** False if there isn't that much left. */
  spend(size: number, mayOverdraw: boolean): boolean {
    if (size <= this.fuel) this.fuel -= size;
    else if (mayOverdraw && size <= this.#overdraft) this.#overdraft -= size;
    else return false;
    return true;
  }

  emit(...stmts: readonly Stmt[]): void {
    for (const stmt of stmts) this.#body.push(stmt);
  }

  /** Collects what `lower` emits, for the caller to put somewhere. */
  capture<Result>(lower: () => Result): [Stmt[], Result] {
    const outer = this.#body;
    const body = (this.#body = []);
    try {
      return [body, lower()];
    } finally {
      this.#body = outer;
    }
  }

  block(lower: () => void): Stmt[] {
    return this.capture(lower)[0];
  }

  /** Evaluates now, and gives an expression that can be used at any later time, any number of times. */
  keep(value: Expr, hint: string, node?: TS.Node, owner?: Variable): Expr {
    if (isStable(value)) return value;
    const primitive = primitiveIn(value);
    const variable: Variable = { hint, owner, isTracked: mayBeInFrame(value), isFixed: true, primitive };
    this.emit(assign(variable, this.unnamed(value), node));
    return read(variable, value.kind === "variable" ? value.node : node);
  }

  /** A function that is assigned takes the variable's name. */
  unnamed(value: Expr): Expr {
    const { ts } = this.project;
    const source = value.kind === "text" ? value.source : undefined;
    const isAnonymous =
      source && (ts.isArrowFunction(source) || ts.isFunctionExpression(source) || ts.isClassExpression(source));
    return isAnonymous ? primary("none", "(0, ", value, ")") : value;
  }
}

export function mayBeInFrame(value: Expr): boolean {
  if (value.kind === "load") return mayBeInFrame(value.object);
  return value.kind === "variable" && value.variable.isTracked === true;
}

/** Where a placed value goes. */
export interface Destination {
  readonly target: Expr;
  /** Nothing if the target's type says nothing. */
  readonly layout: Layout | undefined;
  /** In an async init: lets the next init of the target through, which is this one's own. */
  readonly handOver?: Stmt;
  /** A value that is no construction is given as it is, and not copied. */
  readonly passesOn?: boolean;
  /** The target was made for this value, as in an ordinary call. */
  readonly isNew?: boolean;
  /** The keys of its layout that a new target was made without. */
  readonly absent?: readonly string[];
}

export interface Want {
  /** The value is better off in the frame than as a real object. */
  readonly frame?: boolean;
  readonly hint?: string;
  /** It is about to be placed in a union of plain shapes. */
  readonly fillsUnion?: boolean;
}

export interface Scope {
  readonly unit: Unit;
  readonly project: Project;
  /** The function, initialiser or statement whose code this is. */
  readonly owner: TS.Node;
  readonly parent: Scope | undefined;
  /** The calls that it is inlined through, from the inside out. It is empty for the unit's own code. */
  readonly trail: readonly TS.Node[];
  readonly children: Scope[];
  readonly outcomes: Map<TS.Node, Outcome>;
  /** The inlined calls whose result is copied to a target. */
  readonly placed: Set<TS.Node>;
  /** The values that are copied to a new object, which the frame can't hold. */
  readonly cloned: Set<TS.Node>;
  /** What stands for each variable that is renamed or tracked. */
  readonly bindings: Map<TS.Symbol, Expr>;
  readonly tracked: Set<TS.Symbol>;
  /** The nodes that can't be copied as text. */
  interesting: ReadonlySet<TS.Node>;
  readonly labels: Map<TS.Node, { readonly exit: Label; readonly next?: Label }>;
  self?: Expr;
  /** Takes the place of `return`. */
  onReturn?: (value: TS.Expression | undefined, node: TS.Node) => void;
  /** Takes the place of a `super(…)` statement. */
  onSuper?: (call: TS.CallExpression) => void;
  /** In a constructor: whether `this` already has its embedded parts, which are then filled in place. */
  fillsInPlace?: boolean;
  /** The values of returned locals that are built in the slot itself. */
  slotValues?: Map<TS.Node, Destination>;
  /** The operands that `defer` has evaluated already. One that is a construction has become an `Init`. */
  evaluated?: ReadonlyMap<TS.Node, { readonly value: Expr; readonly isInit: boolean }>;
  /** Literals go to the frame even if they hold no frame value. */
  framesLiterals?: boolean;
  /** In a loop that is being written out: the round. */
  counts?: Counts;
  /** Leaves the optional chain that is being lowered. */
  chainExit?: Label;
}

const NO_NODES: ReadonlySet<TS.Node> = new Set();

export function createScope(unit: Unit, owner: TS.Node, parent?: Scope, call?: TS.Node): Scope {
  return {
    unit,
    project: unit.project,
    owner,
    parent,
    trail: parent && call ? [call, ...parent.trail] : [],
    children: [],
    outcomes: new Map(),
    placed: new Set(),
    cloned: new Set(),
    bindings: new Map(),
    tracked: new Set(),
    interesting: NO_NODES,
    labels: new Map(),
    framesLiterals: parent !== undefined,
  };
}

/** The node of the unit's own file at which names are looked up. */
export function siteOf(scope: Scope, node: TS.Node): TS.Node {
  return scope.trail.at(-1) ?? node;
}

export function record(scope: Scope, node: TS.Node, outcome: Outcome): void {
  scope.outcomes.set(node, outcome);
  scope.unit.isChanged = true;
}
