// Adds the plugin to a bundler's configuration file.
import MagicString from "magic-string";
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../../transformer/api.js";
import {
  contains,
  identifiersIn,
  indentOf,
  isFunction,
  returnedExpressions,
  unusedName,
  unwrap,
} from "../../../transformer/syntax.js";

/** `key` names the list of plugins. Nothing where the file is not of a shape that is understood. */
export function withPlugin(
  ts: Compiler,
  fileName: string,
  text: string,
  entry: string,
  key: string,
): string | undefined {
  const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.ESNext, true);
  if (contains(file, (node) => ts.isStringLiteralLike(node) && node.text === entry)) return text;
  const exported = file.statements.map((statement) => exportOf(ts, statement)).find(Boolean);
  const configs = exported && configsIn(ts, exported);
  if (!configs?.length) return undefined;

  const taken = identifiersIn(ts, file);
  const name = unusedName("placing", (each) => taken.has(each));
  const eol = text.includes("\r\n") ? "\r\n" : "\n";
  const output = new MagicString(text);
  /** It goes first, so that it sees each file before other plugins do. */
  const prepend = (
    list: TS.ObjectLiteralExpression | TS.ArrayLiteralExpression,
    first: TS.Node | undefined,
    item: string,
  ): void => {
    const isOnOwnLine = first && text.slice(list.getStart(), first.getStart()).includes("\n");
    if (first && isOnOwnLine) output.appendLeft(list.getStart() + 1, `${eol}${indentOf(first)}${item},`);
    else output.appendLeft(first?.getStart() ?? list.getStart() + 1, first ? `${item}, ` : item);
  };
  for (const config of configs) {
    const property = config.properties.find((each) => each.name?.getText().replace(/["']/g, "") === key);
    const list = property && ts.isPropertyAssignment(property) ? unwrap(ts, property.initializer) : undefined;
    // A spread may bring a list of its own.
    const maySpread = config.properties.some((each) => ts.isSpreadAssignment(each) && each.pos > (property?.pos ?? -1));
    if (maySpread || (property && !(list && ts.isArrayLiteralExpression(list)))) return undefined;
    if (list && ts.isArrayLiteralExpression(list)) prepend(list, list.elements[0], `${name}()`);
    else prepend(config, config.properties[0], `${key}: [${name}()]`);
  }

  const lastImport = file.statements.findLast(ts.isImportDeclaration);
  const quote = lastImport?.moduleSpecifier.getText()[0] ?? '"';
  const end = lastImport && !lastImport.getText().endsWith(";") ? "" : ";";
  const isModule = ts.isExternalModule(file);
  const line = isModule ? `import ${name} from ${quote}${entry}${quote}${end}` : `const ${name} = require("${entry}");`;
  const anchor =
    lastImport ?? file.statements.find((each) => ts.isExpressionStatement(each) && ts.isStringLiteral(each.expression));
  // A shebang, a `/// <reference>` and a `@ts-check` only count at the top.
  const header = /^(\s*(#!|\/\/\/|\/\/\s*@ts-).*)*/.exec(text)?.[0] ?? "";
  const start = anchor ? file.getLineEndOfPosition(anchor.end) : header.length;
  const at = text[start - 1] === "\r" ? start - 1 : start;
  return output.appendLeft(at, at > 0 ? eol + line : line + eol).toString();
}

function exportOf(ts: Compiler, statement: TS.Statement): TS.Expression | undefined {
  if (ts.isExportAssignment(statement)) return statement.expression;
  const assignment = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  return assignment && ts.isBinaryExpression(assignment) && assignment.left.getText() === "module.exports"
    ? assignment.right
    : undefined;
}

/** Looks through `defineConfig`, functions, arrays and top-level constants. */
function configsIn(ts: Compiler, outer: TS.Expression, depth = 0): TS.ObjectLiteralExpression[] | undefined {
  const node = unwrap(ts, outer);
  if (ts.isObjectLiteralExpression(node)) return [node];
  let inner: readonly (TS.Expression | undefined)[] = [undefined];
  if (ts.isArrayLiteralExpression(node)) inner = node.elements;
  else if (isFunction(ts, node)) inner = returnedExpressions(ts, node);
  else if (ts.isCallExpression(node) && node.expression.getText().endsWith("defineConfig")) inner = [node.arguments[0]];
  else if (ts.isIdentifier(node)) {
    const declared = node
      .getSourceFile()
      .statements.filter(ts.isVariableStatement)
      .flatMap(({ declarationList }) => [...declarationList.declarations]);
    inner = [declared.find(({ name }) => name.getText() === node.text)?.initializer];
  }
  const found = inner.map((each) => (each && depth < 8 ? configsIn(ts, each, depth + 1) : undefined));
  return found.every((configs) => configs !== undefined) ? [...new Set(found.flat())] : undefined;
}
