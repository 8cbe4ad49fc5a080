// Checks `@noalloc`: follows each call that is left, and reports what allocates at the line where the path starts.
import type { ts as TS } from "ts-morph";
import { nameOrSelf } from "../check/marks.js";
import type { Report } from "../check/report.js";
import { isMarked, markedFunction, markersIn } from "../model/marks.js";
import type { Project } from "../project.js";
import { type FunctionNode, isAmbient, isFunction, isSuperCall } from "../syntax.js";
import { type Body, bodyFor, compiledBody } from "./bodies.js";
import { type Finding, findingsIn } from "./findings.js";
import { label } from "./reasons.js";

export function checkNoalloc(project: Project, file: TS.SourceFile, report: Report): void {
  const { ts } = project;
  for (const target of new Set(
    markersIn(project, file).flatMap((marker) => (marker.name === "noalloc" ? [marker.target] : [])),
  )) {
    if (isFunction(ts, target)) checkFunction(project, target, report);
    else if (!isAmbient(ts, target)) report("bad-noalloc", nameOrSelf(project, target));
  }
}

/** The ordinary call of a marked function is there to allocate, so the promise is about its init half. */
function promisedBody(project: Project, fn: TS.Node): Body {
  return bodyFor(project, fn, markedFunction(project, fn) ? "init" : "ordinary");
}

function checkFunction(project: Project, fn: FunctionNode, report: Report): void {
  const { ts } = project;
  const name = ts.getNameOfDeclaration(fn)?.getText() ?? (ts.isConstructorDeclaration(fn) ? "constructor" : "function");
  const root = promisedBody(project, fn);
  const said = new Map<TS.Node, Set<string>>();
  for (const first of findingsIn(project, compiledBody(project, root))) {
    const start = first.trail.at(-1) as TS.Node;
    const at = isFunction(ts, start) && start === fn ? nameOrSelf(project, fn) : start;
    const seen = new Set([root]);
    const pending: { finding: Finding; calls: readonly TS.Node[] }[] = [{ finding: first, calls: [] }];
    for (const { finding, calls } of pending) {
      if (finding.isThrowing) continue;
      const usedIn = finding.kind === "allocation" && finding.usedIn?.length ? finding.usedIn : undefined;
      const outer = [...calls, ...(usedIn ?? finding.trail.slice(1)).toReversed()];
      if (finding.kind === "call") {
        const { body } = finding;
        // A callee with a promise of its own has its own diagnostics.
        const isPromised = isMarked(project, body.node, "noalloc") && body === promisedBody(project, body.node);
        if (seen.has(body) || isPromised) continue;
        seen.add(body);
        const through = [...outer, finding.trail[0] as TS.Node];
        for (const next of findingsIn(project, compiledBody(project, body)))
          pending.push({ finding: next, calls: through });
        continue;
      }
      const names = outer
        .filter((call) => !ts.isClassLike(call) && !ts.isConstructorDeclaration(call) && !isSuperCall(ts, call))
        .map((call) => label(ts.isCallOrNewExpression(call) ? call.expression : call));
      const chain = names.length > 0 ? ` (through ${names.join(" → ")})` : "";
      const key = `${finding.what}${chain}${finding.reason}`;
      if (said.get(at)?.has(key)) continue;
      said.set(at, (said.get(at) ?? new Set<string>()).add(key));
      if (finding.kind === "opaque")
        report("opaque-call", at, { name, chain, what: finding.what, reason: finding.reason });
      else report("allocation", at, { name, chain, ...wording(finding) });
    }
  }
}

function wording({ what, reason }: { what: string; reason?: string }): { what: string; advice: string } {
  if (!reason) return { what: `it builds ${what}`, advice: "Build it once, outside the function." };
  return { what: `${what} is ${reason}`, advice: "Use `place` to fill an object that already exists." };
}
