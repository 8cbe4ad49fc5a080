// Leads from a generated declaration, which the user can't see, to the one that it was made from.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { INIT, UNINIT } from "../../transformer/model/names.js";
import { spanAtUserLines } from "../user-lines.js";
import type { View } from "./shadow.js";

const HALF = new RegExp(`(${UNINIT}|${INIT})$`);

export const isGenerated = (view: View, { fileName, textSpan }: TS.DocumentSpan): boolean =>
  view.checkedText(fileName)?.isGenerated(textSpan.start) ?? false;

/** Other generated names, such as the keys of an inserted cast, hide definitions that the user wrote. */
export const isHalf = (view: View, definition: TS.DefinitionInfo): boolean =>
  HALF.test(unquoted(definition.name)) && isGenerated(view, definition);

const unquoted = (name: string): string => name.replace(/^["']|["']$/g, "");

/** The shadow's definitions in the user's text. Overloads of a half become one. */
export function definitionsAtUserLines(
  ts: Compiler,
  view: View,
  definitions: readonly TS.DefinitionInfo[],
): TS.DefinitionInfo[] {
  const moved = definitions.map((each): [string, TS.DefinitionInfo] => {
    const file = view.program.getSourceFile(each.fileName);
    const span = spanAtUserLines(view.checkedText(each.fileName), each.textSpan);
    const stem = unquoted(each.name).replace(HALF, "");
    const name = file && isGenerated(view, each) ? originalName(ts, file, span.start, stem) : undefined;
    const textSpan = name ? { start: name.getStart(file), length: name.getWidth(file) } : span;
    return [`${textSpan.start} ${each.fileName}`, { ...each, textSpan, contextSpan: undefined }];
  });
  return [...new Map(moved).values()];
}

/** A function's halves are inserted where it ends, and a class's own after its last member. */
function originalName(ts: Compiler, file: TS.SourceFile, insertedAt: number, stem: string): TS.Node | undefined {
  const search = (node: TS.Node): TS.Node | undefined => {
    if (insertedAt <= node.pos || insertedAt > node.end) return undefined;
    const declarations = ts.isVariableStatement(node) ? node.declarationList.declarations : [node as TS.Declaration];
    const named = declarations
      .map((each) => ts.getNameOfDeclaration(each))
      .find((name) => name && "text" in name && name.text === stem);
    if (named && node.end === insertedAt) return named;
    const isAmongMembers = ts.isClassLike(node) && insertedAt < node.end;
    return ts.forEachChild(node, search) ?? (isAmongMembers ? (node.name ?? node.getFirstToken(file)) : undefined);
  };
  return search(file);
}
