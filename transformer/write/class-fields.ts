// Rewrites a managed class's fields and constructor, so that a slot can be made by `new` with the user's code off,
// and so that no number field ever holds `undefined`.
//
//   x: number;                    x = 0;
//   id = next();            ->    id = Cat$isBlank ? 0 : next();
//   constructor() { … }           constructor() { if (Cat$isBlank) return; … }
import type { ts as TS } from "ts-morph";
import { branch, constant, not, run, stable, text } from "../ir/build.js";
import type { Expr, Stmt } from "../ir/nodes.js";
import { initParameterProperties } from "../lower/constructors.js";
import { lowerFresh } from "../lower/embedded.js";
import { lower } from "../lower/expressions.js";
import { lowerBody } from "../lower/functions.js";
import { recordIfOwned } from "../lower/ownership.js";
import { plainCall } from "../lower/plain-calls.js";
import type { Module, Scope } from "../lower/scope.js";
import { startsAtZero } from "../model/absence.js";
import {
  type ClassInfo,
  definesFields,
  effectiveConstructor,
  hasNativeFields,
  initializerOf,
  isInert,
  plainParameterKeys,
} from "../model/classes.js";
import { isFresh } from "../model/constructions.js";
import { keyLabel, keyOfName, literalKeyText } from "../model/keys.js";
import { type Field, isList, isNumber, type Layout, mayBeNumber, placeholderOf } from "../model/layouts.js";
import { isGuarded, isOwnedField } from "../model/ownership.js";
import { typeAt } from "../model/symbols.js";
import type { Project } from "../project.js";
import {
  bindingElements,
  hasPrivateNames,
  isAbstract,
  isClosure,
  isSuperCall,
  memberIndent,
  unwrap,
  valueParameters,
} from "../syntax.js";
import { type Code, joined, quoted } from "../text/code.js";
import { replaceBody, rewrittenExpression } from "./bodies.js";
import { guardDefaults, guardedFrom, guardedValue, noteEmptyFields } from "./class-owners.js";
import { compile } from "./units.js";

export interface ManagedClass {
  readonly info: ClassInfo;
  readonly layout: Layout;
  /** The variable that switches its code off, if it has any. */
  readonly flag: string | undefined;
  /** False for a class that only needs its resources looked after, and never has a slot. */
  readonly isMakeable: boolean;
}

export const ownFields = ({ project }: Module, { info, layout }: ManagedClass): Field[] =>
  layout.fields.filter(({ declaration }) => project.ts.findAncestor(declaration, project.ts.isClassLike) === info.node);

/** A constructor that only stores its arguments, in the fields' order, is fastest with no field declarations at all. */
function dropsFields({ project }: Module, { info, layout }: ManagedClass): boolean {
  const stored = [...info.parameterProperties.map(({ name }) => name.text), ...info.assignedKeys];
  const isInOrder = layout.fields.every(({ key }, index) => key === stored[index]);
  const { ts } = project;
  const isBare = info.properties.every(
    (property) => !ts.getDecorators(property)?.length && !ts.isAutoAccessorPropertyDeclaration(property),
  );
  return definesFields(project) && isInOrder && isBare && plainParameterKeys(project, info) !== undefined;
}

export function rewriteFields(module: Module, managed: ManagedClass): void {
  const { project, edits } = module;
  const { ts } = project;
  if (convertsParameters(module, managed)) convertParameterProperties(module, managed);
  if (dropsFields(module, managed)) {
    const { properties, node } = managed.info;
    for (const property of properties) {
      const previous = node.members[node.members.indexOf(property) - 1];
      // Without a semicolon, the field before could run on into the member after.
      const isOpen =
        previous &&
        ts.isPropertyDeclaration(previous) &&
        !properties.includes(previous) &&
        !previous.getText().endsWith(";");
      edits.replace(property.getStart(), property.end, isOpen ? ";" : "");
    }
    return;
  }
  guardDefaults(module, managed);
  noteEmptyFields(module, managed);
  for (const property of managed.info.properties) {
    const field = managed.layout.fields.find(({ declaration }) => declaration === property);
    if (property.initializer) rewriteInitializer(module, managed, property.initializer, field);
    else if (
      managed.isMakeable &&
      field &&
      startsAtZero(project, field) &&
      (definesFields(project) || ts.isPrivateIdentifier(property.name))
    ) {
      // A decorator's metadata comes from the annotation.
      const type = ts.getDecorators(property) && property.type ? `: ${property.type.getText()}` : "";
      edits.replace(property.name.getStart(), property.end, [property.name.getText(), type, " = 0;"]);
    }
  }
}

