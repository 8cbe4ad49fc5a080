// Takes one piece of code through lowering and optimising, until nothing in the result is out of reach.
import type { ts as TS } from "ts-morph";
import { stable } from "../ir/build.js";
import type { Stmt } from "../ir/nodes.js";
import { exprsOf, visitExpr, visitStmts } from "../ir/traverse.js";
import { createScope, type Module, type Scope, Unit, Unreachable } from "../lower/scope.js";
import { markedCalled } from "../model/callees.js";
import { isInert } from "../model/classes.js";
import { BUDGET } from "../model/inlinable.js";
import { isOnThrowingPath } from "../model/throwing.js";
import { optimize, type Optimized } from "../optimize/index.js";
import { indentOf, indentUnit } from "../syntax.js";
import type { Code } from "../text/code.js";
import { LocalNames } from "./local-names.js";
import { printBody } from "./print.js";

export interface Compiled extends Optimized {
  readonly scope: Scope;
}

/** `lower` may run more than once, each time with more calls or loops left as they are. */
export function compile(module: Module, node: TS.Node, lower: (scope: Scope) => void): Compiled {
  const first = compileAvoiding(module, node, lower, new Set());
  const starved = [...first.scope.unit.starved].filter((call) => hasFrugalHalf(module, call));
  if (starved.length === 0) return first;
  // A callee that only fits in part is slower than its init half, which has a budget of its own.
  const second = compileAvoiding(module, node, lower, new Set(starved));
  const usesHalf = (call: TS.Node): boolean => /placed|borrowed/.test(second.scope.outcomes.get(call) ?? "");
  const isBetter = starved.every(usesHalf) && second.escapes.length <= first.escapes.length;
  return isBetter ? second : compileAvoiding(module, node, lower, new Set());
}

/** A parameter's default and a rest parameter only stay in the frame where their function is inlined. */
function hasFrugalHalf({ project }: Module, call: TS.Node): boolean {
  const isPlain = ({ initializer, dotDotDotToken }: TS.ParameterDeclaration): boolean =>
    !dotDotDotToken && (!initializer || isInert(project, initializer));
  return markedCalled(project, call)?.node.parameters.every(isPlain) ?? false;
}

function compileAvoiding(
  module: Module,
  node: TS.Node,
  lower: (scope: Scope) => void,
  blocked: Set<TS.Node>,
): Compiled {
  let unrollingFuel: number = BUDGET.unrolled;
  for (;;) {
    const unit = new Unit(module, node, blocked, unrollingFuel);
    const scope = createScope(unit, node);
    const lowered = unit.block(() => lower(scope));
    const result = unit.unrollingFuel < 0 ? undefined : optimize(lowered);
    // Rounds that each ask where a list is, or make it real, are larger and slower than their loop.
    if (!result || (unit.unrollingFuel < unrollingFuel && result.listCases > BUDGET.listCases)) {
      unrollingFuel = 0;
      continue;
    }
    const impossible = result.escapes.filter(({ isPossible }) => !isPossible);
    const culprits = [
      ...impossible.flatMap(({ origins }) => origins.map(({ blame }) => blame)),
      ...hiddenKeyUses(result.body),
      ...inexactlyMade(module, result).filter((culprit) => !blocked.has(culprit)),
    ];
    if (culprits.length === 0) return { ...result, scope };
    const { size } = blocked;
    for (const culprit of culprits) if (culprit) blocked.add(culprit);
    if (blocked.size === size) throw new Unreachable();
  }
}

/** The `new`s whose values escape, and would then have keys that their constructors don't give them. */
function inexactlyMade({ project }: Module, { escapes }: Optimized): TS.Node[] {
  return escapes.flatMap(({ origins, use }) => {
    const news = origins.flatMap(({ shape, blame, node }) =>
      shape.mayAddKeys && blame && blame === node && project.ts.isNewExpression(node) ? [blame] : [],
    );
    // Making the object up front, for the sake of an error, would allocate on every path.
    return news.length > 0 && use.node && isOnThrowingPath(project, use.node) ? [] : news;
  });
}

function hiddenKeyUses(body: readonly Stmt[]): TS.Node[] {
  const found: TS.Node[] = [];
  visitStmts(body, (stmt) => {
    if (stmt.kind === "store" && stmt.blame) found.push(stmt.blame);
    for (const expr of exprsOf(stmt))
      visitExpr(expr, (inner) => void (inner.kind === "load" && inner.blame && found.push(inner.blame)));
  });
  return found;
}

/** A body in braces, for a declaration that is indented by `indent`. */
export function braced(
  compiled: Compiled,
  indent: string,
  names = new LocalNames(compiled.scope.unit.module, compiled.scope.unit.node),
): Code {
  const step = indentUnit(compiled.scope.unit.module.edits.file);
  return ["{", printBody(compiled, names, indent + step, step), `\n${indent}}`];
}

export function printFunction(
  module: Module,
  ...[node, hints, lower, name]: Parameters<Module["printFunction"]>
): Code {
  const names = new LocalNames(module, node);
  const parameters = hints.map((hint) => names.fresh(hint));
  const compiled = compile(module, node, (scope) =>
    lower(
      scope,
      parameters.map((parameter) => stable(parameter)),
    ),
  );
  const body = braced(compiled, name ? "" : indentOf(node), names);
  return name ? [`function ${name}(${parameters.join(", ")}) `, body] : [`(${parameters.join(", ")}) => `, body];
}
