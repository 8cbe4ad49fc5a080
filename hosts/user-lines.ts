// Moves TypeScript's diagnostics from the checked text to the lines that the user wrote.
import type { ts as TS } from "ts-morph";
import type { CheckedText } from "../transformer/api.js";

export interface Texts {
  /** Nothing for a file whose offsets are the user's own. */
  checkedText(file: TS.SourceFile): CheckedText | undefined;
  userFile(fileName: string): TS.SourceFile | undefined;
}

export function spanAtUserLines(text: CheckedText | undefined, span: TS.TextSpan): TS.TextSpan {
  if (!text) return span;
  const start = text.toOriginal(span.start);
  return { start, length: text.toOriginal(span.start + span.length) - start };
}

/** An error in a generated declaration only repeats one of the user's, and is left out. */
export function atUserLines(texts: Texts, diagnostics: readonly TS.Diagnostic[]): TS.Diagnostic[] {
  const isUsers = ({ file, start }: TS.Diagnostic): boolean =>
    !file || start === undefined || !texts.checkedText(file)?.isGenerated(start);
  return diagnostics.filter(isUsers).map((diagnostic) => movedToUserLines(texts, diagnostic));
}

export function movedToUserLines(texts: Texts, diagnostic: TS.Diagnostic): TS.Diagnostic {
  const moved = <Item extends TS.DiagnosticRelatedInformation>(item: Item): Item => {
    const { file, start, length = 0 } = item;
    const text = file && texts.checkedText(file);
    if (!text || start === undefined) return item;
    return { ...item, file: texts.userFile(file.fileName), ...spanAtUserLines(text, { start, length }) };
  };
  const { relatedInformation } = diagnostic;
  return relatedInformation
    ? { ...moved(diagnostic), relatedInformation: relatedInformation.map(moved) }
    : moved(diagnostic);
}
