// Says what became of each marked call in a file.
import type { ts as TS } from "ts-morph";
import type { Explanation } from "../api.js";
import { lower } from "../lower/expressions.js";
import { elementArrow } from "../model/constructions.js";
import { markedCallsIn } from "../model/sites.js";
import { fact, type Project } from "../project.js";
import { isClosure, wrapped } from "../syntax.js";
import { compileExpression, homeOf, homesIn, requiredIn } from "../write/homes.js";
import type { Compiled } from "../write/units.js";
import { bodyFor, compiledBody, scratchModule } from "./bodies.js";
import { findingsIn } from "./findings.js";
import { reasonAt, whyReal } from "./reasons.js";

export interface ExplainedCall extends Omit<Explanation, "location"> {
  readonly node: TS.Node;
}

export function explainCalls(project: Project, file: TS.SourceFile): ExplainedCall[] {
  const calls = markedCallsIn(project, file);
  const explained = calls.map((node) => ({
    node,
    callee: node.expression.getText().replace(/^[^]*[)\]]\s*(?=\??\.)/, "…"),
    ...verdictOn(project, node),
  }));
  return explained.toSorted((a, b) => a.node.expression.end - b.node.expression.end);
}

const compiledAlone = fact((project, node: TS.Node): Compiled =>
  compileExpression(scratchModule(project, node.getSourceFile()), node, (scope) => lower(scope, node as TS.Expression)),
);

function compiledRound(project: Project, node: TS.Node): Compiled | undefined {
  const file = node.getSourceFile();
  const home = homeOf(project, node);
  if (home && elementArrow(project, wrapped(project.ts, home).parent) === home)
    return compiledRound(project, wrapped(project.ts, home).parent);
  if (home && homesIn(project, file).has(home)) {
    const compiled = compiledBody(project, bodyFor(project, home, "ordinary"));
    if (compiled.scope.interesting.has(node)) return compiled;
  }
  const required = requiredIn(project, file);
  const holder = project.ts.findAncestor(node, (each) => required.has(each) || isClosure(project.ts, each));
  return holder && required.has(holder) ? compiledAlone(project, holder) : undefined;
}

function verdictOn(project: Project, node: TS.Node): Pick<Explanation, "outcome" | "reason"> {
  const compiled = compiledRound(project, node);
  // The elements of an `array` are lowered in a scope of their own.
  const scopes = compiled ? [compiled.scope] : [];
  for (const { children } of scopes) scopes.push(...children.filter((child) => !child.parent));
  const outcome = scopes.map((scope) => scope.outcomes.get(node)).find(Boolean);
  if (scopes.some((scope) => scope.placed.has(node)))
    return { outcome: "placed", reason: "inlined, and stored in its target" };
  if (outcome === "placed") return { outcome: "placed", reason: "built in its target by its init half" };

  const own = (compiled ? findingsIn(project, compiled) : []).flatMap((finding) =>
    finding.kind === "allocation" && finding.reason && finding.trail.at(-1) === node ? [finding] : [],
  );
  // What an inlined body allocates for itself is not its result.
  const result = own.find(({ trail }) => trail.length === 1);
  if (result?.reason)
    return {
      outcome: "allocated",
      reason: result.isThrowing ? `${result.reason}, on a path that throws` : result.reason,
    };
  if (outcome === "borrowed")
    return { outcome: "frame", reason: "called with a spare slot, which is read into local variables" };
  if (outcome) return { outcome: "frame", reason: "never escapes, so its fields are local variables" };
  return { outcome: "allocated", reason: reasonAt(project, node, []) ?? whyReal(project, node) };
}
