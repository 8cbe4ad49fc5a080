// Lists what a compiled body still allocates or calls, in its own code and in the code inlined in it.
import type { ts as TS } from "ts-morph";
import { visitStmts } from "../ir/traverse.js";
import { overwriteHelper } from "../link/helpers.js";
import type { Scope } from "../lower/scope.js";
import { classConstructed, markedCalled } from "../model/callees.js";
import { baseCalledBy, constructionCode } from "../model/classes.js";
import { isBuiltIn } from "../model/constants.js";
import { isLiteral, returnedBy, returnsFresh } from "../model/constructions.js";
import { argumentsOf, type Intrinsic, intrinsicCalled } from "../model/intrinsics.js";
import { isNullable } from "../model/layouts.js";
import { isMarked, isMarkedClass } from "../model/marks.js";
import { isStub } from "../model/names.js";
import { constructsInSlot } from "../model/self-contained.js";
import { symbolOf, typeAt } from "../model/symbols.js";
import { isOnThrowingPath } from "../model/throwing.js";
import { fact, type Project } from "../project.js";
import {
  enclosingFunction,
  isAccess,
  isAmbient,
  isAssignment,
  isClosure,
  isFunction,
  isInside,
  isSuperCall,
  isUpdate,
  unwrap,
  valueParameters,
  walkOwn,
  writerOf,
} from "../syntax.js";
import type { Compiled } from "../write/units.js";
import { type Body, bodyFor, compiledBody } from "./bodies.js";
import { isForEach } from "./built-ins.js";
import { label, outermostValue, reasonAt, whyReal } from "./reasons.js";
import { allocationIn, allocationOnEntry } from "./syntax-allocations.js";
import { implementationsOf, originalOfInit, propertiesUsed } from "./targets.js";

interface Found {
  /** The node, then the inlined calls round it, from the inside out. */
  readonly trail: readonly TS.Node[];
  readonly isThrowing: boolean;
}

type Detail =
  | {
      readonly kind: "allocation";
      readonly what: string;
      readonly reason?: string;
      /** The inlined calls that lead to the use, from the inside out. */
      readonly usedIn?: readonly TS.Node[];
    }
  | { readonly kind: "opaque"; readonly what: string; readonly reason: string }
  | { readonly kind: "call"; readonly body: Body };

export type Finding = Found & Detail;

export const findingsIn = fact((project, compiled: Compiled): Finding[] => {
  const { ts } = project;
  const findings: Finding[] = [];
  const add = (trail: readonly TS.Node[], detail: Detail, use?: TS.Node): void => {
    const isThrowing = [...trail, ...(use ? [use] : [])].some((node) => isOnThrowingPath(project, node));
    findings.push({ ...detail, trail, isThrowing });
  };
  // A test that was settled leaves nothing of the other branch.
  const remaining = new Set<TS.Node | undefined>();
  visitStmts(compiled.body, (stmt) => void remaining.add(stmt.node));
  const scopes = [compiled.scope];
  for (const scope of scopes) {
    scopes.push(...scope.children);
    for (const node of [...scope.cloned].filter((each) => remaining.has(each)))
      add([node, ...scope.trail], {
        kind: "allocation",
        what: `a copy of ${label(node)}`,
        reason: "made for an embedded field, and can't be kept in the frame",
      });
    if (ts.isClassLike(scope.owner)) continue;
    walkOwn(ts, scope.owner, (node) => {
      if (scope.unit.module.removed.has(node) || ts.isDecorator(node) || isUnusedDefault(scope, node)) return false;
      // The arrow function of an `array` has a scope of its own.
      if (node !== scope.owner && isClosure(ts, node) && scope.outcomes.has(node)) return false;
      const isOwner = node === scope.owner && isFunction(ts, node);
      const what = isOwner
        ? scope.parent
          ? undefined
          : allocationOnEntry(project, node)
        : allocationIn(project, node);
      for (const detail of what ? [{ kind: "allocation", what } as const] : detailsOf(scope, node)) {
        const trail = [node, ...scope.trail];
        const written = detail.kind === "allocation" && detail.reason ? asWritten(project, trail) : undefined;
        add(
          written ?? trail,
          written && detail.kind === "allocation" ? { ...detail, what: describe(project, written[0]) } : detail,
          node,
        );
      }
      return true;
    });
  }
  for (const { origins, use, stmt } of compiled.escapes) {
    for (const { trail } of origins) {
      const [origin, ...calls] = trail;
      const isMention = use.node && use.node !== origin && !calls.includes(use.node);
      const reason =
        (stmt.kind === "overwrite" && stmt.target === use ? "filled from a value whose size isn't fixed" : undefined) ??
        (isMention ? reasonAt(project, use.node, []) : reasonAt(project, origin as TS.Node, calls)) ??
        "shared between two names, and changed or kept through one";
      const written = asWritten(project, trail);
      const users = isMention ? scopes.filter(({ owner }) => isInside(use.node as TS.Node, owner)) : [];
      const user = users.find((scope) => (scope.trail.at(-1)?.end ?? 0) >= (trail.at(-1)?.end ?? 0)) ?? users[0];
      add(
        written,
        { kind: "allocation", what: describe(project, written[0]), reason, usedIn: user?.trail },
        stmt.node ?? use.node,
      );
    }
  }
  const overwrite = overwriteHelper(compiled.scope.unit.module.linker);
  visitStmts(compiled.body, (stmt) => {
    if (stmt.kind !== "run" || stmt.value.kind !== "text" || stmt.value.holes[0] !== overwrite || !stmt.node) return;
    const isArray = project.checker.isArrayLikeType(typeAt(project, stmt.node));
    const scope = scopes.find(({ owner }) => isInside(stmt.node as TS.Node, owner));
    if (!isArray && compiled.scope.unit.copiedByKey.has(stmt.node))
      add([stmt.node, ...(scope?.trail ?? [])], {
        kind: "allocation",
        what: "a list of keys",
        reason: "needed to copy a value whose type doesn't fix them",
      });
  });
  return findings;
});