function rewriteInitializer(
  module: Module,
  { flag, info }: ManagedClass,
  initializer: TS.Expression,
  field: Field | undefined,
): void {
  const { project, edits } = module;
  const isOwned = field !== undefined && isOwnedField(project, field);
  const hasCode = !isInert(project, initializer);
  const isGuardedHere = isGuarded(project, info.node) && (hasCode || isOwned);
  const isCopied =
    field?.embedded && (!isFresh(project, unwrap(project.ts, initializer)) || (isOwned && isList(field.embedded)));
  if (!isGuardedHere && !isCopied && !(flag && hasCode)) return;
  const lowerValue = (scope: Scope): Expr =>
    field?.embedded ? lowerFresh(scope, initializer, field.embedded, field.key, false) : lower(scope, initializer);
  // From the `=` on, so that the initialiser alone is still the user's text, for the methods that hold a copy of it.
  edits.replace(initializer.pos - 1, initializer.end, () => [
    flag && field && (hasCode || isOwned) ? `= ${flag} ? ${placeholderOf(project, field)} : ` : "= ",
    isGuardedHere
      ? guardedValue(module, initializer, lowerValue, field)
      : isCopied
        ? rewrittenExpression(module, initializer, lowerValue)
        : keepingName(module, initializer, field),
  ]);
}

/** Behind a condition, a class would no longer be named after its field. In a literal it is. */
function keepingName({ project: { ts }, edits }: Module, initializer: TS.Expression, field: Field | undefined): Code {
  const code = edits.renderNode(initializer);
  if (!field || !ts.isClassExpression(unwrap(ts, initializer))) return code;
  const key = quoted(keyLabel(field.key));
  return [`({ [${key}]: `, code, ` })[${key}]`];
}

/** A real class field starts as `undefined`, and a parameter property has no way to say otherwise. */
function convertsParameters(module: Module, managed: ManagedClass): boolean {
  return (
    managed.isMakeable &&
    managed.info.parameterProperties.length > 0 &&
    (hasNativeFields(module.project) || dropsFields(module, managed))
  );
}

function convertParameterProperties(module: Module, managed: ManagedClass): void {
  const { info, layout } = managed;
  const { project, edits } = module;
  const indent = memberIndent(info.node);
  const fields = info.parameterProperties.map((parameter) => {
    for (const modifier of project.ts.getModifiers(parameter) ?? [])
      edits.remove(modifier.getStart(), modifier.end + Number(edits.file.text[modifier.end] === " "));
    const field = layout.fields.find(({ declaration }) => declaration === parameter);
    return `\n${indent}${parameter.name.text}${field && isNumber(project, field.type) ? " = 0" : ""};`;
  });
  if (!dropsFields(module, managed)) edits.replace(info.node.members.pos - 1, info.node.members.pos, ["{", fields]);
}

/** Arguments for which a constructor's parameters run none of the user's code. */
export function blankArguments({ project }: Module, info: ClassInfo): string[] {
  const { ts } = project;
  const elementsFor = ({ elements }: TS.ArrayBindingPattern): string[] =>
    elements.map((element) => (ts.isBindingElement(element) ? valueFor(element.name) : "0"));
  const valueFor = (name: TS.BindingName): string => {
    if (ts.isIdentifier(name)) return mayBeNumber(project, typeAt(project, name)) ? "0" : "null";
    if (ts.isArrayBindingPattern(name)) return `[${elementsFor(name).join(", ")}]`;
    const values = new Map<string, string>();
    for (const { dotDotDotToken, propertyName, name: inner } of bindingElements(ts, name)) {
      const key = propertyName ? keyOfName(project, propertyName) : inner.getText();
      // Of two that read one key, the pattern says what it must hold.
      if (!dotDotDotToken && key !== undefined && !(values.has(key) && ts.isIdentifier(inner)))
        values.set(key, valueFor(inner));
    }
    const properties = [...values].map(([key, value]) => `${literalKeyText(key)}: ${value}`);
    return `{ ${properties.join(", ")} }`;
  };
  const constructorNode = effectiveConstructor(info);
  return (constructorNode ? valueParameters(ts, constructorNode) : []).flatMap(({ name, dotDotDotToken }) => {
    if (!dotDotDotToken) return valueFor(name);
    return ts.isArrayBindingPattern(name) ? elementsFor(name) : [];
  });
}

