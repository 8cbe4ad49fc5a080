import type { ts as TS } from "ts-morph";
import { countBefore } from "./binary-search.js";
import { type Code, copyOf } from "./code.js";

interface Edit {
  readonly start: number;
  readonly end: number;
  /** Called late, so that an edit can hold text that has edits of its own. */
  readonly code: () => Code;
  isOpen: boolean;
}

/** Edits to one file, by its offsets. They nest: a replacement may render parts of the range that it replaces. */
export class Edits {
  readonly #edits: Edit[] = [];
  #isSorted = true;

  constructor(readonly file: TS.SourceFile) {}

  get isEmpty(): boolean {
    return this.#edits.length === 0;
  }

  replace(start: number, end: number, code: Code | (() => Code)): void {
    if (start === end) return;
    let made: Code | undefined;
    const make = typeof code === "function" ? (): Code => (made ??= code()) : (): Code => code;
    this.#edits.push({ start, end, code: make, isOpen: false });
    this.#isSorted = false;
  }

  replaceNode(node: TS.Node, code: Code | (() => Code)): void {
    this.replace(node.getStart(), node.end, code);
  }

  /** Puts code round a node, which keeps its other edits. Of two edits to one range, the first is the outer. */
  wrap(node: TS.Node, code: (inner: Code) => Code): void {
    this.replaceNode(node, () => code(this.renderNode(node)));
  }

  renderNode(node: TS.Node): Code {
    return this.render(node.getStart(), node.end);
  }

  remove(start: number, end: number): void {
    this.replace(start, end, "");
  }

  /** The text of a range, with the edits that lie inside it. */
  render(start = 0, end = this.file.text.length): Code {
    if (start >= end) return "";
    const output: Code[] = [];
    let pos = start;
    for (let index = this.#firstFrom(start); index < this.#edits.length; index++) {
      const edit = this.#edits[index];
      if (!edit || edit.start > end) break;
      if (edit.start < pos || edit.end > end || edit.isOpen) continue;
      edit.isOpen = true;
      output.push(copyOf(this.file, pos, edit.start), edit.code());
      edit.isOpen = false;
      pos = edit.end;
    }
    const rest = copyOf(this.file, pos, end);
    return output.length > 0 ? [output, rest] : rest;
  }

  #firstFrom(pos: number): number {
    if (!this.#isSorted) {
      this.#edits.sort((a, b) => a.start - b.start || b.end - a.end);
      this.#isSorted = true;
    }
    return countBefore(this.#edits, ({ start }) => start < pos);
  }
}
