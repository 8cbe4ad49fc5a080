// Finds the marked functions that build one class, but may return an object of another.
//
//   function orCircle(shape?: Shape): Shape { return shape ?? new Circle(1); }
import type { ts as TS } from "ts-morph";
import { fact, gathered, type Project } from "../project.js";
import { type FunctionNode, isAsync, outcomes, unwrap, wrapped } from "../syntax.js";
import { functionNamed, markedCalled } from "./callees.js";
import { classInfo, lineage } from "./classes.js";
import {
  isConstruction,
  operandBuilt,
  resultLayout,
  resultType,
  returnedBy,
  takesUnknownValue,
} from "./constructions.js";
import { argumentsOf } from "./intrinsics.js";
import {
  type Field,
  fieldOf,
  hasAnyKeys,
  isPrimitive,
  isUntyped,
  type Layout,
  layoutOf,
  membersOf,
} from "./layouts.js";
import { keysBeyond } from "./loose-keys.js";
import { owns } from "./ownership.js";
import { isPolymorphic } from "./polymorphism.js";
import { typeAt } from "./symbols.js";

/** The types of the objects that a function returns without building them. */
const passedTypes = gathered<FunctionNode, TS.Type>((project, fn) => {
  const { ts } = project;
  const { values, locals } = returnedBy(project, fn);
  const passed = values.filter((value) => !isConstruction(project, value) && !operandBuilt(project, value));
  const types = [...passed, ...locals.filter((local) => takesUnknownValue(project, local))]
    .flatMap((value) => membersOf(typeAt(project, wrapped(ts, value))))
    .filter((type) => !isPrimitive(project, type));
  return { items: types, edges: values.flatMap((value) => markedCalled(project, value)?.node ?? []) };
});

function isInstance(project: Project, type: TS.Type, { classNode }: Layout): boolean {
  const own = layoutOf(project, type)?.classNode;
  return own !== undefined && lineage(classInfo(project, own)).some(({ node }) => node === classNode);
}

export const optionalFieldsBeyond = (known: Layout, own: Layout): Field[] =>
  known.fields.filter(({ key, isOptional }) => isOptional && !fieldOf(own, key));

/** The layout of all that a function may return, as `type`, if that is more than the class that it builds. */
export function mixedLayout(project: Project, fn: FunctionNode, type: TS.Type): Layout | undefined {
  const usual = resultLayout(project, fn);
  const known = layoutOf(project, type);
  if (!usual?.classNode || known?.classNode === usual.classNode) return undefined;
  // Code with no types at all, as most JavaScript is, is trusted to return the one class.
  const isUsual = (passed: TS.Type): boolean =>
    isUntyped(project, passed) ? isUntyped(project, type) : isInstance(project, passed, usual);
  if ([...passedTypes(project, fn)].every(isUsual)) return undefined;
  if (owns(project, usual) || owns(project, known)) return undefined;
  if (known && known.kind !== "open" && isPolymorphic(project, known)) return { ...known, usual };
  // Behind an interface that is only data, the class's slot can hold any value that it has the fields for.
  const hasRoom = known?.kind === "object" && !known.variants && optionalFieldsBeyond(known, usual).length === 0;
  return hasRoom ? undefined : { kind: "object", type, fields: [], usual };
}

/** Whether a call's overload or type argument says that it passes an object on, and doesn't build its function's class. */
export function passesOther(project: Project, call: TS.Expression): boolean {
  const fn = markedCalled(project, call)?.node;
  const usual = fn && resultLayout(project, fn);
  if (!fn || !usual?.classNode || passedTypes(project, fn).size === 0 || isAsync(project.ts, fn)) return false;
  if (!isPlacedApart(project, call, fn)) return false;
  const type = typeAt(project, call);
  const known = type === resultType(project, fn) ? undefined : layoutOf(project, type);
  if (!known || known.classNode === usual.classNode || owns(project, usual) || owns(project, known)) return false;
  if (known.classNode) return !isInstance(project, usual.type, known) && !isInstance(project, type, usual);
  const isUnrelated = known.fields.length > 0 && !known.fields.some(({ key }) => usual.type.getProperty(key));
  const isRecord = !isUntyped(project, type) && hasAnyKeys(project, known);
  return isUnrelated || isRecord || keysBeyond(project, known.type, usual.type).length > 0;
}

/** Whether it goes straight to a target that isn't the function's own slot. A `defer` would make one of those. */
function isPlacedApart(project: Project, call: TS.Expression, fn: FunctionNode): boolean {
  const { ts } = project;
  const place = ts.findAncestor(call.parent, ts.isCallExpression);
  const [target, value] = (place && argumentsOf(project, place, "place")) ?? [];
  if (!target || !value || !outcomes(ts, value).includes(call)) return false;
  const [maker] = argumentsOf(project, unwrap(ts, target), "slot") ?? [];
  return !maker || functionNamed(project, ts.isExpressionWithTypeArguments(maker) ? maker.expression : maker) !== fn;
}

/** The layout by which a function's init half fills its slot. */
export const initLayout = fact(
  (project, fn: FunctionNode): Layout | undefined =>
    mixedLayout(project, fn, resultType(project, fn)) ?? resultLayout(project, fn),
);
