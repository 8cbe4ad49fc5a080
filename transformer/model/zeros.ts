// Says what `zeroed<T>()` stands for.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";
import { outcomes, unwrap, wrapped } from "../syntax.js";
import { initializerOf } from "./classes.js";
import { stagesOf } from "./constructions.js";
import { argumentsOf, intrinsicCalled } from "./intrinsics.js";
import { isScopedKey, keyLabel } from "./keys.js";
import {
  type Field,
  fieldOf,
  isPrimitive,
  isUntyped,
  type Layout,
  layoutOf,
  membersOf,
  shortestTuple,
} from "./layouts.js";
import { hasOneShape, keyOfElement, keysSpread, plannedLayout } from "./literals.js";
import { canMake } from "./managed.js";
import { isOwner } from "./ownership.js";
import { symbolOf, typeAt } from "./symbols.js";

/** The text of a type's zero. A type that can be missing has that as its zero. */
export function zeroText(project: Project, type: TS.Type): string | undefined {
  const { ts, checker } = project;
  if (isUntyped(project, type)) return "void 0";
  const zeros: [text: string, type: TS.Type][] = [
    ["0", checker.getNumberLiteralType(0)],
    ["0n", checker.getBigIntLiteralType({ negative: false, base10Value: "0" })],
    ["false", checker.getFalseType()],
    ['""', checker.getStringLiteralType("")],
  ];
  const has = (flags: TS.TypeFlags): boolean => membersOf(type).some((member) => member.flags & flags);
  if (has(ts.TypeFlags.Null)) return "null";
  if (has(ts.TypeFlags.Undefined | ts.TypeFlags.Void)) return "void 0";
  // A string is assignable to `{}` and to `{ length: number }`, but is no zero of theirs.
  const primitives = membersOf(type).filter((member) => isPrimitive(project, member));
  const found = zeros.find(([, zero]) => primitives.some((member) => checker.isTypeAssignableTo(zero, member)))?.[0];
  // No string is assignable to an enum, even one that has it.
  return found ?? (primitives.some((member) => member.isStringLiteral() && member.value === "") ? '""' : undefined);
}

/** The zero of a list is as short as its type allows. Nothing if that leaves a choice. */
export function zeroLayout(project: Project, layout: Layout): Layout | undefined {
  const { checker } = project;
  const members = membersOf(layout.type);
  const isLong = (type: TS.Type): type is TS.TupleTypeReference =>
    checker.isTupleType(type) && (type as TS.TupleTypeReference).target.minLength > 0;
  if (layout.kind !== "array" || !members.every(isLong)) return layout;
  const [only, other] = members;
  return only && !other ? shortestTuple(project, only) : undefined;
}

/** The path to the first field of an embedded or whole value that has no zero. It is empty for the value itself. */
export function pathWithoutZero(project: Project, whole: Layout): string[] | undefined {
  const layout = zeroLayout(project, whole);
  if (!layout) return [];
  if (layout.kind === "array") return undefined;
  const isFixed = layout.kind === "object" || layout.kind === "class" || layout.kind === "tuple";
  if (!isFixed || isOwner(project, layout) || !canMake(project, layout)) return [];
  return layout.fields.map((field) => faultOfField(project, field)).find(Boolean);
}

export function faultOfField(project: Project, field: Field): string[] | undefined {
  if (field.isOptional) return undefined;
  const inner = field.embedded
    ? pathWithoutZero(project, field.embedded)
    : zeroText(project, field.type)
      ? undefined
      : [];
  return inner && [keyLabel(field.key), ...inner];
}

/** For a `zeroed()` that is spread: the fields that the literal leaves to it. */
export const zeroedLayout = fact((project, outer: TS.Expression): Layout | undefined => {
  const { ts } = project;
  const call = unwrap(ts, outer);
  const { parent } = wrapped(ts, call);
  if (intrinsicCalled(project, call) !== "zeroed" || !ts.isSpreadAssignment(parent)) return undefined;
  const type = typeAt(project, call);
  const isInferred = !(call as TS.CallExpression).typeArguments || isUntyped(project, type);
  const layout = (isInferred && plannedLayout(project, parent.parent)) || layoutOf(project, type);
  const hasZero = (key: string): boolean => {
    const field = layout && fieldOf(layout, key);
    return !!field && !faultOfField(project, field);
  };
  const keysOf = (property: TS.ObjectLiteralElementLike): string | string[] =>
    ts.isSpreadAssignment(property)
      ? keysSpread(project, property).filter((key) => !(mayBeLeftOut(project, property) && hasZero(key)))
      : (keyOfElement(project, property) ?? []);
  // Of two that have a field, the later one gives it.
  const others = parent.parent.properties.filter((each) => each.pos > parent.pos || !isZeros(project, each));
  const given = others.flatMap(keysOf);
  const isLeft = (field: Field): boolean =>
    !given.includes(field.key) &&
    !isScopedKey(field.key) &&
    !(initializerOf(project, field) && faultOfField(project, field));
  return layout && { kind: "object", type: layout.type, fields: layout.fields.filter(isLeft) };
});

const isZeros = (project: Project, property: TS.ObjectLiteralElementLike): boolean =>
  project.ts.isSpreadAssignment(property) &&
  intrinsicCalled(project, unwrap(project.ts, property.expression)) === "zeroed";

/** By its syntax, since types don't show that without `strictNullChecks`. */
function mayBeLeftOut(project: Project, { expression }: TS.SpreadAssignment): boolean {
  const { ts } = project;
  const declaration = symbolOf(project, expression)?.valueDeclaration;
  const isOptional = !!declaration && "questionToken" in declaration && !!declaration.questionToken;
  return isOptional || outcomes(ts, expression).length > 1;
}

/** A literal's zeros, if they must move to its start so as not to replace a key that is only known at run time. */
export function lateZeros(project: Project, { properties }: TS.ObjectLiteralExpression): TS.ObjectLiteralElementLike[] {
  const zeros = properties.filter((property) => isZeros(project, property));
  const isUnsure = (property: TS.ObjectLiteralElementLike): boolean => {
    if (!project.ts.isSpreadAssignment(property)) return keyOfElement(project, property) === undefined;
    const layout = layoutOf(project, typeAt(project, property.expression));
    if (!layout || !hasOneShape(layout)) return true;
    return mayBeLeftOut(project, property) || keysSpread(project, property).length < layout.fields.length;
  };
  const earlier = properties.filter((property) => property.pos < (zeros.at(-1)?.pos ?? 0) && !zeros.includes(property));
  return earlier.some(isUnsure) ? zeros : [];
}

/** In the order in which they are stored. */
export const propertiesInOrder = (
  project: Project,
  node: TS.ObjectLiteralExpression,
): TS.ObjectLiteralElementLike[] => [...new Set([...lateZeros(project, node), ...node.properties])];

/** TypeScript doesn't infer the type of a placed `zeroed()` from the target, and its zero would then be nothing. */
export function lacksType(project: Project, call: TS.CallExpression): boolean {
  const place = project.ts.findAncestor(call, (node) => argumentsOf(project, node, "place") !== undefined);
  const value = place && argumentsOf(project, place, "place")?.[1];
  const isPlaced = !!value && stagesOf(project, value).includes(call);
  return isPlaced && !call.typeArguments && zeroText(project, typeAt(project, call)) !== undefined;
}