function isUnusedDefault({ project, owner, trail: [call] }: Scope, node: TS.Node): boolean {
  const { ts } = project;
  if (
    !call ||
    !ts.isCallOrNewExpression(call) ||
    !isFunction(ts, owner) ||
    !ts.isParameter(node.parent) ||
    node.parent.initializer !== node
  )
    return false;
  const argument = call.arguments?.[valueParameters(ts, owner).indexOf(node.parent)];
  return argument !== undefined && !isNullable(project, typeAt(project, argument));
}

export function describe({ ts }: Project, node: TS.Node): string {
  if (ts.isNewExpression(node)) return `a new ${label(node.expression)}`;
  if (ts.isCallExpression(node)) return `the result of ${label(node.expression)}`;
  return ts.isArrayLiteralExpression(node) || ts.isParameter(node)
    ? "an array"
    : ts.isObjectLiteralExpression(node)
      ? "an object"
      : `a copy of ${label(node)}`;
}

function detailsOf(scope: Scope, node: TS.Node): Detail[] {
  const { project } = scope;
  const { ts } = project;
  const outcome = scope.outcomes.get(node);
  const allocation = (): Detail[] => [
    {
      kind: "allocation",
      what: describe(project, node),
      reason: reasonAt(project, node, scope.trail) ?? whyReal(project, node),
    },
  ];
  if (isLiteral(project, node)) {
    const isMadeHere = outcome === "placed" ? !isInPlacedPosition(scope, node) : !outcome && !writerOf(ts, node);
    return isMadeHere ? allocation() : [];
  }
  if (outcome === "inlined" || outcome === "framed") return [];
  if (ts.isTaggedTemplateExpression(node)) return callsOf(scope, node.tag);
  const accessors = propertiesUsed(project, node).filter(({ declarations }) =>
    declarations?.some((each) => ts.isAccessor(each) && !isAmbient(ts, each)),
  );
  if (accessors.length > 0) {
    const writer = isAccess(ts, node) ? writerOf(ts, node) : undefined;
    const isRead =
      !writer || isUpdate(ts, writer) || (isAssignment(ts, writer) && writer.operatorToken.getText() !== "=");
    return [...(isRead ? [false] : []), ...(writer ? [true] : [])].flatMap((isWrite) =>
      accessors.flatMap((property) => callsOfSymbol(project, property, node, isWrite)),
    );
  }
  if (!ts.isCallOrNewExpression(node)) return [];
  if (isSuperCall(ts, node)) return scope.parent ? [] : callsOfBase(scope, node);
  const intrinsic = intrinsicCalled(project, node);
  const after = argumentsOf(project, node, "chain")?.[1];
  if (after) return isClosure(ts, unwrap(ts, after)) ? [] : callsOf(scope, after);
  if (intrinsic)
    return FREE_INTRINSICS.includes(intrinsic) || (intrinsic === "array" && outcome)
      ? []
      : [{ kind: "allocation", what: describe(project, node) }];
  const builder = classConstructed(project, node) ?? markedCalled(project, node)?.node;
  if (builder && outcome) {
    const passesOn = outcome === "borrowed" && isFunction(ts, builder) && !returnsFresh(project, builder);
    return initOf(project, builder, passesOn ? "into" : "init", node);
  }
  if (builder || ts.isNewExpression(node)) return allocation();
  const [callback] = isForEach(project, symbolOf(project, node.expression)) ? node.arguments : [];
  // A function that is written on the spot is a finding of its own.
  if (callback && isClosure(ts, unwrap(ts, callback))) return [];
  return callsOf(scope, callback ?? node.expression);
}

