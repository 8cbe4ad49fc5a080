// Prints statements, indented as a person would.
import { load } from "../ir/build.js";
import type { Expr, If, Label, Stmt } from "../ir/nodes.js";
import { visitStmts } from "../ir/traverse.js";
import { at, type Code, pieces, textOfPiece } from "../text/code.js";
import { type Declarations, placeDeclarations } from "./declarations.js";
import type { LocalNames } from "./local-names.js";
import { type NameOf, printExpr } from "./print-expression.js";
import type { Compiled } from "./units.js";

/** Each line starts with a line break and `indent`. */
export function printBody({ body, scope }: Compiled, names: LocalNames, indent: string, step: string): Code[] {
  // The user's variables get their own names before a temporary can take them.
  visitStmts(body, (stmt) => {
    let variable = stmt.kind === "assign" ? stmt.target : undefined;
    while (variable?.owner) variable = variable.owner;
    if (variable?.symbol) names.of(variable);
  });
  // One that was optimised away leaves its name to the temporary that took its place.
  for (const value of scope.bindings.values()) if (value.kind === "variable") names.release(value.variable);
  return new Printer(names, placeDeclarations(body), step).list(body, indent);
}

class Printer {
  /** The loops and switches round the current statement. */
  readonly #breakable: Stmt[] = [];
  readonly #named = new Set<Label>();
  readonly #nameOf: NameOf = (variable) => this.names.of(variable);

  constructor(
    readonly names: LocalNames,
    readonly declarations: Declarations,
    readonly step: string,
  ) {}

  list(body: readonly Stmt[], indent: string): Code[] {
    const { before, startAtZero } = this.declarations;
    const lineStart = `\n${indent}`;
    const lines: Code[] = [];
    let endsInComment = false;
    for (const stmt of body) {
      const variables = before.get(stmt)?.map((each) => this.names.of(each) + (startAtZero.has(each) ? " = 0" : ""));
      if (variables) lines.push(`${lineStart}let ${variables.join(", ")};`);
      if (stmt.kind === "assign" && stmt.isFiller) continue;
      const isTrailing = stmt.kind === "run" && stmt.form === "trailing comment" && !endsInComment;
      endsInComment = stmt.kind === "run" && (stmt.form === "comment" || stmt.form === "trailing comment");
      lines.push([isTrailing ? " " : lineStart, at(stmt.node), this.#statement(stmt, indent)]);
    }
    return lines;
  }

  #expr(expr: Expr): Code {
    return printExpr(expr, this.#nameOf);
  }

  #block(body: readonly Stmt[], indent: string): Code {
    const [only, other] = body;
    const isRedundant = only?.kind === "block" && !only.label && !other && !this.declarations.before.has(only);
    if (isRedundant) return this.#block(only.body, indent);
    const lines = this.list(body, indent + this.step);
    return lines.length > 0 ? ["{", lines, `\n${indent}}`] : "{}";
  }

  #statement(stmt: Stmt, indent: string): Code {
    switch (stmt.kind) {
      case "assign": {
        const keyword = this.declarations.keywords.get(stmt);
        return [`${keyword ? `${keyword} ` : ""}${this.names.of(stmt.target)} = `, this.#expr(stmt.value), ";"];
      }
      case "store":
        return [this.#expr(load(stmt.object, stmt.key)), " = ", this.#expr(stmt.value), ";"];
      case "run":
        return stmt.form ? this.#expr(stmt.value) : expressionStatement(this.#expr(stmt.value));
      case "exit":
        return [stmt.keyword, stmt.value ? [" ", this.#expr(stmt.value)] : "", ";"];
      case "jump": {
        const nearest = this.#breakable.findLast(({ kind }) => kind === "loop" || stmt.keyword === "break");
        if (nearest && "label" in nearest && nearest.label === stmt.label) return `${stmt.keyword};`;
        this.#named.add(stmt.label);
        return `${stmt.keyword} ${this.names.ofLabel(stmt.label)};`;
      }
      case "block":
        return this.#labelled(stmt.label, this.#block(stmt.body, indent));
      case "if":
        return this.#if(stmt, indent);
      case "loop":
        return this.#breakableStatement(stmt, stmt.label, () => [
          this.#expr(stmt.header),
          " ",
          this.#block(stmt.body, indent),
          stmt.footer ? [" ", this.#expr(stmt.footer)] : "",
        ]);
      case "switch":
        return this.#breakableStatement(stmt, stmt.label, () => {
          const inner = indent + this.step;
          const value = this.#expr(stmt.value);
          const cases = stmt.cases.map(({ test, body }) => [
            `\n${inner}`,
            test ? ["case ", this.#expr(test)] : "default",
            ":",
            this.list(body, inner + this.step),
          ]);
          return ["switch (", value, ") {", cases, `\n${indent}}`];
        });
      case "try": {
        const tried = this.#block(stmt.body, indent);
        const handler = stmt.handler
          ? [" catch ", stmt.binding ? ["(", this.#expr(stmt.binding), ") "] : "", this.#block(stmt.handler, indent)]
          : "";
        return ["try ", tried, handler, stmt.finalizer ? [" finally ", this.#block(stmt.finalizer, indent)] : ""];
      }
      default:
        throw new Error(`A "${stmt.kind}" was left after optimising.`);
    }
  }

  #if(stmt: If, indent: string): Code {
    let { test } = stmt;
    while (test.kind === "not" && test.operand.kind === "not") test = test.operand.operand;
    const head = ["if (", this.#expr(test), ") "];
    const [only, other] = stmt.whenTrue;
    const [next, more] = stmt.whenFalse.filter(
      (each) => each.kind !== "assign" || !each.isFiller || this.declarations.before.has(each),
    );
    const isShort =
      only && !other && !next && (only.kind === "jump" || only.kind === "exit") && !this.declarations.before.has(only);
    if (isShort) return [head, at(only.node), this.#statement(only, indent)];
    const whenTrue = this.#block(stmt.whenTrue, indent);
    if (!next) return [head, whenTrue];
    const isChained = next.kind === "if" && !more && !this.declarations.before.has(next);
    return [head, whenTrue, " else ", isChained ? this.#if(next, indent) : this.#block(stmt.whenFalse, indent)];
  }

  #breakableStatement(stmt: Stmt, label: Label, print: () => Code): Code {
    this.#breakable.push(stmt);
    const code = print();
    this.#breakable.pop();
    return this.#labelled(label, code);
  }

  #labelled(label: Label | undefined, code: Code): Code {
    return label && this.#named.has(label) ? [`${this.names.ofLabel(label)}: `, code] : code;
  }
}

function expressionStatement(code: Code): Code {
  const first = pieces(code).map(textOfPiece).find(Boolean) ?? "";
  return /^(\{|(async\s+)?function\b|class\b|let\b)/.test(first) ? ["(", code, ");"] : [code, ";"];
}
