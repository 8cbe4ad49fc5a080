// Reads and edits JSON, keeping its comments and layout.
import { applyEdits, type JSONPath, modify, parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { shown } from "../../project/paths.js";
import { SetupError } from "../../setup-error.js";
import { readTextFile } from "../files.js";

export function readJson<Value>(fileName: string): Value {
  const { text } = readTextFile(fileName);
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors);
  const [fault] = errors;
  if (fault)
    throw new SetupError(
      `${shown(fileName)}:${text.slice(0, fault.offset).split("\n").length} is not valid JSON (${printParseErrorCode(fault.error)}).`,
    );
  return value as Value;
}

/** An index of -1 appends to an array. */
export function withValue(text: string, path: JSONPath, value: unknown): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = {
    insertSpaces: !indent.startsWith("\t"),
    tabSize: indent.length,
    eol: text.includes("\r\n") ? "\r\n" : "\n",
  };
  // A new key goes first, since after the last one it would come between that and its comment.
  return applyEdits(
    text,
    modify(text, path, value, {
      formattingOptions,
      getInsertionIndex: (keys) => (/\/[/*]/.test(text) ? 0 : keys.length),
    }),
  );
}
