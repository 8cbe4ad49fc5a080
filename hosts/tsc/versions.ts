// An incremental build checks and emits a file again when its version changes. A file's own text doesn't tell
// that an inlined callee was edited, so the version also covers everything that the core made of the file.
import { createHash } from "node:crypto";
import path from "node:path";
import type { ts as TS } from "ts-morph";
import { internalFile } from "../internals.js";
import type { TouchedFile } from "../touched-files.js";
import type { Build } from "./build.js";

const separator = "+placing.";

export function stampVersions({ original, checked, touched, upstream }: Build): void {
  for (const file of checked.getSourceFiles()) {
    const version = textVersion(original.getSourceFile(file.fileName));
    if (version === undefined) continue;
    const expanded = touched.get(file.fileName);
    const stamps = [expanded && digest(file.fileName, expanded, original), upstream.get(file.fileName)];
    internalFile(file).version = [version, ...stamps.filter(Boolean)].join(separator);
  }
}

/** A watcher hands back the same file objects, with the last build's stamps on them. */
function textVersion(file: TS.SourceFile | undefined): string | undefined {
  return file && internalFile(file).version?.split(separator)[0];
}

function digest(
  own: string,
  { checked, emitted, diagnostics, dependencies }: TouchedFile,
  program: TS.Program,
): string {
  const parts = [
    checked?.text,
    emitted?.text,
    diagnostics.map(({ message, location }) => [message, location?.start, location?.length]),
    // A callee that only moved, down a line or to another file, leaves the code as it was, but not the source map.
    dependencies.map((name) => [path.posix.relative(own, name), textVersion(program.getSourceFile(name))]),
  ];
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
}
