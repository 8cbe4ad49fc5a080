// Wherever a literal stands for an interface with owned fields, it needs the means to dispose them.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { enclosingFunction, isLogical, wrapped, writerOf } from "../syntax.js";
import { holderMade, intrinsicCalled, typeDeferred } from "./intrinsics.js";
import { anyFieldOf, elementType, fieldOf, isPrimitive, type Layout, layoutOf, membersOf } from "./layouts.js";
import { keyOfElement } from "./literals.js";
import { isOwnedField } from "./ownership.js";
import { typeAt } from "./symbols.js";

export function ownerExpected(project: Project, node: TS.ObjectLiteralExpression): Layout | undefined {
  const { ts } = project;
  const layout = writerOf(ts, node) ? undefined : declaredLayout(project, node);
  if (!layout || layout.classNode) return undefined;
  const isOwned = (property: TS.ObjectLiteralElementLike): boolean => {
    const field = anyFieldOf(layout, keyOfElement(project, property));
    return field !== undefined && isOwnedField(project, field);
  };
  if (!node.properties.some(isOwned)) return undefined;
  return ts.isAssertionExpression(node.parent) ? layout : withOtherKeys(project, node, layout);
}

/** A spread, or a literal whose type is inferred, may have more keys than the interface. */
function withOtherKeys(project: Project, node: TS.ObjectLiteralExpression, layout: Layout): Layout {
  if (layout.kind !== "object" || layout.variants) return layout;
  const others = layoutOf(project, typeAt(project, node))?.fields.filter(({ key }) => !fieldOf(layout, key)) ?? [];
  return others.length > 0 ? { ...layout, fields: [...layout.fields, ...others] } : layout;
}

/** The layout of the interface that is expected where a literal stands. */
function declaredLayout(project: Project, node: TS.Expression): Layout | undefined {
  const { checker } = project;
  for (const context of contextsOf(project, node)) {
    const awaited = checker.getAwaitedType(context);
    const objects = awaited
      ? membersOf(awaited).filter((member) => !isPrimitive(project, member) && !typeDeferred(project, member))
      : [];
    if (awaited && objects.some((member) => isDeclared(project, member)))
      return layoutOf(project, objects.length === 1 ? (objects[0] as TS.Type) : awaited);
  }
  return undefined;
}

/** `Partial<T>` and its like keep the markers of `T`, but only describe some of its data. */
function isDeclared(project: Project, type: TS.Type): boolean {
  const { ts } = project;
  const whole = type.aliasSymbol?.name === "Readonly" ? type.aliasTypeArguments?.[0] : undefined;
  if (whole) return isDeclared(project, whole);
  if (type.isIntersection()) return type.types.some((part) => isDeclared(project, part));
  const declarations = type.getSymbol()?.declarations ?? [];
  return declarations.some((each) => ts.isInterfaceDeclaration(each) || ts.isTypeLiteralNode(each));
}

/** A generic call takes its type from the literal, so what is expected of the call counts too. */
function contextsOf(project: Project, node: TS.Expression): TS.Type[] {
  const own = project.checker.getContextualType(node);
  const outer = outerContexts(project, node);
  return own ? [own, ...outer] : outer;
}

function outerContexts(project: Project, node: TS.Expression): TS.Type[] {
  const { ts, checker } = project;
  const { parent } = wrapped(ts, node);
  const expectedOf = (whole: TS.Expression): TS.Type[] =>
    contextsOf(project, whole).map((type) => (checker.getAwaitedType(type) ?? type).getNonNullableType());
  const elementsOf = (list: TS.Expression): TS.Type[] => expectedOf(list).map((type) => elementType(project, type));
  const partsOf = (whole: TS.Expression, key = ""): TS.Type[] =>
    expectedOf(whole).flatMap((type) => {
      const property = type.getProperty(key);
      return property ? checker.getTypeOfSymbol(property) : [];
    });

  if (ts.isConditionalExpression(parent) || isLogical(ts, parent) || ts.isAwaitExpression(parent))
    return outerContexts(project, parent);
  if (ts.isArrayLiteralExpression(parent)) return elementsOf(parent);
  if (ts.isPropertyAssignment(parent)) return partsOf(parent.parent, keyOfElement(project, parent));
  if (ts.isCallExpression(parent)) {
    if (holderMade(project, parent)) return partsOf(parent, "value");
    return /^(Promise\.(all|resolve)|Object\.freeze)$/.test(parent.expression.getText()) ? expectedOf(parent) : [];
  }
  const isReturned = ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
  const callback = isReturned ? enclosingFunction(ts, node) : undefined;
  const list = callback && wrapped(ts, callback).parent;
  return list && makesList(project, list) ? elementsOf(list) : [];
}

function makesList(project: Project, node: TS.Node): node is TS.CallExpression {
  const { ts } = project;
  if (!ts.isCallExpression(node)) return false;
  const { expression: name } = node;
  return (
    intrinsicCalled(project, node) === "array" ||
    (ts.isPropertyAccessExpression(name) && /^(map|from)$/.test(name.name.text))
  );
}
