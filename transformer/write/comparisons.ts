// TypeScript reads `a < b, c > (d)` as a call of `a` with type arguments, and inlining can leave two comparisons so.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../api.js";
import { isJavaScript, walk } from "../syntax.js";
import { type Code, pieces, textOf, textOfPiece } from "../text/code.js";

/** Each `<`, and each `>` that could end type arguments although an operand follows it. */
const BRACKET = /<|>(?=\s*(?:[\n\r\u2028\u2029(`/]|as\b|satisfies\b))/g;

/** `any` takes no type arguments, and `as` binds as tightly as `<`, so this changes nothing else. */
const GUARD = " as any";

/** What would carry a list of type arguments on, after a comparison. A comment may hide one. */
const CONTINUATION = /\s*(?:[,<>/]|[|&](?![|&]))/y;

type Insertion = readonly [offset: number, text: string];

interface Parsed {
  readonly file: TS.SourceFile;
  readonly operators: readonly number[];
}

/** The same code, in which every `<` that the user wrote as an operator still parses as one. */
export function keepComparisons(ts: Compiler, own: TS.SourceFile, code: Code): Code {
  if (isJavaScript(own)) return code;
  // A misreading can hide the next one, so the text is parsed again after each repair.
  for (let kept = code; ;) {
    const parsed = parseIfAtRisk(ts, own.fileName, kept);
    if (!parsed) return kept;
    const repair = firstRepair(ts, parsed);
    kept = withInsertions(kept, repair ?? parenthesesForEsbuild(ts, parsed));
    if (!repair) return kept;
  }
}

function parseIfAtRisk(ts: Compiler, fileName: string, code: Code): Parsed | undefined {
  const text = textOf(code);
  const operators = copiedOperators(ts, code, text);
  if (!/<.*>/.test(operators.map((offset) => text[offset]).join(""))) return undefined;
  return { file: ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest), operators };
}

function firstRepair(ts: Compiler, { file, operators }: Parsed): Insertion[] | undefined {
  const misreadings: [bracket: number, operandEnd: number][] = [];
  walk(file, (node) => {
    const isTagged = ts.isTaggedTemplateExpression(node);
    if (!isTagged && !ts.isCallOrNewExpression(node) && !ts.isExpressionWithTypeArguments(node)) return;
    const bracket = (node.typeArguments?.pos ?? 0) - 1;
    if (operators.includes(bracket)) misreadings.push([bracket, (isTagged ? node.tag : node.expression).end]);
  });
  for (const [bracket, end] of misreadings.sort(([a], [b]) => a - b)) {
    const guard: Insertion[] = file.text.endsWith(GUARD, end) ? [] : [[end, GUARD]];
    const repair = file.text[bracket + 1] === "<" ? parenthesesForShift(ts, file, bracket) : guard;
    if (repair.length > 0) return repair;
  }
  return undefined;
}

/** `<<` binds more tightly than the guard. `>>` has the same operands, and starts no type arguments. */
function parenthesesForShift(ts: Compiler, { fileName, text }: TS.SourceFile, offset: number): Insertion[] {
  const file = ts.createSourceFile(
    fileName,
    `${text.slice(0, offset)}>>${text.slice(offset + 2)}`,
    ts.ScriptTarget.Latest,
  );
  return parenthesesAround(
    ts,
    file,
    ({ operatorToken, pos, end }) => operatorToken.end === offset + 2 && !(text[pos - 1] === "(" && text[end] === ")"),
  );
}

/** esbuild looks for type arguments after the guard too, and under Rollup it parses the text again without its types. */
function parenthesesForEsbuild(ts: Compiler, { file }: Parsed): Insertion[] {
  return parenthesesAround(ts, file, ({ operatorToken, end }) => {
    CONTINUATION.lastIndex = end;
    return operatorToken.kind === ts.SyntaxKind.LessThanToken && CONTINUATION.test(file.text);
  });
}

function parenthesesAround(
  ts: Compiler,
  file: TS.SourceFile,
  isWanted: (node: TS.BinaryExpression) => boolean,
): Insertion[] {
  const insertions: Insertion[] = [];
  let statementPos: number | undefined;
  walk(file, (node) => {
    if (ts.isExpressionStatement(node)) statementPos = node.pos;
    // Without semicolons, a parenthesis that starts a statement would call the one before.
    if (ts.isBinaryExpression(node) && node.pos !== statementPos && isWanted(node))
      insertions.push([node.getStart(file), "("], [node.end, ")"]);
  });
  return insertions;
}

function withInsertions(code: Code, insertions: Insertion[]): Code {
  return insertions.sort(([a], [b]) => b - a).reduce((kept, [offset, text]) => insertAt(kept, offset, text), code);
}

/** The offsets of the brackets that belong to a binary operator where they were copied from. */
function copiedOperators(ts: Compiler, code: Code, text: string): number[] {
  const all = pieces(code);
  const offsets: number[] = [];
  let [next, end] = [0, 0];
  for (const { index } of text.matchAll(BRACKET)) {
    while (end <= index) end += textOfPiece(all[next++]!).length;
    const piece = all[next - 1]!;
    if (typeof piece === "string" || !piece.isCopy) continue;
    if (isInOperator(ts, piece.file, piece.pos + piece.text.length - (end - index))) offsets.push(index);
  }
  return offsets;
}

function isInOperator(ts: Compiler, file: TS.SourceFile, pos: number): boolean {
  for (let node: TS.Node | undefined = file; node;) {
    if (ts.isBinaryExpression(node) && node.left.end <= pos && pos < node.right.pos) return true;
    node = node.forEachChild((child): TS.Node | undefined => (pos < child.end ? child : undefined));
  }
  return false;
}

function insertAt(code: Code, offset: number, inserted: string): Code {
  let end = 0;
  return pieces(code).map((piece): Code => {
    const cut = offset - end;
    end += textOfPiece(piece).length;
    if (cut <= 0 || offset > end) return piece;
    if (typeof piece === "string") return [piece.slice(0, cut), inserted, piece.slice(cut)];
    const rest = { ...piece, text: piece.text.slice(cut), pos: piece.pos + (piece.isCopy ? cut : 0) };
    return [{ ...piece, text: piece.text.slice(0, cut) }, inserted, rest];
  });
}
