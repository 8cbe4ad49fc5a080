import type { ts as TS } from "ts-morph";
import { FALSE, isExpr, isPrimary, operand, TRUE } from "../ir/build.js";
import type { Expr, Test, Text, Variable } from "../ir/nodes.js";
import { accessText } from "../model/keys.js";
import { at, type Code, pieces, textOfPiece } from "../text/code.js";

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
  const bare = (inner: Expr): Code => printExpr(inner, nameOf);
  const grouped = (inner: Expr): Code => (isPrimary(ungrouped(inner)) ? bare(inner) : ["(", bare(inner), ")"]);
  const tested = ({ test, operand: value }: Test, isNegated: boolean): Code => {
    if (typeof test === "object") return bare(test.ask?.(operand(value), isNegated) ?? (isNegated ? TRUE : FALSE));
    const comparison = COMPARISONS[test]?.[isNegated ? 1 : 0];
    if (comparison) return [grouped(value), comparison];
    return isNegated ? ["!", grouped(value)] : bare(value);
  };
  switch (expr.kind) {
    case "variable":
      return nameOf(expr.variable);
    case "name":
      return expr.resolve();
    case "text":
      return expr.isGroup ? bare(ungrouped(expr)) : printText(expr, nameOf);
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
  const [inner] = expr.kind === "text" && expr.isGroup ? expr.parts : [];
  return inner && isExpr(inner) ? ungrouped(inner) : expr;
}

function isNumeral(outer: Expr): boolean {
  const expr = ungrouped(outer);
  return expr.kind === "text" && expr.isConstant === true && /^[\d.]/.test(String(expr.parts[0]));
}

function printText({ parts }: Text, nameOf: NameOf): Code {
  /** The nearest text on one side of a hole, up to the next hole. */
  const beside = (index: number, step: 1 | -1): string => {
    for (let next = index + step; ; next += step) {
      const part = parts[next];
      if (part === undefined || isExpr(part)) return "";
      const texts = pieces(part).map(textOfPiece);
      const found = step > 0 ? texts.find(Boolean) : texts.findLast(Boolean);
      if (found) return step > 0 ? found.slice(0, 20) : found.slice(-20);
    }
  };
  return parts.map((part, index) => {
    if (!isExpr(part)) return part;
    const code = printExpr(part, nameOf);
    const isLoose = !isPrimary(ungrouped(part)) && ungrouped(part) !== part;
    const needsParentheses = isLoose
      ? !OPENS.test(beside(index, -1)) || !CLOSES.test(beside(index, 1))
      : isNumeral(part) && beside(index, 1).startsWith(".");
    return needsParentheses ? ["(", code, ")"] : code;
  });
}
