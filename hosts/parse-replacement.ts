// Parses the text that takes a file's place, once for as long as the file itself is unchanged.
import type { ts as TS } from "ts-morph";
import type { Compiler, Replacement } from "../transformer/api.js";
import { internalFile } from "./internals.js";

interface Parsed extends Replacement {
  readonly file: TS.SourceFile;
}

// A watcher keeps an unchanged file's object, so this carries over from one rebuild to the next.
const parsedByOriginal = new WeakMap<TS.SourceFile, Parsed[]>();
// One build makes up to three texts of a file. Older ones would pile up as its callees are edited.
const textsKept = 4;

const originals = new WeakMap<TS.SourceFile, TS.SourceFile>();

/** The user's file, if this one is a replacement. */
export const originalOf = (file: TS.SourceFile): TS.SourceFile | undefined => originals.get(file);

export function parseReplacement(
  ts: Compiler,
  original: TS.SourceFile,
  replacement: Replacement,
  options: TS.CreateSourceFileOptions,
): TS.SourceFile {
  const { text, sourceKind } = replacement;
  if (text === original.text && sourceKind === undefined) return original;

  const known = parsedByOriginal.get(original) ?? [];
  const parsed = known.find((entry) => entry.text === text && entry.sourceKind === sourceKind) ?? {
    text,
    sourceKind,
    file: parse(ts, original, replacement, options),
  };
  parsedByOriginal.set(original, [parsed, ...known.filter((entry) => entry !== parsed)].slice(0, textsKept));
  return parsed.file;
}

function parse(
  ts: Compiler,
  original: TS.SourceFile,
  { text, sourceKind }: Replacement,
  options: TS.CreateSourceFileOptions,
): TS.SourceFile {
  // The parser tells a declaration file by its name, and would take everything in it as ambient.
  const name = sourceKind === undefined ? original.fileName : original.fileName.replace(/\.d(\.[cm]?ts)$/, "$1");
  const kind = sourceKind ?? internalFile(original).scriptKind;
  const file = internalFile(ts.createSourceFile(name, text, options, false, kind));
  file.fileName = original.fileName;
  const { version } = internalFile(original);
  // One more property would give the file another hidden class, and V8 would compile TypeScript's binder again.
  if (version !== undefined) file.version = version;
  // A module whose only import was compiled away must not turn into a global script.
  if (ts.isExternalModule(original)) file.externalModuleIndicator ??= true;
  originals.set(file, originals.get(original) ?? original);
  return file;
}
