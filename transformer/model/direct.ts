// A construction is direct when the identity of its object matters while it is built.
// It then runs on the target itself, and never in a frame or on a temporary.
import type { ts as TS } from "ts-morph";
import { fact, gathered, type Project } from "../project.js";
import {
  enclosingFunction,
  type FunctionNode,
  isAccess,
  isBinary,
  isInside,
  outcomes,
  unwrap,
  wrapped,
  writerOf,
} from "../syntax.js";
import { classConstructed, markedCalled } from "./callees.js";
import { classInfo, lineage } from "./classes.js";
import { isConstruction, isLiteral, returnedBy } from "./constructions.js";
import { isBoxNew } from "./intrinsics.js";
import { embeddedValues, keysGiven, plannedLayout } from "./literals.js";
import { isMarked } from "./marks.js";
import { sitesIn } from "./sites.js";
import { isReassigned, referencesTo } from "./symbols.js";
import { type Holder, usesOf } from "./usage.js";

type Builder = FunctionNode | TS.ClassLikeDeclaration;

interface Reasons {
  readonly items: true[];
  readonly edges: Builder[];
}

const leaksThis = (project: Project, holder: Holder): boolean => usesOf(project, holder).has("escapes");

const reasonsOf = gathered<Builder, true>((project, node) => {
  const { ts } = project;
  const reasons: Reasons = { items: [], edges: [] };
  if (!ts.isClassLike(node)) {
    if (selfReferringLocal(project, node)) reasons.items.push(true);
    for (const value of returnedBy(project, node).values) collect(project, value, reasons);
    return reasons;
  }
  for (const { constructorNode, properties } of lineage(classInfo(project, node))) {
    const holders = constructorNode ? [constructorNode, ...properties] : properties;
    if (holders.some((holder) => leaksThis(project, holder))) reasons.items.push(true);
    for (const property of properties) {
      if (property.initializer && isMarked(project, property)) collect(project, property.initializer, reasons);
    }
    for (const access of constructorNode ? sitesIn(project, constructorNode.getSourceFile()).embeddedWrites : []) {
      const writer = enclosingFunction(ts, access) === constructorNode ? writerOf(ts, access) : undefined;
      if (writer && ts.isBinaryExpression(writer)) collect(project, writer.right, reasons);
    }
  }
  return reasons;
});

function collect(project: Project, expression: TS.Expression, reasons: Reasons): void {
  const { ts } = project;
  for (const node of outcomes(ts, expression)) {
    const builder = classConstructed(project, node) ?? markedCalled(project, node)?.node;
    if (builder) reasons.edges.push(builder);
    if (isBoxNew(project, node)) reasons.items.push(true);
    const layout = plannedLayout(project, node);
    if (!layout || !isLiteral(project, node) || !ts.isObjectLiteralExpression(node)) continue;
    for (const part of embeddedValues(project, node, layout)) collect(project, part.value, reasons);
    const { keys } = keysGiven(project, node);
    for (const { key, declaration, embedded } of layout.fields) {
      if (keys.has(key) || !declaration || !ts.isPropertyDeclaration(declaration) || !declaration.initializer) continue;
      if (leaksThis(project, declaration)) reasons.items.push(true);
      if (embedded && !isInside(node, declaration)) collect(project, declaration.initializer, reasons);
    }
  }
}

export const buildsDirectly = (project: Project, node: Builder): boolean => reasonsOf(project, node).size > 0;

export const isDirect = fact((project, node: TS.Expression): boolean => {
  const reasons: Reasons = { items: [], edges: [] };
  collect(project, node, reasons);
  return reasons.items.length > 0 || reasons.edges.some((builder) => buildsDirectly(project, builder));
});

/** The one local that holds the result from its declaration on, and so can be the slot itself. */
export function resultLocal(project: Project, fn: FunctionNode): TS.VariableDeclaration | undefined {
  const { ts } = project;
  const [local, other] = returnedBy(project, fn).locals;
  if (!local || other || isReassigned(project, local) || !ts.isVariableDeclaration(local.parent)) return undefined;
  const loop = ts.findAncestor(local, (node) => node === fn || ts.isIterationStatement(node, false));
  const { initializer } = local.parent;
  const isBuilt = initializer && outcomes(ts, initializer).every((value) => isConstruction(project, value));
  return loop === fn && isBuilt ? local.parent : undefined;
}

/** As in `const node = {…}; node.next = node`, where a copy would point at the original. */
function selfReferringLocal(project: Project, fn: FunctionNode): boolean {
  const { ts } = project;
  const local = resultLocal(project, fn);
  if (!local || !ts.isIdentifier(local.name)) return false;
  const references: TS.Node[] = referencesTo(project, local.name);
  const writesPart = (node: TS.Node): node is TS.BinaryExpression => {
    if (!isBinary(ts, node, ts.SyntaxKind.EqualsToken)) return false;
    let root = unwrap(ts, node.left);
    while (isAccess(ts, root)) root = unwrap(ts, root.expression);
    return references.includes(root);
  };
  return references.some((reference) => {
    if (enclosingFunction(ts, reference) !== fn) return true;
    if (isAccess(ts, wrapped(ts, reference).parent)) return false;
    const write = ts.findAncestor(reference, writesPart);
    return write !== undefined && isInside(reference, write.right);
  });
}
