import type { ts as TS } from "ts-morph";
import { FALSE, isPrimary, operand, TRUE } from "../ir/build.js";
import type { Expr, Name, Read, Test, Text, Variable } from "../ir/nodes.js";
import { accessText } from "../model/keys.js";
import { at, type Code, textOf } from "../text/code.js";

export type NameOf = (variable: Variable) => string;

const COMPARISONS: Partial<Record<Extract<Test["test"], string>, [equal: string, unequal: string]>> = {
  nullish: [" == null", " != null"],
  null: [" === null", " !== null"],
  undefined: [" === void 0", " !== void 0"],
};

/** Text after which, and before which, any expression may stand bare. */
const OPENS = /(?:[(,[]|\$\{|(?:^|[^=!<>])=)\s*$/;
const CLOSES = /^\s*[),\];]/;

export function printExpr(expr: Expr, nameOf: NameOf): Code {
  if (expr.kind === "variable") return nameOf(expr.variable);
  if (expr.kind === "name") return expr.resolve();
  if (expr.kind !== "text") return printOperation(expr, nameOf);
  return expr.isGroup ? printExpr(ungrouped(expr), nameOf) : printText(expr, nameOf);
}

function printOperation(expr: Exclude<Expr, Read | Name | Text>, nameOf: NameOf): Code {
  const bare = (inner: Expr): Code => printExpr(inner, nameOf);
  const grouped = (inner: Expr): Code => (isPrimary(ungrouped(inner)) ? bare(inner) : ["(", bare(inner), ")"]);
  const tested = ({ test, operand: value }: Test, isNegated: boolean): Code => {
    if (typeof test === "object") return bare(test.ask?.(operand(value), isNegated) ?? (isNegated ? TRUE : FALSE));
    const comparison = COMPARISONS[test]?.[isNegated ? 1 : 0];
    if (comparison) return [grouped(value), comparison];
    return isNegated ? ["!", grouped(value)] : bare(value);
  };
  switch (expr.kind) {
    case "load":
      return [
        isNumeral(expr.object) ? ["(", bare(expr.object), ")"] : grouped(expr.object),
        at(nameIn(expr.node)),
        accessText(expr.key),
      ];
    case "test":
      return tested(expr, false);
    case "not":
      return expr.operand.kind === "test" ? tested(expr.operand, true) : ["!", grouped(expr.operand)];
    case "logic": {
      const isTight = (side: Expr): boolean =>
        side.kind === "not" ||
        (side.kind === "test" && side.test !== "truthy") ||
        (side.kind === "logic" && side.operator === expr.operator);
      const [left, right] = [expr.left, expr.right].map((side) =>
        isTight(side) ? bare(side) : grouped(side.kind === "test" ? side.operand : side),
      );
      return [left ?? "", ` ${expr.operator} `, right ?? ""];
    }
    case "choice": {
      const isLoose =
        expr.test.kind === "choice" ||
        (expr.test.kind === "test" && expr.test.test === "truthy") ||
        (expr.test.kind === "text" && !isComparison(expr.test));
      return [isLoose ? grouped(expr.test) : bare(expr.test), " ? ", bare(expr.whenTrue), " : ", bare(expr.whenFalse)];
    }
  }
}

function isComparison({ source }: Text): boolean {
  return (
    source !== undefined &&
    "operatorToken" in source &&
    /^([<>]=?|[=!]==?)$/.test((source.operatorToken as TS.Node).getText())
  );
}

const nameIn = (node: TS.Node | undefined): TS.Node | undefined =>
  node && "name" in node ? (node.name as TS.Node | undefined) : node;

function ungrouped(expr: Expr): Expr {
  return expr.kind === "text" && expr.isGroup ? ungrouped(expr.holes[0] as Expr) : expr;
}

function isNumeral(outer: Expr): boolean {
  const expr = ungrouped(outer);
  return expr.kind === "text" && expr.isConstant === true && /^[\d.]/.test(textOf(expr.spans));
}

function printText({ spans, holes }: Text, nameOf: NameOf): Code {
  const code = [spans[0] as Code];
  holes.forEach((hole, index) => {
    const inner = ungrouped(hole);
    const after = spans[index + 1] as Code;
    const needsParentheses =
      inner !== hole && !isPrimary(inner)
        ? !OPENS.test(textOf(spans[index] as Code).slice(-20)) || !CLOSES.test(textOf(after))
        : isNumeral(inner) && textOf(after).startsWith(".");
    const printed = printExpr(inner, nameOf);
    code.push(needsParentheses ? ["(", printed, ")"] : printed, after);
  });
  return code;
}
