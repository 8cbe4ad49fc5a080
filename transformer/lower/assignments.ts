// Lowers assignments, updates and destructuring.
import type { ts as TS } from "ts-morph";
import {
  assign,
  branch,
  FALSE,
  load,
  operand,
  primary,
  primitiveIn,
  read,
  run,
  statement,
  test,
  text,
  TRUE,
  UNDEFINED,
  withFallback,
} from "../ir/build.js";
import type { Expr, Variable } from "../ir/nodes.js";
import { isLiteral } from "../model/constructions.js";
import { keyOfAccess } from "../model/keys.js";
import { layoutOf } from "../model/layouts.js";
import { isMarkedField } from "../model/marks.js";
import { isNumeric } from "../model/numbers.js";
import { owns } from "../model/ownership.js";
import { isOwnedWrite } from "../model/sites.js";
import { symbolOf, typeAt, variableOf } from "../model/symbols.js";
import { type Access, bindingElements, isAccess, unwrap } from "../syntax.js";
import { at } from "../text/code.js";
import { initEmbedded } from "./embedded.js";
import { accessOf, accessParts, blameFor, fallbackOf, goesOn, lower, resultVariable } from "./expressions.js";
import { hintOf } from "./operands.js";
import { ownElements, recordOwned } from "./ownership.js";
import { asList } from "./kind-tests.js";
import {
  assignedNames,
  isSimpleAssignmentPattern,
  isSimplePattern,
  isUntypedListPattern,
  keyOfBinding,
} from "./pattern-kinds.js";
import { mayBeInFrame, type Scope } from "./scope.js";
import { isEmbeddedInit, yields } from "./tracking.js";
import { keyIn } from "./unrolling.js";
import { nameValue, verbatim, verbatimParts } from "./verbatim.js";

/** Something that can be assigned, with its object and key already evaluated. */
interface Reference {
  readonly value: Expr;
  readonly takesFrameValue: boolean;
  write(value: Expr): void;
}

export function trackedVariable(scope: Scope, node: TS.Node): Variable | undefined {
  const symbol = scope.project.ts.isIdentifier(node) ? variableOf(scope.project, node) : undefined;
  const bound = symbol && scope.tracked.has(symbol) ? scope.bindings.get(symbol) : undefined;
  return bound?.kind === "variable" ? bound.variable : undefined;
}

function referenceTo(scope: Scope, node: TS.Expression): Reference {
  const { project, unit } = scope;
  const variable = trackedVariable(scope, node);
  if (variable)
    return {
      value: read(variable, node),
      takesFrameValue: true,
      write: (value) => unit.emit(assign(variable, value, node)),
    };
  const asText = (target: Expr): Reference => ({
    value: target,
    takesFrameValue: false,
    write: (value) => unit.emit(run(text("any", target, " = ", value), node)),
  });
  if (!isAccess(project.ts, node)) return asText(nameValue(scope, node));
  const key = keyIn(scope, node);
  const isFrame = key !== undefined && yields(scope, node.expression);
  const [object, index] = accessParts(scope, node, { frame: isFrame });
  const kept = unit.keep(object, hintOf(scope, node.expression), node.expression);
  if (!isFrame) return asText(accessOf(scope, node, kept, index && unit.keep(index, "key", node)));
  const blame = blameFor(scope, node);
  return {
    value: load(kept, key, { node, blame }),
    takesFrameValue: true,
    write: (value) => unit.emit({ kind: "store", object: kept, key, value: unit.unnamed(value), node, blame }),
  };
}

function ownedReference(scope: Scope, node: Access): Reference {
  const { project, unit } = scope;
  const object = unit.keep(lower(scope, node.expression), hintOf(scope, node.expression), node);
  const key = keyOfAccess(project, node) ?? "";
  const blame = blameFor(scope, node);
  return {
    value: load(object, key, { node, blame }),
    takesFrameValue: false,
    write(value) {
      unit.emit({ kind: "store", object, key, value: unit.unnamed(value), node, blame });
      recordOwned(scope, object, { key, declaration: symbolOf(project, node)?.valueDeclaration }, node);
    },
  };
}

/** Whether the target can stay in one expression with its operator. */
function isPlainTarget(scope: Scope, node: TS.Expression): boolean {
  const { ts } = scope.project;
  return isAccess(ts, node) ? !scope.interesting.has(node) : trackedVariable(scope, node) === undefined;
}

export function lowerAssignment(scope: Scope, node: TS.BinaryExpression, isUsed: boolean): Expr {
  const { project, unit } = scope;
  const target = unwrap(project.ts, node.left);
  if (isLiteral(project, target)) return lowerDestructuring(scope, target, node.right);
  if (isEmbeddedInit(scope, node)) return lowerEmbeddedInit(scope, target as Access, node.right);

  const isOwned = isOwnedWrite(project, node);
  const operator = node.operatorToken.getText();
  const isLogical = /^(&&|\|\||\?\?)=$/.test(operator);
  const [setup, reference] = unit.capture(() =>
    isOwned ? ownedReference(scope, target as Access) : referenceTo(scope, target),
  );
  const want = {
    frame: reference.takesFrameValue && (operator === "=" || isLogical) && yields(scope, node.right),
    hint: hintOf(scope, target),
  };
  const [stmts, right] = unit.capture(() => lower(scope, node.right, want));
  if (!isOwned && stmts.length === 0 && isPlainTarget(scope, target) && !(isLogical && mayBeInFrame(right))) {
    return text("any", verbatim(scope, target), ` ${operator} `, right);
  }
  unit.emit(...setup);
  const old =
    operator === "="
      ? UNDEFINED
      : stmts.length > 0 || isLogical
        ? unit.keep(reference.value, want.hint, target)
        : reference.value;
  const finish = (): Expr => {
    unit.emit(...stmts);
    const isPlain = operator === "=" || isLogical;
    const computed = isPlain
      ? right
      : text(operatorEffect(scope, node), operand(old), ` ${operator.slice(0, -1)} `, operand(right));
    const value = isUsed ? unit.keep(computed, want.hint, node) : computed;
    reference.write(value);
    return isUsed ? value : UNDEFINED;
  };
  if (!isLogical) return finish();
  const result = resultVariable(want.hint, reference.takesFrameValue);
  unit.emit(
    ...branch(
      goesOn(operator, old),
      unit.block(() => unit.emit(assign(result, finish()))),
      [assign(result, old)],
      node,
    ),
  );
  return isUsed ? read(result, node) : UNDEFINED;
}

