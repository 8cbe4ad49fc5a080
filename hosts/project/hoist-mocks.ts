// Moves a file's `jest.mock(…)` calls above its imports, which Jest leaves to its transformer.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";

const HOISTED = new Set(["mock", "unmock", "deepUnmock", "enableAutomock", "disableAutomock"]);

export function hoistMocks(ts: Compiler): TS.TransformerFactory<TS.SourceFile> {
  const isMocking = (node: TS.Expression): boolean => {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
    const { expression: receiver, name } = node.expression;
    return HOISTED.has(name.text) && (ts.isIdentifier(receiver) ? receiver.text === "jest" : isMocking(receiver));
  };
  const isMock = (node: TS.Statement): boolean => ts.isExpressionStatement(node) && isMocking(node.expression);
  const staysAbove = (node: TS.Statement): boolean =>
    ts.isImportDeclaration(node)
      ? (node.moduleSpecifier as TS.StringLiteral).text === "@jest/globals"
      : ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  const rank = (node: TS.Statement): number => (staysAbove(node) ? 0 : isMock(node) ? 1 : 2);

  return ({ factory }) =>
    (file) =>
      file.statements.some(isMock)
        ? factory.updateSourceFile(
            file,
            file.statements.toSorted((a, b) => rank(a) - rank(b)),
          )
        : file;
}
