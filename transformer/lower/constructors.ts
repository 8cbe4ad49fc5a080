// Runs a real constructor on a frame value: the base class's, the field initialisers and the body, in their order.
import type { ts as TS } from "ts-morph";
import { call, FALSE, member, run, TRUE, UNDEFINED } from "../ir/build.js";
import type { Expr, Label, Variable } from "../ir/nodes.js";
import {
  classInfo,
  type ClassInfo,
  definesFields,
  hasNativeFields,
  initializerOf,
  keysAlwaysAssigned,
  plainParameterKeys,
} from "../model/classes.js";
import { needsOwnFunction } from "../model/inlinable.js";
import { isScopedKey, keyLabel } from "../model/keys.js";
import { classLayout, type Field, fieldOf } from "../model/layouts.js";
import { initializerMethod, isManaged } from "../model/managed.js";
import type { Project } from "../project.js";
import { isClosure, unwrap } from "../syntax.js";
import { allocate, canName, clone, copyToPart } from "./copies.js";
import { initEmbedded } from "./embedded.js";
import { lower } from "./expressions.js";
import { attempt, bindParameters, enter } from "./inline.js";
import { startingValue } from "./literals.js";
import { recordIfOwned } from "./ownership.js";
import { mayBeInFrame, type Scope, Unreachable } from "./scope.js";
import { shapeOf } from "./shapes.js";
import { lowerStatements } from "./statements.js";
import { prepare } from "./prepare.js";
import { yields } from "./tracking.js";
import { nameValue } from "./verbatim.js";

export function constructInFrame(
  scope: Scope,
  node: TS.Node,
  built: TS.ClassLikeDeclaration,
  args: readonly Expr[],
  target: Variable,
): Expr {
  const layout = classLayout(scope.project, built);
  const shape = layout && shapeOf(scope.unit, layout);
  if (!layout || !shape) throw new Unreachable();
  const info = classInfo(scope.project, built);
  const stored = storedArguments(scope, info, args);
  if (stored) {
    const values = shape.keys.map((key) => args[stored.indexOf(key)] ?? UNDEFINED);
    return allocate(scope, shape, values, node, target, node);
  }
  const object = allocate(
    scope,
    shape,
    layout.fields.map((field) => startingValue(scope, field)),
    node,
    target,
    node,
  );
  runConstructor(scope, node, info, object, args);
  return object;
}

/** The field that each argument goes to, if that is all that happens. Most constructors are such, and need no inlining. */
function storedArguments({ project }: Scope, info: ClassInfo, args: readonly Expr[]): string[] | undefined {
  const keys = plainParameterKeys(project, info);
  const isSettled = ({ initializer }: TS.ParameterDeclaration): boolean => !initializer;
  return keys?.length === args.length && info.constructorNode?.parameters.every(isSettled) ? keys : undefined;
}

export function runConstructor(
  caller: Scope,
  node: TS.Node,
  info: ClassInfo,
  object: Expr,
  args: readonly Expr[],
): void {
  const { unit, project } = caller;
  const { base, constructorNode } = info;
  if (!constructorNode?.body) {
    if (base) runConstructor(caller, node, base, object, args);
    return initOwnFields(caller, info, object, node, false);
  }
  const scope = enter(caller, constructorNode, node, object);
  const label: Label = { hint: "construct" };
  scope.onReturn = () => unit.emit({ kind: "jump", keyword: "break", label });
  scope.onSuper = (superCall) => {
    if (!base || superCall.arguments.some(project.ts.isSpreadElement)) throw new Unreachable();
    const superArgs = superCall.arguments.map((argument) =>
      unit.keep(lower(scope, argument, { frame: yields(scope, argument) }), "argument", argument),
    );
    runConstructor(scope, superCall, base, object, superArgs);
    initOwnFields(scope, info, object, superCall, false);
  };
  // A class with no base has its fields before its parameters' defaults run.
  const fieldsComeFirst = !base && hasNativeFields(project, info.node);
  if (fieldsComeFirst) initProperties(caller, info, object, node, false);
  bindParameters(scope, constructorNode, args);
  if (fieldsComeFirst) initParameterProperties(scope, info, object, false);
  else if (!base) initOwnFields(scope, info, object, constructorNode, false);
  const { statements } = constructorNode.body;
  unit.emit({ kind: "block", label, body: unit.block(() => lowerStatements(scope, statements)) });
}

/** `scope` is the constructor's own, if the class has parameter properties. */
export function initOwnFields(scope: Scope, info: ClassInfo, object: Expr, node: TS.Node, inPlace: boolean): void {
  const propertiesFirst = hasNativeFields(scope.project, info.node);
  if (propertiesFirst) initProperties(scope, info, object, node, inPlace);
  initParameterProperties(scope, info, object, inPlace);
  if (!propertiesFirst) initProperties(scope, info, object, node, inPlace);
}