const FREE_INTRINSICS: readonly Intrinsic[] = ["place", "here", "assumeInit", "zeroed"];

function initOf(project: Project, node: TS.Node, half: Body["half"], call: TS.Node): Detail[] {
  const body = bodyFor(project, node, half);
  if (!project.ts.isClassLike(node)) return [{ kind: "call", body }];
  const parts = constructionCode(project, node);
  if (constructsInSlot(project, node)) return runsAll(project, parts);
  const isInlined = parts.length === 0 || compiledBody(project, body).scope.outcomes.get(node) === "framed";
  return [
    isInlined
      ? { kind: "call", body }
      : {
          kind: "allocation",
          what: describe(project, call),
          reason: "built and then copied, since its constructor can't be inlined",
        },
  ];
}

const runsAll = (project: Project, parts: readonly TS.Node[]): Detail[] =>
  parts.map((part) => ({ kind: "call", body: bodyFor(project, part, "ordinary") }));

function callsOfBase(scope: Scope, call: TS.SuperCall): Detail[] {
  const { project } = scope;
  const base = baseCalledBy(project, call)?.node;
  return base && isMarkedClass(project, base)
    ? runsAll(project, constructionCode(project, base))
    : callsOf(scope, call.expression);
}

function callsOf({ project }: Scope, name: TS.Expression): Detail[] {
  return callsOfSymbol(project, symbolOf(project, name), name, false);
}

function callsOfSymbol(project: Project, symbol: TS.Symbol | undefined, name: TS.Node, isWrite: boolean): Detail[] {
  if (symbol?.declarations?.some((node) => isMarked(project, node, "noalloc") && isAmbient(project.ts, node)))
    return [];
  const isOnSuper = isAccess(project.ts, name) && name.expression.kind === project.ts.SyntaxKind.SuperKeyword;
  const targets = implementationsOf(project, symbol, isWrite, isOnSuper);
  if (!targets) {
    const reason = isBuiltIn(project, symbol)
      ? "it is not among the built-ins that are known not to"
      : "its code can't be seen";
    return [{ kind: "opaque", what: `the call of ${label(name)}`, reason }];
  }
  return targets.flatMap((fn): Detail[] => {
    if (!isStub(fn)) return [{ kind: "call", body: bodyFor(project, fn, "ordinary") }];
    const original = originalOfInit(project, fn);
    return original
      ? initOf(project, "form" in original ? original.node : original, "init", name)
      : [{ kind: "allocation", what: `the result of ${label(name)}` }];
  });
}

function isInPlacedPosition({ project, parent, onReturn, outcomes }: Scope, node: TS.Node): boolean {
  const { ts } = project;
  const use = outermostValue(project, node).parent;
  if (ts.isPropertyAssignment(use)) return outcomes.get(use.parent) === "placed";
  return intrinsicCalled(project, use) === "place" || (!parent && onReturn !== undefined);
}

/** An inlined function's result is known to users by the call. */
function asWritten(project: Project, trail: readonly TS.Node[]): [TS.Node, ...TS.Node[]] {
  const first = trail.findIndex((node, index) => index === trail.length - 1 || !isResultOfItsFunction(project, node));
  return trail.slice(first) as [TS.Node, ...TS.Node[]];
}

function isResultOfItsFunction(project: Project, node: TS.Node): boolean {
  const fn = enclosingFunction(project.ts, node);
  return fn !== undefined && returnedBy(project, fn).values.some((value) => value === node);
}
