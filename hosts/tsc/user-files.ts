// An incremental build saves a diagnostic as a path and an offset, and later looks that path up in the checked
// program, whose text has other offsets. So the user's text of a changed file goes by a path of its own.
import type { ts as TS } from "ts-morph";
import { internalFile } from "../internals.js";
import type { Build } from "./build.js";

const suffix = "?original";

export type UserFiles = (fileName: string) => TS.SourceFile | undefined;

/** Lets the checked program find the user's files by those paths, and returns a look-up by file name. */
export function exposeUserFiles({ original, checked, touched }: Build): UserFiles {
  const userFile: UserFiles = (fileName) => {
    const file = original.getSourceFile(fileName);
    if (!file || !touched.get(file.fileName)?.checked) return file;
    return Object.create(file, { resolvedPath: { value: internalFile(file).resolvedPath + suffix } }) as TS.SourceFile;
  };

  const byPath = checked.getSourceFileByPath;
  checked.getSourceFileByPath = (path) =>
    path.endsWith(suffix) ? userFile(path.slice(0, -suffix.length)) : byPath(path);
  return userFile;
}