function fieldDeclaredBy(scope: Scope, info: ClassInfo, declaration: TS.Node): Field | undefined {
  return classLayout(scope.project, info.node)?.fields.find((field) => field.declaration === declaration);
}

export function initProperties(scope: Scope, info: ClassInfo, object: Expr, node: TS.Node, inPlace: boolean): void {
  for (const property of info.properties) {
    const field = fieldDeclaredBy(scope, info, property);
    if (!field) continue;
    // Noting an owned field twice would make the runtime move its key, which allocates.
    const isFilledLater = !property.initializer && keysAlwaysAssigned(scope.project, info).has(field.key);
    // Where a bare declaration does nothing, an old value has been cleared already.
    const resets = inPlace && (property.initializer !== undefined || definesFields(scope.project));
    (isFilledLater ? storeInitialValue : initField)(scope, { object, field, inPlace: resets }, node);
  }
}

export function initParameterProperties(
  scope: Scope,
  info: ClassInfo,
  object: Expr,
  inPlace: boolean,
  only?: (field: Field) => boolean,
): void {
  const { unit } = scope;
  for (const parameter of info.parameterProperties) {
    const field = fieldDeclaredBy(scope, info, parameter);
    if (!field || only?.(field) === false) continue;
    const { key, embedded } = field;
    const given = unit.keep(nameValue(scope, parameter.name), key, parameter);
    if (embedded && inPlace) copyToPart(scope, { object, key, layout: embedded }, given, parameter);
    else
      unit.emit({
        kind: "store",
        object,
        key,
        value: embedded ? clone(scope, given, embedded, parameter, key) : given,
        node: parameter,
      });
    recordIfOwned(scope, object, field, parameter);
  }
}

export interface FieldInit {
  readonly object: Expr;
  readonly field: Field;
  /** The object is an old one: its embedded parts exist, and its other fields hold stale values. */
  readonly inPlace: boolean;
}

/** Gives a field its initialiser's value, or clears it if it has none. */
export function initField(scope: Scope, init: FieldInit, node: TS.Node): void {
  storeInitialValue(scope, init, node);
  // One that is empty for now is noted too, in case code that the plugin doesn't see fills it.
  if (!init.field.embedded || initializerOf(scope.project, init.field))
    recordIfOwned(scope, init.object, init.field, node);
}

/** A defined field that a subclass declares again loses the value that its base gave it. */
function hidesInherited(project: Project, { key, declaration }: Field): boolean {
  const { ts } = project;
  if (!declaration || !ts.isPropertyDeclaration(declaration)) return false;
  const { base, properties } = classInfo(project, declaration.parent);
  const inherited = base && definesFields(project, declaration) && classLayout(project, base.node);
  return !!inherited && properties.includes(declaration) && !isScopedKey(key) && !!fieldOf(inherited, key);
}

function storeInitialValue(scope: Scope, { object, field, inPlace }: FieldInit, node: TS.Node): void {
  const { project, unit } = scope;
  const { ts } = project;
  const { key, declaration, embedded } = field;
  const initializer = initializerOf(project, field);
  const isNamed = canName(scope, field, node);
  const blame = isNamed ? undefined : ts.isNewExpression(node) ? node : scope.trail[0];
  if (!initializer || !declaration || !ts.isPropertyDeclaration(declaration)) {
    if ((inPlace || hidesInherited(project, field)) && !embedded)
      unit.emit({ kind: "store", object, key, value: startingValue(scope, field), node, blame });
    return;
  }
  const canInline =
    !isClosure(ts, unwrap(ts, initializer)) &&
    !needsOwnFunction(project, initializer) &&
    (isNamed || !ts.isObjectLiteralExpression(node));
  const isDone =
    canInline &&
    attempt(scope, () => {
      const inner = enter(scope, initializer, node, object);
      prepare(inner);
      if (embedded) return initEmbedded(inner, { object, key, layout: embedded, blame, inPlace }, initializer);
      const value = lower(inner, initializer, { frame: yields(inner, initializer), hint: keyLabel(key) });
      unit.emit({ kind: "store", object, key, value, node: declaration, blame });
      return UNDEFINED;
    });
  if (isDone) return;
  const method = isManaged(project, declaration.parent) ? initializerMethod(project, declaration) : undefined;
  // In a constructor, the method would make the object real, and then the ordinary `new` is the better way.
  if (!method || (mayBeInFrame(object) && !ts.isObjectLiteralExpression(node))) throw new Unreachable();
  unit.emit(run(call(member(object, `.${method}`), embedded ? [inPlace ? TRUE : FALSE] : []), node));
}