/** The fields that only the constructor's body creates, in the order in which it does. */
export function lateFields(module: Module, managed: ManagedClass): Field[] {
  const { properties, parameterProperties, assignedKeys } = managed.info;
  const isEarly = ({ declaration }: Field): boolean =>
    parameterProperties.some((each) => each === declaration) ||
    properties.some((each) => each === declaration && (each.initializer || definesFields(module.project)));
  const rank = ({ key }: Field): number =>
    assignedKeys.includes(key) ? assignedKeys.indexOf(key) : assignedKeys.length;
  return ownFields(module, managed)
    .filter((field) => !isEarly(field) && !isAbstract(module.project.ts, field.declaration))
    .toSorted((a, b) => rank(a) - rank(b));
}

export function rewriteConstructor(module: Module, managed: ManagedClass): void {
  const { project } = module;
  const { info, flag } = managed;
  const { constructorNode, base } = info;
  if (!constructorNode) return;
  const self = stable("this");
  const stores = lateFields(module, managed).map((field): Stmt => ({
    kind: "store",
    object: self,
    key: field.key,
    value: constant(placeholderOf(project, field)),
  }));
  const leave: Stmt[] = [...stores, { kind: "exit", keyword: "return", value: undefined }];
  const guard = (body: Stmt[]): Stmt[] => (flag ? branch(stable(flag), body) : []);
  const shared = sharedSuper(project, info);

  const lowerConstructor = (scope: Scope): void => {
    const { unit } = scope;
    const isConverted = convertsParameters(module, managed);
    unit.isChanged = flag !== undefined || isConverted;
    const storeParameters = (): void =>
      initParameterProperties(
        scope,
        info,
        self,
        false,
        (field) => isConverted || field.embedded !== undefined || isOwnedField(project, field),
      );
    // The first statement at which the object exists, and so can be rolled back.
    const start: Stmt = { kind: "block", isScope: true, body: [] };
    const startBuilding = (): void => {
      if (isGuarded(project, info.node)) unit.emit(start);
      storeParameters();
      for (const field of ownFields(module, managed)) {
        const isEmpty =
          !initializerOf(project, field) && !info.parameterProperties.some((each) => each === field.declaration);
        if (isEmpty && !field.embedded) recordIfOwned(scope, self, field, constructorNode);
      }
    };
    let guarded: Stmt | undefined;
    scope.onSuper = (call) => {
      if (flag && base && call.parent === shared) {
        guarded = run(guardedSuper(module, call, flag, blankArguments(module, base)), call);
        unit.emit(guarded, ...guard(leave));
      } else unit.emit(run(plainCall(scope, call), call));
      startBuilding();
    };
    const body = unit.block(() =>
      lowerBody(scope, constructorNode, () => {
        if (!info.extended) {
          unit.emit(...guard(leave));
          startBuilding();
        } else if (base && !shared) {
          unit.emit(...guard([run(text("any", `super(${blankArguments(module, base).join(", ")})`)), ...leave]));
        }
      }),
    );
    const count = guarded && shared !== constructorNode.body?.statements[0] ? body.indexOf(guarded) : 0;
    const before = flag && count > 0 ? branch(not(stable(flag)), body.splice(0, count)) : [];
    unit.emit(...before, ...guardedFrom(scope, start, body));
  };
  replaceBody(module, constructorNode, () => compile(module, constructorNode, lowerConstructor));
}

/**
 * The `super(…)` statement that a blank construction goes through too. Otherwise it gets one of its own, but a compiler
 * that lowers `#private` members only adds them after the user's.
 */
function sharedSuper(project: Project, { node, constructorNode }: ClassInfo): TS.Statement | undefined {
  const { ts } = project;
  const statements = constructorNode?.body?.statements ?? [];
  const index = statements.findIndex((each) => ts.isExpressionStatement(each) && isSuperCall(ts, each.expression));
  const declares = (each: TS.Statement): boolean => ts.isVariableStatement(each) || isClosure(ts, each);
  const isLowered = hasPrivateNames(ts, node) && !hasNativeFields(project);
  return index === 0 || (isLowered && !statements.slice(0, index).some(declares)) ? statements[index] : undefined;
}

function guardedSuper(
  { project, edits }: Module,
  call: TS.CallExpression,
  flag: string,
  blanks: readonly string[],
): Expr {
  const given = call.arguments.map((argument) => edits.renderNode(argument));
  const isExact = given.length === blanks.length && !call.arguments.some(project.ts.isSpreadElement);
  const args: Code = isExact
    ? joined(
        given.map((argument, index) => [`${flag} ? ${blanks[index]} : `, argument]),
        ", ",
      )
    : [`...(${flag} ? [${blanks.join(", ")}] : [`, joined(given, ", "), "])"];
  return text("any", "super(", args, ")");
}
