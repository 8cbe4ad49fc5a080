// Makes expressions, folding what is already known.
import type { ts as TS } from "ts-morph";
import { either, type Primitive } from "../model/primitives.js";
import { type Code, joined, quoted } from "../text/code.js";
import type { Effect, Expr, Load, Overwrite, Part, Read, Stmt, Test, Text, TextTraits, Variable } from "./nodes.js";

/** All text is made here, so that it has one hidden class. Every pass looks at it many times. */
function template(spans: readonly Code[], holes: readonly Expr[], effect: Effect, traits: TextTraits): Text {
  const { isPrimary, isGroup, isStable, isConstant, primitive, compares, source } = traits;
  return { kind: "text", spans, holes, effect, isPrimary, isGroup, isStable, isConstant, primitive, compares, source };
}

export function textWith(traits: TextTraits, effect: Effect, parts: readonly Part[]): Text {
  const spans: Code[] = [];
  const holes: Expr[] = [];
  let span: Code = "";
  for (const part of parts) {
    if (part === "") continue;
    if (isExpr(part)) {
      spans.push(span);
      holes.push(part);
      span = "";
    } else span = span === "" ? part : [span, part];
  }
  spans.push(span);
  return template(spans, holes, effect, traits);
}

export const withHoles = (given: Text, holes: readonly Expr[]): Text =>
  template(given.spans, holes, given.effect, given);

const isExpr = (part: Part): part is Expr => typeof part === "object" && (part as Partial<Expr>).kind !== undefined;

export function constant(code: string): Text {
  const traits = { isPrimary: true, isStable: true, isConstant: true, primitive: primitiveSpelt(code) };
  return template([code], [], "none", traits);
}

