// Turns marked source into the plain value-style code that it stands for.
//
//   @placing add(o: Vec3): Vec3 { … }     add(o: Vec3): Vec3 { … }
//   place(p.pos, p.pos.add(step));        p.pos = p.pos.add(step);
import { Node, SyntaxKind, type CallExpression, type SourceFile } from "ts-morph";

export function unmark(file: SourceFile): void {
  // Last first, so that an edit never replaces a node that is still to be visited.
  for (const call of file.getDescendantsOfKind(SyntaxKind.CallExpression).toReversed()) {
    if (call.getExpression().getText() === "place") call.replaceWithText(asAssignment(call));
  }
  for (const decorator of file.getDescendantsOfKind(SyntaxKind.Decorator)) {
    if (decorator.getName() === "placing") decorator.remove();
  }
  file.getImportDeclaration("placing")?.remove();
}

function asAssignment(call: CallExpression): string {
  const [target, value] = call.getArguments();
  if (!Node.isExpressionStatement(call.getParent()) || !Node.isPropertyAccessExpression(target) || !value) {
    const where = `${call.getSourceFile().getFilePath()}:${call.getStartLineNumber()}`;
    throw new Error(`${where}: only a statement of the form place(owner.field, value) can be unmarked.`);
  }
  return `${target.getText()} = ${value.getText()}`;
}
