// Tells which files' expansions an edit can reach, by comparing a program with what is kept of the one before.
import type { ts as TS } from "ts-morph";
import type { ExpandedFile } from "../../transformer/api.js";
import { payloadsIn } from "../../transformer/packages/libraries.js";
import { isGlobal, namesShared } from "./globals.js";
import type { ImportGraph } from "./imports.js";

interface FileState {
  readonly text: string;
  /** Its module format, whether it is a library's, and where its imports lead. */
  readonly links: string;
  readonly isGlobal: boolean;
  /** Whether a library's source can be used depends on all of its files, so a change to one reaches far. */
  readonly hasPayload: boolean;
}

/** Plain data, so that keeping it keeps no program alive. */
type Snapshot = ReadonlyMap<string, FileState>;

function snapshotOf(graph: ImportGraph): Snapshot {
  const { ts, program } = graph;
  const payloads = payloadsIn(program);
  const stateOf = (file: TS.SourceFile): FileState => ({
    text: file.text,
    links: [
      file.impliedNodeFormat,
      program.isSourceFileFromExternalLibrary(file),
      ...graph.importsOf(file.fileName),
    ].join("\0"),
    isGlobal: isGlobal(ts, file),
    hasPayload: payloads.has(file.fileName),
  });
  return new Map(program.getSourceFiles().map((file) => [file.fileName, stateOf(file)]));
}

export interface Changes {
  /** Whether a file, or anything that it can see, is different now or gone. */
  reaches(fileName: string): boolean;
  /** The same, or a subclass that the file's last expansion may have looked at has come, gone or changed. */
  affects(fileName: string, last: Pick<ExpandedFile, "seesSubclasses">): boolean;
}

const EVERYTHING: Changes = { reaches: () => true, affects: () => true };

export class ChangeTracker {
  #earlier: { readonly snapshot: Snapshot; readonly settings: string } | undefined;

  /** What is different from the last call. `settings` are whatever else an expansion depends on. */
  advance(graph: ImportGraph, settings: unknown = {}): Changes {
    const earlier = this.#earlier;
    const now = (this.#earlier = { snapshot: snapshotOf(graph), settings: JSON.stringify(settings) });
    return earlier?.settings === now.settings ? changesBetween(earlier.snapshot, now.snapshot, graph) : EVERYTHING;
  }
}

function changesBetween(earlier: Snapshot, now: Snapshot, graph: ImportGraph): Changes {
  const changed = [...new Set([...now.keys(), ...earlier.keys()])].filter(
    (name) => now.get(name)?.text !== earlier.get(name)?.text || now.get(name)?.links !== earlier.get(name)?.links,
  );
  const states = (names: Iterable<string>): FileState[] =>
    [...names].flatMap((name) => [earlier.get(name) ?? [], now.get(name) ?? []].flat());
  const isWide = states(changed).some((state) => state.isGlobal || state.hasPayload);
  const reached = isWide ? undefined : dependantsOf(changed, now, graph);
  if (!reached) return EVERYTHING;
  const touchesSubclasses = states(reached).some(({ text }) => text.includes("extends"));
  return {
    reaches: (fileName) => reached.has(fileName),
    affects: (fileName, { seesSubclasses }) => reached.has(fileName) || (seesSubclasses && touchesSubclasses),
  };
}

/** The files' importers, and the users of any global declaration among those. Nothing if that may be every file. */
function dependantsOf(changed: readonly string[], now: Snapshot, graph: ImportGraph): Set<string> | undefined {
  const { ts, program } = graph;
  const reached = graph.above(changed);
  for (const fileName of reached) {
    const file = now.get(fileName)?.isGlobal ? program.getSourceFile(fileName) : undefined;
    if (!file) continue;
    const names = namesShared(ts, file);
    if (!names) return undefined;
    const users = program
      .getSourceFiles()
      .filter((each) => !reached.has(each.fileName) && !program.isSourceFileDefaultLibrary(each))
      .filter(({ text }) => names.some((name) => text.includes(name)));
    for (const user of graph.above(users.map((each) => each.fileName))) reached.add(user);
  }
  return reached;
}
