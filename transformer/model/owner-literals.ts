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
  const outer = wrapped(ts, node);
  const { parent } = outer;
  const expectedOf = (whole: TS.Expression): TS.Type[] =>
    contextsOf(project, whole).map((type) => (checker.getAwaitedType(type) ?? type).getNonNullableType());
  const propertyType = (type: TS.Type, key = ""): TS.Type | undefined => {
    const property = type.getProperty(key);
    return property && checker.getTypeOfSymbol(property);
  };
  // Which member of a union was inferred is not known.
  const sure = (types: TS.Type[]): TS.Type[] => types.filter((type) => !type.getNonNullableType().isUnion());
  const partsIn = (whole: TS.Expression, partOf: (type: TS.Type) => TS.Type | undefined): TS.Type[] =>
    sure(sure(expectedOf(whole)).flatMap((type) => partOf(type) ?? []));

  if (ts.isConditionalExpression(parent) || isLogical(ts, parent) || ts.isAwaitExpression(parent))
    return sure(outerContexts(project, parent));
  if (ts.isArrayLiteralExpression(parent)) {
    const index = parent.elements.some(ts.isSpreadElement) ? -1 : parent.elements.indexOf(outer as TS.Expression);
    return partsIn(parent, (type) =>
      checker.isTupleType(type) ? propertyType(type, String(index)) : elementType(project, type),
    );
  }
  if (ts.isPropertyAssignment(parent))
    return partsIn(parent.parent, (type) => propertyType(type, keyOfElement(project, parent)));
  if (ts.isCallExpression(parent)) {
    if (holderMade(project, parent)) return expectedOf(parent).flatMap((type) => propertyType(type, "value") ?? []);
    const passesOn = /^(Promise\.(all|resolve)|Object\.freeze)$/.test(parent.expression.getText());
    return passesOn ? sure(expectedOf(parent)) : [];
  }
  const isReturned = ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
  const callback = isReturned ? enclosingFunction(ts, node) : undefined;
  const list = callback && wrapped(ts, callback).parent;
  return list && makesList(project, list) ? expectedOf(list).map((type) => elementType(project, type)) : [];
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