function operatorEffect({ project }: Scope, node: TS.BinaryExpression): "none" | "any" {
  return [node.left, node.right].every((side) => isNumeric(project, side)) ? "none" : "any";
}

export function lowerUpdate(
  scope: Scope,
  node: TS.PrefixUnaryExpression | TS.PostfixUnaryExpression,
  isUsed: boolean,
): Expr {
  const { project, unit } = scope;
  const reference = referenceTo(scope, unwrap(project.ts, node.operand));
  const operator = project.ts.tokenToString(node.operator) ?? "";
  const updating = (target: Expr): Expr =>
    project.ts.isPrefixUnaryExpression(node) ? text("any", operator, target) : text("any", target, operator);
  if (!reference.takesFrameValue) return updating(reference.value);
  // The operator itself does the conversion, which differs for a bigint.
  const copy = read({ hint: hintOf(scope, node.operand), isPinned: true });
  unit.emit(statement("read", "let ", copy, " = ", reference.value, ";"));
  const result = isUsed ? unit.keep(updating(copy), "value", node) : (unit.emit(run(updating(copy), node)), UNDEFINED);
  reference.write(copy);
  return result;
}

function lowerEmbeddedInit(scope: Scope, target: Access, value: TS.Expression): Expr {
  const { project } = scope;
  const self = lower(scope, target.expression);
  const key = keyOfAccess(project, target) ?? "";
  const layout = layoutOf(project, typeAt(project, target));
  const field = { object: self, key, layout, blame: blameFor(scope, target), inPlace: scope.fillsInPlace === true };
  const part = initEmbedded(scope, field, value);
  const property = symbolOf(project, target);
  const isOwned = isMarkedField(project, property, "owned");
  if (isOwned) ownElements(scope, part, layout, target);
  if (isOwned || owns(project, layout))
    recordOwned(scope, self, { key, declaration: property?.valueDeclaration }, target);
  return part;
}

function lowerDestructuring(
  scope: Scope,
  pattern: TS.ObjectLiteralExpression | TS.ArrayLiteralExpression,
  source: TS.Expression,
): Expr {
  const { project, unit } = scope;
  if (!isSimpleAssignmentPattern(project, pattern))
    return primary("any", "(", ...verbatimParts(scope, pattern), " = ", lower(scope, source), ")");
  const value = unit.keep(lower(scope, source, { frame: true }), hintOf(scope, source), source);
  for (const [key = "", target] of assignedNames(project, pattern))
    if (target) referenceTo(scope, target).write(load(value, key, { node: target }));
  return value;
}

/** Declares a variable or a pattern. `value` is evaluated once, now. */
export function bind(scope: Scope, name: TS.BindingName, keyword: string, value: Expr | undefined): void {
  const { project, unit } = scope;
  const { ts } = project;
  const variable = trackedVariable(scope, name);
  if (variable) return unit.emit(assign(variable, value ?? UNDEFINED, name));
  if (ts.isIdentifier(name) || !isSimplePattern(project, name) || !value) {
    const target = ts.isIdentifier(name) ? [nameValue(scope, name)] : verbatimParts(scope, name);
    const effect = ts.isIdentifier(name) ? "none" : "any";
    return unit.emit({
      ...statement(effect, at(name.parent), `${keyword} `, ...target, ...(value ? [" = ", value] : []), ";"),
      node: name,
    });
  }
  const given = unit.keep(value, "parts", name);
  const source = isUntypedListPattern(project, name) ? asList(scope, given, name) : given;
  for (const element of bindingElements(ts, name)) {
    const part = load(source, keyOfBinding(project, element) ?? "", { node: element });
    bind(scope, element.name, keyword, withDefault(scope, part, element));
  }
}

export function withDefault(
  scope: Scope,
  value: Expr,
  { name, initializer }: TS.BindingElement | TS.ParameterDeclaration,
): Expr {
  const { unit } = scope;
  if (!initializer) return value;
  const hint = hintOf(scope, name);
  const fallen = value.kind === "load" ? withFallback(value, fallbackOf(scope, initializer)) : value;
  const given = unit.keep(fallen, hint, name);
  const isMissing = test("undefined", given);
  const want = { frame: yields(scope, initializer), hint };
  if (isMissing === TRUE) return lower(scope, initializer, want);
  if (isMissing === FALSE) return given;
  const [stmts, fallback] = unit.capture(() => lower(scope, initializer, want));
  const isDefaulted = primitiveIn(fallback) !== undefined;
  const result = { ...resultVariable(hint, mayBeInFrame(given) || mayBeInFrame(fallback)), isDefaulted };
  unit.emit(
    ...branch(isMissing, [...stmts, assign(result, fallback, initializer)], [assign(result, given, name)], name),
  );
  return read(result, name);
}
