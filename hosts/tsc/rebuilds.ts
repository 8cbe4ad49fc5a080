// Carries files' expansions from one build of a watcher to the next, where no edit can have reached them.
import type { ts as TS } from "ts-morph";
import type { CheckedText, Compiler, MappedText, SourceMap } from "../../transformer/api.js";
import { ChangeTracker } from "../project/changes.js";
import { ImportGraph } from "../project/imports.js";
import type { TouchedFile } from "../touched-files.js";

/** What is known of a program's files, by name. */
export interface Memory {
  readonly checked: Map<string, CheckedText | undefined>;
  readonly files: Map<string, TouchedFile>;
}

export const emptyMemory = (): Memory => ({ checked: new Map(), files: new Map() });

class Watcher {
  readonly #tracker = new ChangeTracker();
  #kept = emptyMemory();

  /** Hands over what still holds of the last build. */
  recall(ts: Compiler, program: TS.Program, pluginOptions: object): Memory {
    const { checked, files } = this.#kept;
    this.#kept = emptyMemory();
    const changes = this.#tracker.advance(new ImportGraph(ts, program), [program.getCompilerOptions(), pluginOptions]);
    return {
      checked: new Map([...checked].filter(([name]) => !changes.reaches(name))),
      files: new Map([...files].filter(([name, file]) => !changes.affects(name, file))),
    };
  }

  keep({ checked, files }: Memory, { sourceMap, inlineSourceMap }: TS.CompilerOptions): void {
    const hasMaps = Boolean(sourceMap || inlineSourceMap);
    this.#kept = { checked, files: new Map([...files].map(([name, file]) => [name, detached(file, hasMaps)])) };
  }
}

/** By tsconfig, since `-b` watches several. */
const watchers = new Map<unknown, Watcher>();

/** Nothing for a build that has no successor in this process. */
export function watcherOf(program: TS.Program): Watcher | undefined {
  const { watch, configFilePath } = program.getCompilerOptions();
  if (watch && !watchers.has(configFilePath)) watchers.set(configFilePath, new Watcher());
  return watch ? watchers.get(configFilePath) : undefined;
}

/** A file's lazy parts would keep its build's programs and checkers alive. */
function detached(file: TouchedFile, hasMaps: boolean): TouchedFile {
  const { checked, emitted, diagnostics, dependencies, payload, seesSubclasses } = file;
  const text = emitted && withMap(emitted.text, hasMaps ? emitted.map() : NO_MAP);
  return { checked, emitted: text, diagnostics, dependencies, payload, seesSubclasses };
}

const NO_MAP: SourceMap = { version: 3, sources: [], sourcesContent: [], names: [], mappings: "" };

const withMap = (text: string, map: SourceMap): MappedText => ({ text, map: () => map });
