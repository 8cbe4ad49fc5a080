// Reads and writes users' files.
import fs from "node:fs";
import path from "node:path";
import { shown } from "../project/paths.js";
import { SetupError } from "../setup-error.js";

export interface TextFile {
  readonly text: string;
  /** Gives a new text this file's encoding and byte-order mark. */
  encode(text: string): Buffer;
}

export function readTextFile(fileName: string): TextFile {
  const bytes = fs.readFileSync(fileName);
  const mark = bytes.subarray(0, 2).toString("hex");
  const ordered = (buffer: Buffer): Buffer => (mark === "feff" ? Buffer.from(buffer).swap16() : buffer);
  const encoding = mark === "feff" || mark === "fffe" ? "utf16le" : "utf8";
  const decoded = ordered(bytes).toString(encoding);
  const start = decoded.startsWith("\ufeff") ? "\ufeff" : "";
  return { text: decoded.slice(start.length), encode: (text) => ordered(Buffer.from(start + text, encoding)) };
}

/** Writes every file, or leaves the disk as it was. */
export function writeAll(files: ReadonlyMap<string, string | Buffer>): void {
  const undo: (() => void)[] = [];
  try {
    for (const [fileName, content] of files) {
      const existing = fs.statSync(fileName, { throwIfNoEntry: false });
      if (existing?.isDirectory()) throw new SetupError(`${shown(fileName)} can't be written, since it is a folder.`);
      const before = existing && fs.readFileSync(fileName);
      if (before?.equals(Buffer.from(content))) continue;
      const madeFolder = fs.mkdirSync(path.dirname(fileName), { recursive: true });
      if (madeFolder) undo.push(() => fs.rmSync(madeFolder, { recursive: true }));
      // Opened first, so that a file which can't be written isn't one to restore.
      fs.closeSync(fs.openSync(fileName, "a"));
      undo.push(() => (before ? fs.writeFileSync(fileName, before) : fs.rmSync(fileName)));
      fs.writeFileSync(fileName, content);
    }
  } catch (error) {
    for (const step of undo.toReversed()) step();
    throw error;
  }
}