function primitiveSpelt(code: string): Primitive | undefined {
  if (/^[\d.(]/.test(code)) return code.endsWith("n") ? "defined" : "number";
  return /^["']/.test(code) ? "string" : code === "true" || code === "false" ? "boolean" : undefined;
}

export const TRUE = constant("true");
export const FALSE = constant("false");
export const NULL = constant("null");
export const ZERO = constant("0");
/** The name `undefined` can be shadowed. */
export const UNDEFINED: Text = { ...constant("void 0"), isPrimary: false };

export const read = (variable: Variable, node?: TS.Node): Read => ({ kind: "variable", variable, node });
export const stable = (...parts: Part[]): Text => textWith({ isPrimary: true, isStable: true }, "none", parts);
export const text = (effect: Effect, ...parts: Part[]): Text => textWith({}, effect, parts);
export const primary = (effect: Effect, ...parts: Part[]): Text => textWith({ isPrimary: true }, effect, parts);
export const call = (callee: Part, args: readonly Part[]): Text =>
  primary("any", callee, "(", ...joined(args, ", "), ")");

export function isPrimary(expr: Expr): boolean {
  const { kind } = expr;
  return kind === "text" ? expr.isPrimary === true : kind === "variable" || kind === "load" || kind === "name";
}

/** Safe in any position. */
export function operand(expr: Expr): Expr {
  return isPrimary(expr) ? expr : textWith({ isPrimary: true, isGroup: true }, "none", [expr]);
}

export const member = (object: Expr, access: string): Text => primary("read", operand(object), access);

export function isStable(expr: Expr): boolean {
  if (expr.kind === "variable") return expr.variable.isFixed === true;
  return expr.kind === "name" || (expr.kind === "text" && expr.isStable === true);
}

export function load(
  object: Expr,
  key: string,
  rest: Pick<Load, "node" | "isProbe" | "fallback" | "blame"> = {},
): Expr {
  const { node, isProbe, fallback, blame } = rest;
  if (object.kind !== "choice") return { kind: "load", object, key, node, isProbe, fallback, blame };
  return choice(object.test, load(object.whenTrue, key, rest), load(object.whenFalse, key, rest));
}

/** `held` may know more of a variable than the variable itself says. */
export function primitiveIn(
  expr: Expr,
  held = (variable: Variable): Primitive | undefined => variable.primitive,
): Primitive | undefined {
  if (expr.kind === "variable") return held(expr.variable);
  if (expr.kind === "choice") return either(primitiveIn(expr.whenTrue, held), primitiveIn(expr.whenFalse, held));
  if (expr.kind !== "text") return undefined;
  return expr.isGroup ? primitiveIn(expr.holes[0] as Expr, held) : expr.primitive;
}

/** Nothing if that depends on the value. */
export function outcomeForPrimitive(kind: Test["test"], primitive: Primitive | undefined): Expr | undefined {
  if (!primitive || kind === "truthy") return undefined;
  const holds = typeof kind === "object" ? kind.answerForPrimitive?.(primitive) : false;
  return holds === undefined ? undefined : holds ? TRUE : FALSE;
}

export function test(kind: Test["test"], value: Expr): Expr {
  if (value.kind === "choice") return choice(value.test, test(kind, value.whenTrue), test(kind, value.whenFalse));
  const settled = isStable(value) ? outcomeForPrimitive(kind, primitiveIn(value)) : undefined;
  if (settled) return settled;
  if (typeof kind === "object") return { kind: "test", test: kind, operand: value };
  if (value === NULL || value === UNDEFINED) {
    return kind === "nullish" || kind === (value === NULL ? "null" : "undefined") ? TRUE : FALSE;
  }
  if (kind === "truthy" && (value === TRUE || value === FALSE)) return value;
  if (kind === "truthy" && value.kind === "variable" && value.variable.isObject) return TRUE;
  if (kind !== "truthy" && value.kind === "text" && value.isConstant) return FALSE;
  return { kind: "test", test: kind, operand: value };
}

export function not(value: Expr): Expr {
  if (value === TRUE || value === FALSE) return value === TRUE ? FALSE : TRUE;
  return { kind: "not", operand: value };
}

export function logic(operator: "&&" | "||", left: Expr, right: Expr): Expr {
  const [neutral, decisive] = operator === "&&" ? [TRUE, FALSE] : [FALSE, TRUE];
  if (left === neutral) return right;
  return left === decisive || right === neutral ? left : { kind: "logic", operator, left, right };
}

export function choice(condition: Expr, whenTrue: Expr, whenFalse: Expr): Expr {
  if (condition === TRUE || condition === FALSE) return condition === TRUE ? whenTrue : whenFalse;
  return { kind: "choice", test: condition, whenTrue, whenFalse };
}

export function branch(
  condition: Expr,
  whenTrue: readonly Stmt[],
  whenFalse: readonly Stmt[] = [],
  node?: TS.Node,
): Stmt[] {
  if (condition === TRUE || condition === FALSE) return [...(condition === TRUE ? whenTrue : whenFalse)];
  return [{ kind: "if", test: condition, whenTrue, whenFalse, node }];
}

export const assign = (target: Variable, value: Expr, node?: TS.Node, isFiller?: boolean): Stmt => ({
  kind: "assign",
  target,
  value,
  node,
  isFiller,
});
export const run = (value: Expr, node?: TS.Node): Stmt => ({ kind: "run", value, node });

export const cutTo = (cut: Expr, list: Expr, length: Expr, node?: TS.Node): Stmt => ({
  kind: "store",
  object: list,
  key: "length",
  value: length,
  cut,
  node,
});

/** A number that is merged with `undefined` is boxed, so a default is best taken where the key is missing. */
export const withFallback = (value: Expr, fallback: Expr | undefined): Expr =>
  fallback && value.kind === "load" ? load(value.object, value.key, { ...value, fallback }) : value;

/** What an overwrite comes to for a real source. */
export function overwriteByHelper({ helper, target, source, named, node }: Overwrite): Stmt {
  const list = named.length > 0 ? [`[${named.map(quoted).join(", ")}]`] : [];
  return run(call(helper, [target, source, ...list]), node);
}

export const statement = (effect: Effect, ...parts: Part[]): Stmt => ({
  kind: "run",
  value: text(effect, ...parts),
  form: "statement",
});

export function rethrowing(body: readonly Stmt[], cleanUp: readonly Stmt[], node: TS.Node): Stmt {
  const error = read({ hint: "error", isPinned: true });
  const handler: Stmt[] = [...cleanUp, { kind: "exit", keyword: "throw", value: error, node }];
  return { kind: "try", body, binding: error, handler, node };
}
